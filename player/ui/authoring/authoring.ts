/** Sets up the tools for a show's author: the save panel, the inspector and the editor. Each is loaded on first use. */
import type { Player } from '../../playback/player.ts';
import { layerOf } from '../../timeline/steps/steps.ts';
import type { HostLink } from '../connection/host-link.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import type { Inspector } from './inspector.ts';
import type { SavePanel } from './save-panel.ts';

export interface Authoring {
  /** Opens the show in the user's editor: at the reported fault, the inspected object, or else the current layer. */
  edit(): unknown;
  toggleInspector(): Promise<void>;
}

export function attachAuthoring(host: HostLink, player: Player, notices: Notices): Authoring {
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
  async function toggleInspector(): Promise<void> {
    inspector = await loadInspector();
    inspector.toggle();
  }
  return { edit, toggleInspector };
}
