/**
 * This is the entry point of the page that plays a show. It creates the player, and attaches input, overlays and the
 * host to it.
 */

import { problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import { titleOf } from '../../../../schema/show/title.ts';
import { keyHint } from '../../../keymap.ts';
import { Player } from '../../../playback/player.ts';
import type { Session } from '../../../protocol/session.ts';
import { Stage } from '../../../render/stage.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import { warmUpDecoder } from '../../../workers/decoder-queue.ts';
import { attachActions } from '../../actions/actions.ts';
import { attachAuthoring } from '../../authoring/authoring.ts';
import type { HostLink } from '../../connection/host-link.ts';
import { isSite } from '../../connection/is-site.ts';
import { reportPosition } from '../../connection/report-position.ts';
import { SocketLink } from '../../connection/socket-link.ts';
import { once } from '../../dom/once.ts';
import { pageEnvironment } from '../../dom/page-environment.ts';
import { keepAwake } from '../../dom/wake-lock.ts';
import { createCursor } from '../../input/cursor.ts';
import { refuseDrops } from '../../input/drops.ts';
import { attachKeyboard } from '../../input/keyboard.ts';
import { createNavigation } from '../../input/navigation.ts';
import { attachTrackball } from '../../input/trackball.ts';
import { createHelp } from '../../overlays/help.ts';
import { createNotices } from '../../overlays/notice.ts';
import { createProgress } from '../../overlays/progress.ts';
import { createWorkNote } from '../../overlays/work.ts';
import { attachPresenting } from '../../presenting/presenting.ts';
import { runRemoteCommand } from '../../sharing/remote-commands.ts';
import { createStereoControls } from '../../stereo/controls.ts';
import { createPageHandlers } from './commands.ts';

const canvas = document.getElementById('stage') as HTMLCanvasElement;
const overlayCanvas = document.getElementById('overlay-canvas') as HTMLCanvasElement;
/** The number of this window under `--displays`, from 0. The other windows follow window 0. */
const windowNumber = Number(new URLSearchParams(location.search).get('window')) || 0;
const isSideWindow = windowNumber > 0;
const notices = createNotices(document.body);
/** A host that takes longer than this is still reading the show, and the stage is better made meanwhile. */
const SESSION_WAIT_MILLISECONDS = 30;

function showError(error: unknown, message: string, advice: string, lasting = false): void {
  notices.problem(problemOf(error, { code: 'page-failed', message, advice }), lasting);
}

async function play(host: HostLink): Promise<void> {
  const session = host.ask('session').then((answer) => {
    document.documentElement.classList.toggle('kiosk', answer.settings.kiosk);
    return answer;
  });
  warmUpDecoder();
  // Making the stage stops the page for a while, and the request would not leave until after that.
  await Promise.race([session, new Promise((resolve) => setTimeout(resolve, SESSION_WAIT_MILLISECONDS))]);
  const stage = new Stage(canvas, host.files, (diagnostic) => void host.report(diagnostic), overlayCanvas);
  const player = new Player(stage, pageEnvironment(canvas));
  const cursor = createCursor(canvas);
  const first = await session;
  const follows = isSideWindow || first.settings.follows === true;
  player.kiosk = first.settings.kiosk;
  player.stage.renderer.window = windowNumber;
  player.stage.silent = isSideWindow;
  const stereo = createStereoControls(player);
  const { back } = follows
    ? { back: async () => false }
    : attachActions({ canvas, player, host, cursor, showProblem: notices.problem });
  const presenting = attachPresenting({ host, player, notices });
  const authoring = attachAuthoring(host, player, notices);
  const [help, navigation] = [createHelp(document.body), createNavigation(host, player, notices)];
  const handlers = createPageHandlers({ host, player, authoring, cursor, help, navigation, presenting, stereo, back });
  const open = (next: Session): Promise<void> => stereo.configure(next.settings).then(() => player.open(next));
  const adjustVolumes = once(async () =>
    (await import('../../volume/volume-input.ts')).attachVolumeInput(player, notices),
  );
  player.listen({
    opening({ show }) {
      if (!follows && show.items.some(({ kind }) => kind === 'volume')) void adjustVolumes();
    },
    loading: createProgress(document.body),
    shown({ loadedShow: { show, settings }, state }) {
      document.title = titleOf(show);
      canvas.dataset.step = stepLabel(state.step);
      cursor.configure(settings);
    },
    async command(command) {
      try {
        await handlers[command]();
      } catch (error) {
        showError(error, `The key ${keyHint(command)} failed`, 'Try it again.');
      }
    },
  });
  if (!isSideWindow) attachKeyboard(presenting.press);
  else if (!first.settings.kiosk) attachKeyboard((key) => void host.ask('order', { type: 'key', key }).catch(() => {}));
  if (!follows) attachTrackball(canvas, player);
  if (isSite) (await import('../../input/tap-steps.ts')).attachTapSteps(canvas, player, notices);
  canvas.addEventListener('webglcontextrestored', () => player.reloadObjects());
  overlayCanvas.addEventListener('contextrestored', () => player.redraw());
  refuseDrops(notices.problem);
  const showWork = createWorkNote(document.body);
  const share = once(async () => (await import('../../sharing/lead.ts')).lead(host, player, () => presenting.black));
  // A side window only follows, so it leaves these events to the first window.
  if (!isSideWindow) {
    host.handleEvents({
      session: (event) => !follows && open(event.session),
      work: ({ work }) => showWork(work),
      followed: () => !follows && share(),
      notice: ({ problem }) => notices.problem(problem),
      'not-opened': ({ problem }) => notices.problem(problem),
      page: ({ page }) => page === 'start' && location.replace('start.html'),
      'wants-thumbnail': async ({ revision }) =>
        !first.settings.displays &&
        (await import('../../connection/thumbnail.ts')).sendThumbnail(host, player, revision),
      'wants-picture': async ({ slide }) =>
        (await import('../../presenting/remote-control.ts')).sendPicture(host, player, slide),
      order: ({ order }) =>
        (!follows || order.type === 'key') && runRemoteCommand(order, player, presenting, navigation.dragging),
      // The code for following, for the kiosk, for actions and for authoring listens for these itself.
      snapshot: null,
      ping: null,
      'command-failed': null,
      saved: null,
    });
    reportPosition(host, player);
    if (first.settings.idleSeconds !== null) (await import('../../kiosk/kiosk.ts')).attachKiosk(host, player, first);
    if (first.settings.sends && !follows)
      (await import('../../sharing/devices.ts')).sendToDevices(host, player, first.settings);
  }
  if (first.followed && !follows) void share();
  if (follows)
    await (await import('../../sharing/follow.ts')).follow(host, player, { open, onBlack: presenting.setBlack });
  else await open(first);
  void keepAwake();
}

function start(host: HostLink): void {
  play(host).catch((error: unknown) => {
    showError(error, 'The show cannot start', 'Use a current Chromium, Chrome or Edge, with WebGL turned on.', true);
    host.ask('pageFailed', { cause: `The page cannot start: ${String(error)}` }).catch(() => {});
  });
}

if (isSite)
  import('../../connection/site-link.ts').then(
    ({ SiteLink }) => start(new SiteLink()),
    (error: unknown) => showError(error, 'The show cannot start', 'Reload the page, or upload the whole folder.', true),
  );
else start(new SocketLink());
