/** This is the script of the preview panel's page. A show's words reach the page only as text. */
import type { FromPage, ToPage } from './messages.ts';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const editor = acquireVsCodeApi();
const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const picture = element<HTMLImageElement>('picture');
const buttons = { previous: element<HTMLButtonElement>('previous'), next: element<HTMLButtonElement>('next') };

function showStep(step: ToPage['step']): void {
  picture.hidden = !step;
  if (step) picture.src = `data:image/png;base64,${step.picture}`;
  picture.alt = step?.title || 'The slide';
  element('label').textContent = step ? `Step ${step.label}` : '';
  element('count').textContent = step ? `${step.index + 1} of ${step.count}` : '';
  element('notes').textContent = step?.notes ?? '';
  buttons.previous.disabled = !step?.previous;
  buttons.next.disabled = !step?.next;
}

function showProblem(problem: ToPage['problem']): void {
  element('problem').hidden = !problem;
  element('place').textContent = problem?.position ? `Line ${problem.position.line + 1}` : '';
  element('message').textContent = problem?.message ?? '';
  element('advice').textContent = problem?.advice ?? '';
}

addEventListener('message', ({ data: { step, problem, sameShow } }: MessageEvent<ToPage>) => {
  if (step || !sameShow) showStep(step);
  showProblem(problem);
});

for (const type of ['previous', 'next'] as const) buttons[type].onclick = () => editor.postMessage({ type });
element('place').onclick = () => editor.postMessage({ type: 'go-to-problem' });

addEventListener('keydown', ({ key, altKey, ctrlKey, metaKey }) => {
  if (altKey || ctrlKey || metaKey) return;
  if (key === 'ArrowLeft' || key === 'PageUp') buttons.previous.click();
  if (key === 'ArrowRight' || key === 'PageDown') buttons.next.click();
});

new ResizeObserver(([entry]) => {
  const { width = 0, height = 0 } = entry?.contentRect ?? {};
  if (width < 1 || height < 1) return;
  editor.postMessage({ type: 'room', room: { width: width * devicePixelRatio, height: height * devicePixelRatio } });
}).observe(element('room'));
