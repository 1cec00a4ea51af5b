/** An author's tools. Each loads on first use. */
import type { KeyName } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import { layerOf } from '../../timeline/steps/steps.ts';
import type { HostLink } from '../connection/host-link.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import type { KeyCommands } from '../pages/show/commands.ts';
import type { Inspector } from './inspector.ts';
import type { SavePanel } from './save-panel.ts';

export function attachAuthoring(host: HostLink, player: Player, notices: Notices): KeyCommands {
  let [panel, inspector]: [SavePanel | null, Inspector | null] = [null, null];
  const loadPanel = once(async () => (await import('./save-panel.ts')).createSavePanel(document.body));
  const loadInspector = once(async () =>
    (await import('./inspector.ts')).createInspector(document.body, player, notices),
  );

  host.onEvent(async (event) => {
    if (event.type === 'session') panel?.hide();
    if (event.type !== 'saved' || event.report.count === 0) return;
    panel = await loadPanel();
    panel.show(event.report);
  });

  function edit(): unknown {
    const { shown } = player;
    const line = panel?.line ?? inspector?.line ?? (shown && layerOf(shown.loadedShow.show, shown.state.step).at.line);
    return line && host.ask('edit', { line });
  }
  async function inspect(): Promise<void> {
    inspector = await loadInspector();
    inspector.toggle();
  }
  return new Map<KeyName, () => unknown>([
    ['edit', edit],
    ['inspect', inspect],
  ]);
}
