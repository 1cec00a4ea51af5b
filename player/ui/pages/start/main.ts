/** This is the entry point of the start screen, which lists recent shows and the examples. */
import '@fontsource/arimo/400.css';
import '@fontsource/arimo/700.css';
import './start.css';
import { type Problem, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ListedShow } from '../../../protocol/interactive.ts';
import { SocketLink } from '../../connection/socket-link.ts';
import { element } from '../../dom/elements.ts';
import { icon } from '../../dom/icons.ts';
import { refuseDrops } from '../../input/drops.ts';
import logo from '../icon.svg?url';
import { createChooser } from './chooser.ts';

const host = new SocketLink();
const problemBox = element('div', { class: 'trouble', role: 'alert' });
const showLists = element('div', { class: 'show-lists' });
const openButton = element('button', { class: 'button primary' }, icon('folder'), 'Open a show…');
const chooser = createChooser(document.body, host, open);

function showProblem({ message, advice }: Pick<Problem, 'message' | 'advice'>): void {
  problemBox.replaceChildren(element('strong', {}, message), element('p', {}, advice));
}

function failed(error: unknown): void {
  showProblem(problemOf(error, { code: 'host-fault', message: 'That did not work', advice: 'Try it again.' }));
}

function open(location: string): void {
  host.ask('open', { location }).catch(failed);
}

function choose(): void {
  host.ask('choose').then((native) => native || chooser(), failed);
}

function cardOf({ location, name, caption, thumbnail }: ListedShow): HTMLElement {
  const card = element(
    'button',
    { class: 'card', title: location },
    element(
      'span',
      { class: 'picture' },
      thumbnail ? element('img', { src: thumbnail, alt: '', draggable: 'false' }) : icon('cube'),
    ),
    element('b', { dir: 'auto' }, name),
    element('span', { class: 'caption' }, caption),
  );
  card.addEventListener('click', () => open(location));
  return card;
}

function showListOf(heading: string, shows: readonly ListedShow[], none = ''): HTMLElement {
  const cards = element('div', { class: 'cards', 'data-none': none }, ...shows.map(cardOf));
  return element('section', { 'aria-label': heading }, element('h2', { class: 'eyebrow' }, heading), cards);
}

/** Moves the focus to the nearest button in the given direction. */
function moveFocus(across: number, down: number): void {
  const from = document.activeElement?.getBoundingClientRect();
  const offsets = [...document.querySelectorAll<HTMLElement>('.start button')].map((button) => {
    const { x, y } = button.getBoundingClientRect();
    return { button, x: x - (from?.x ?? 0), y: y - (from?.y ?? 0) };
  });
  offsets
    .filter(({ x, y }) => x * across + y * down > 1 && (across === 0 || Math.abs(y) < 1))
    .sort((a, b) => Math.hypot(a.x, 4 * a.y) - Math.hypot(b.x, 4 * b.y))[0]
    ?.button.focus();
}

const ARROWS: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const name = element('div', {}, element('h1', {}, 'p3d-player'), element('p', {}, 'Slides with depth.'));
const header = element('header', {}, element('img', { src: logo, alt: '' }), name, openButton);
document.body.append(element('main', { class: 'start' }, header, problemBox, showLists));
openButton.addEventListener('click', choose);
openButton.focus();
refuseDrops(showProblem);
window.addEventListener('keydown', (event) => {
  const arrow = ARROWS[event.key];
  if (arrow) moveFocus(...arrow);
  else if (event.key === 'o' && (event.ctrlKey || event.metaKey)) choose();
  else return;
  event.preventDefault();
});
host.onEvent((event) => {
  if (event.type === 'page' && event.page === 'show') location.replace('./');
  if (event.type === 'not-opened') showProblem(event.problem);
});
host.ask('shelf').then((showList) => {
  if (showList.playing) location.replace('./');
  if (showList.trouble) showProblem(showList.trouble);
  showLists.append(
    showListOf('Recent', showList.recent, 'The shows that you open will be here.'),
    showListOf('Examples', showList.examples),
  );
}, failed);
