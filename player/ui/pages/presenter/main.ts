/**
 * This is the entry point of the presenter's window. It follows the audience's window without sound, and sends most
 * keys on to it.
 */
import './presenter.css';
import type { KeyName } from '../../../../schema/show/show.ts';
import { titleOf } from '../../../../schema/show/title.ts';
import { commandOfKey, KEYMAP, type KeyCommand, keyHint } from '../../../keymap.ts';
import { Player } from '../../../playback/player.ts';
import type { Session } from '../../../protocol/session.ts';
import { Stage } from '../../../render/stage.ts';
import { slideOf } from '../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import { closeWithAudience } from '../../connection/presenter-window.ts';
import { SocketLink } from '../../connection/socket-link.ts';
import { element, iconButton } from '../../dom/elements.ts';
import type { IconName } from '../../dom/icons.ts';
import { pageEnvironment } from '../../dom/page-environment.ts';
import { attachKeyboard } from '../../input/keyboard.ts';
import { createGoTo } from '../../overlays/go-to.ts';
import { createHelp } from '../../overlays/help.ts';
import { Overview } from '../../presenting/overview.ts';
import { follow } from '../../sharing/follow.ts';
import { createNext, createNotes } from './panes.ts';
import { createStopwatch } from './stopwatch.ts';

const { body } = document;
const host = new SocketLink();
const sendKey = (key: KeyName): void => void host.ask('order', { type: 'key', key }).catch(() => {});
const sendCommand = (command: KeyCommand): void => sendKey(KEYMAP[command].keys[0]);

/** Makes a button for a command. Unless `act` is given, it presses the command's key in the audience's window. */
function commandButton(name: IconName, command: KeyCommand, act = (): void => sendCommand(command)): HTMLButtonElement {
  return iconButton(name, `${KEYMAP[command].label} (${keyHint(command)})`, act);
}

const overlayCanvas = element('canvas', { class: 'overlay-canvas', 'aria-hidden': 'true', hidden: '' });
const canvas = element('canvas', { role: 'img', 'aria-label': 'What the audience sees' });
const title = element('h1', { dir: 'auto' });
const state = element('span', { class: 'state', role: 'status' });
const place = element('p', { class: 'place', role: 'status' });
const progress = element('div');
const black = commandButton('black', 'black-screen');
const [next, notes] = [createNext(host.files), createNotes()];
const current = element(
  'section',
  { class: 'current', 'aria-label': 'Now' },
  element('header', {}, element('h2', { class: 'eyebrow' }, 'Now'), state),
  element('div', { class: 'frame' }, canvas, overlayCanvas),
  element('div', { class: 'slide-progress' }, progress),
  element(
    'footer',
    {},
    commandButton('previous', 'previous-step'),
    commandButton('next', 'next-step'),
    place,
    commandButton('overview', 'overview', () => overview.toggle()),
    black,
  ),
);
const layout = element(
  'main',
  { class: 'presenter' },
  element('header', {}, title, createStopwatch()),
  current,
  next.element,
  notes.element,
);
body.append(layout);

// The audience's page reports the show's faults, so this stage ignores them.
const stage = Object.assign(new Stage(canvas, host.files, () => undefined, overlayCanvas), { silent: true });
const player = new Player(stage, pageEnvironment(canvas));
const [overview, goTo, help] = [new Overview(body, player, host.files), createGoTo(body, player), createHelp(body)];

player.listen({
  shown(position) {
    const { show, settings } = position.loadedShow;
    const { step, pausedAt, autoRunFrom } = position.state;
    const { layers } = slideOf(show, step);
    title.textContent = titleOf(show);
    document.title = `Presenter: ${title.textContent}`;
    canvas.dataset.step = stepLabel(step);
    layout.style.setProperty('--ratio', `${settings.slide.width / settings.slide.height}`);
    const within = layers.length > 1 ? ` · step ${step.layer + 1} of ${layers.length}` : '';
    place.replaceChildren(element('b', {}, `Slide ${step.slide + 1}`), ` of ${show.slides.length}${within}`);
    progress.style.width = `${((step.slide + (step.layer + 1) / layers.length) / show.slides.length) * 100}%`;
    state.textContent = pausedAt !== null ? 'Paused' : autoRunFrom !== null ? 'Auto-run' : '';
    next.show(position);
    notes.show(position);
  },
});

attachKeyboard((key) => {
  const command = commandOfKey(key);
  if (command === 'help' || (key === 'Escape' && help.open)) help.toggle();
  else if (goTo(key)) return;
  else if (command === 'overview') overview.toggle();
  // Escape is never sent on, because it would end the talk.
  else if (key === 'Escape' && black.ariaPressed === 'true') sendCommand('black-screen');
  else if (key === 'Escape' || command === 'presenter-view') window.close();
  else sendKey(key);
});
canvas.addEventListener('webglcontextrestored', () => player.reloadObjects());
closeWithAudience();
void host.closed.then(() => window.close());
host.ask('placePresenter').catch(() => {});

void follow(host, player, {
  open: (session: Session) => player.open({ ...session, settings: { ...session.settings, fit: 'whole' } }),
  onBlack(on) {
    black.ariaPressed = `${on}`;
    current.classList.toggle('black', on);
  },
});
