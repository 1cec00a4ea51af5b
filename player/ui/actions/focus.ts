/**
 * Lays an HTML button over each of the show's buttons, for the keyboard and for screen readers. Pointer events pass
 * through these to the canvas.
 */
import { textOf } from '../../../schema/show/items.ts';
import type { ShowObject } from '../../../schema/show/show.ts';
import type { Rectangle } from '../../camera/framing.ts';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { rectangleIn, type Target, targetsOf } from '../../scene/picking.ts';
import { element } from '../dom/elements.ts';
import { labelOf } from './labels.ts';
import { isButton } from './pointing.ts';

const FLASH_SECONDS = 0.15;

function containsCentre(outer: Rectangle, { x, y, width, height }: Rectangle): boolean {
  const [across, up] = [x + width / 2 - outer.x, y + height / 2 - outer.y];
  return across >= 0 && across <= outer.width && up >= 0 && up <= outer.height;
}

export function attachFocus(canvas: HTMLCanvasElement, player: Player): void {
  const group = element('div', { class: 'show-buttons', role: 'group', 'aria-label': 'Buttons of this step' });
  canvas.after(group);
  const buttons = new Map<ShowObject, HTMLButtonElement>();

  function place(ring: HTMLElement, { x, y, width, height }: Rectangle): void {
    const { size } = player.stage.renderer;
    const percent = (pixels: number, of: number): string => `${((pixels / of) * 100).toFixed(2)}%`;
    const [left, bottom] = [percent(x, size.width), percent(y, size.height)];
    const style = `left:${left};bottom:${bottom};width:${percent(width, size.width)};height:${percent(height, size.height)}`;
    if (ring.dataset.place !== style) ring.style.cssText = ring.dataset.place = style;
  }

  /** Returns one rectangle for each viewport that shows the object. Split stereo has two. */
  function rectanglesOf({ sceneObject }: Target, frameState: FrameState): Rectangle[] {
    const views = player.stage.renderer.views(frameState.loadedShow.settings);
    const parts = new Map(views.map((view) => [`${view.viewport.x} ${view.viewport.y}`, view]));
    return [...parts.values()].flatMap((view) => rectangleIn(view, sceneObject, frameState) ?? []);
  }

  function createButton(object: ShowObject): HTMLButtonElement {
    const button = element('button', { type: 'button' });
    button.addEventListener('click', () => {
      player.showPressed(object);
      setTimeout(() => player.showPressed(null), FLASH_SECONDS * 1000);
      player.activateButton(object);
    });
    return button;
  }

  function label(target: Target, area: Rectangle, targets: readonly Target[], frameState: FrameState): string {
    const captions = targets.flatMap((other) => {
      const text = textOf(other.sceneObject.object);
      if (text === null || other.overlaid !== target.overlaid) return [];
      const [rectangle] = rectanglesOf(other, frameState);
      return rectangle && containsCentre(area, rectangle) ? [text] : [];
    });
    const step = player.shown?.state.step ?? { slide: 0, layer: 0 };
    return labelOf(target.sceneObject.object, captions, frameState.loadedShow.show, step);
  }

  /** The labels were made from these objects, and are made again when they change. */
  let labelled: readonly ShowObject[] = [];

  function update(frameState: FrameState): void {
    const targets = frameState.moment.objects.some(({ object }) => isButton(object)) ? targetsOf(frameState) : [];
    const objects = targets.map(({ sceneObject }) => sceneObject.object);
    const changed = objects.length !== labelled.length || objects.some((object, index) => object !== labelled[index]);
    labelled = objects;
    const hadFocus = group.contains(document.activeElement);
    const gone = new Set(buttons.keys());
    let previous: HTMLElement | null = null;
    for (const target of targets) {
      const { object } = target.sceneObject;
      const [first, ...others] = isButton(object) ? rectanglesOf(target, frameState) : [];
      if (!first) continue;
      const button: HTMLButtonElement = buttons.get(object) ?? createButton(object);
      if (changed || !button.isConnected) button.ariaLabel = label(target, first, targets, frameState);
      if (!button.isConnected) group.insertBefore(button, previous ? previous.nextSibling : group.firstChild);
      buttons.set(object, button);
      gone.delete(object);
      previous = button;
      place(button, first);
      if (button.children.length !== others.length)
        button.replaceChildren(...others.map(() => element('span', { class: 'other-eye' })));
      for (const [index, other] of others.entries()) place(button.children[index] as HTMLElement, other);
    }
    for (const object of gone) {
      buttons.get(object)?.remove();
      buttons.delete(object);
    }
    group.hidden = buttons.size === 0;
    if (hadFocus && !group.contains(document.activeElement)) group.querySelector('button')?.focus();
  }

  group.addEventListener('focusin', () => player.noteInput(true));
  group.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    // Enter and Space press the button and must not reach the show. Holding one down must not press the next step's
    // button as well.
    event.stopPropagation();
    if (event.repeat) event.preventDefault();
  });
  player.listen({ frameDrawn: update });
}
