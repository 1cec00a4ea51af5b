/** The page that plays a show. */
import { problemOf } from '../../schema/diagnostic.ts';
import type { KeyName } from '../../schema/show.ts';
import type { Session } from '../contract.ts';
import { Stage } from '../scene/stage.ts';
import { stepLabel } from '../timeline/when.ts';
import { attachActions } from './actions/actions.ts';
import { createCursor } from './cursor.ts';
import { HostLink } from './host-link.ts';
import { attachKeyboard } from './keyboard.ts';
import { createNotices } from './overlays/notice.ts';
import { createProgress } from './overlays/progress.ts';
import { createWorkNote } from './overlays/work.ts';
import { Player } from './player.ts';
import { attachPresenting } from './presenting.ts';
import { createStereoControls } from './stereo/controls.ts';
import { attachTrackball } from './trackball.ts';
import { tellPosition } from './whereabouts.ts';
import { windowKeys } from './window-keys.ts';

const canvas = document.getElementById('stage') as HTMLCanvasElement;
const host = new HostLink();
const notices = createNotices(document.body);

const session = host.ask('session').then((first) => {
  document.documentElement.classList.toggle('kiosk', first.settings.kiosk);
  return first;
});

function tell(error: unknown, message: string, advice: string, lasting = false): void {
  notices.problem(problemOf(error, { code: 'page-failed', message, advice }), lasting);
}

async function play(): Promise<void> {
  const player = new Player(new Stage(canvas, host.files, (diagnostic) => void host.report(diagnostic)));
  const cursor = createCursor(canvas);
  const stereo = createStereoControls(player);
  const { back } = attachActions({ canvas, player, host, cursor, tell: notices.problem });
  const presenting = attachPresenting({ host, player, notices, command });
  const commands = new Map([...windowKeys(host, player, cursor, back), ...stereo.keys, ...presenting.keys]);
  async function command(key: KeyName): Promise<void> {
    // Whoever presses them, a visitor or the show, a kiosk has no keys for its window or its host.
    if (document.documentElement.classList.contains('kiosk') && key !== ' ') return;
    try {
      await commands.get(key)?.();
    } catch (error) {
      tell(error, `The key ${key} failed`, 'Try it again.');
    }
  }
  const open = (next: Session): Promise<void> => stereo.configure(next.settings).then(() => player.open(next));
  player.listen({
    loading: createProgress(document.body),
    shown({ production: { show, settings }, state }) {
      document.title = show.name || (show.file.split(/[/\\]/).at(-1) ?? 'p3d');
      canvas.dataset.step = stepLabel(state.step);
      cursor.configure(settings);
    },
    key: command,
  });
  attachKeyboard(presenting.press);
  attachTrackball(canvas, player);
  canvas.addEventListener('webglcontextrestored', () => player.reloadObjects());
  host.onEvent((event) => event.type === 'session' && void open(event.session));
  const showWork = createWorkNote(document.body);
  host.onEvent((event) => event.type === 'work' && showWork(event.work));
  tellPosition(host, player);
  const first = await session;
  if (first.settings.idleSeconds !== null) (await import('./kiosk/kiosk.ts')).attachKiosk(host, player, first);
  await open(first);
}

play().catch((error: unknown) => {
  tell(error, 'The show cannot start', 'Use a current Chromium, Chrome or Edge, with WebGL turned on.', true);
  host.ask('pageFailed', { cause: `The page cannot start: ${String(error)}` }).catch(() => {});
});
