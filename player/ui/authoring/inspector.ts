import '../styles/authoring.css';
import { isSolid, subjectNameOf, textOf } from '../../../schema/show/items.ts';
import type { ShowObject } from '../../../schema/show/show.ts';
import { attributesOf, placementFromView } from '../../camera/placement-from-view.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import { viewMatrix } from '../../camera/view.ts';
import { keyHint } from '../../keymap.ts';
import type { ShownModel } from '../../objects/model/shown-model.ts';
import type { ShownVolume } from '../../objects/volume/shown-volume.ts';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { rectangleIn } from '../../scene/picking.ts';
import { element, iconButton } from '../dom/elements.ts';
import { keyOf, onEscape } from '../input/keyboard.ts';
import { canvasPixelOf, slidePointerOf } from '../input/trackball.ts';
import type { Notices } from '../overlays/notice.ts';
import { createCopyable } from './copyable.ts';
import { createPartList } from './part-list.ts';
import { type Pointed, pointedAt } from './pointed.ts';
import { createScrubber } from './scrubber.ts';
import { changeTag, MISSING_ID } from './tags.ts';

export interface Inspector {
  /** The line of the show that defines the object under the pointer. It is null while the inspector is closed. */
  readonly line: number | null;
  toggle(): void;
}

/**
 * The panel is refreshed by a timer, because the clock runs even when no frame is drawn, and because picking a large
 * model on every frame would be slow.
 */
const REFRESH_SECONDS = 0.1;
/** A press that moves no farther than this is a click. */
const CLICK_PIXELS = 4;

function nameOf(object: ShowObject): string {
  return textOf(object) ?? subjectNameOf(object) ?? object.kind;
}

/**
 * Creates the panel that shows an author the pointer's position, a model's parts and view, and the step's clock, in the
 * form in which a show takes them.
 */
export function createInspector(parent: HTMLElement, player: Player, notices: Notices): Inspector {
  const { renderer } = player.stage;
  const [pointerPosition, objectName, partName] = [
    element('code'),
    element('span', { dir: 'auto' }),
    element('span', { dir: 'auto' }),
  ];
  const placement = createCopyable('placement', copy, element('kbd', {}, 'C'));
  const [change, label] = [createCopyable('change', copy), createCopyable('label', copy)];
  const [parts, scrubber] = [createPartList(copy), createScrubber(player)];
  const row = (name: string, ...content: Node[]): Node[] => [element('dt', {}, name), element('dd', {}, ...content)];
  const panel = element(
    'section',
    { class: 'panel inspector', 'aria-label': 'Inspect', hidden: '' },
    element(
      'header',
      {},
      element('h2', { class: 'eyebrow' }, 'Inspect'),
      iconButton('close', `Close (${keyHint('inspect')})`, toggle),
    ),
    element(
      'dl',
      {},
      ...row('Pointer', pointerPosition),
      ...row('Object', objectName),
      ...row('Part', partName),
      ...row('Parts', parts.element),
      ...row('Model', ...placement.nodes),
      ...row('View', ...change.nodes),
      ...row('Label', ...label.nodes),
      ...row('Clock', scrubber.element),
    ),
  );
  const outline = element('div', { class: 'inspected', hidden: '' });
  parent.append(outline, panel);
  label.set(null, 'Click a point');

  let frameState: FrameState | null = null;
  let pointer: PointerEvent | null = null;
  let pressed: PointerEvent | null = null;
  let pointed: Pointed | null = null;
  /** The model that was pointed at last. It stays chosen while the pointer travels to a Copy button. */
  let model: ShowObject | null = null;
  /** The panel was last put on the side of the window that leaves this model free. */
  let avoided: ShowObject | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;

  function point(seen: FrameState, event: PointerEvent): void {
    const { settings } = seen.loadedShow;
    const { x, y } = slidePointerOf(event, player);
    pointerPosition.textContent = `position="${((x + 1) / 2).toFixed(3)} ${((y + 1) / 2).toFixed(3)}"`;
    const pixel = canvasPixelOf(event, player);
    const pickRay = renderer.rayAt(settings, ...pixel);
    pointed = pickRay && pointedAt(seen, pickRay);
    const object = pointed?.sceneObject.object;
    if (object && isSolid(object)) model = object;
    objectName.textContent = object ? `Line ${object.at.line}: ${nameOf(object)}` : 'Nothing';
    // The innermost name matters most, and the end of a long line is cut off.
    partName.textContent = pointed?.names.toReversed().join(' ‹ ') || 'None';
    const box = pointed && rectangleIn(renderer.viewNear(settings, ...pixel), pointed.sceneObject, seen);
    outline.hidden = !box;
    if (!box) return;
    const scale = innerWidth / renderer.size.width;
    const [left, bottom, width, height] = [box.x, box.y, box.width, box.height].map((pixels) => `${pixels * scale}px`);
    Object.assign(outline.style, { left, bottom, width, height });
  }

  function refresh(): void {
    if (!frameState || panel.hidden) return;
    if (pointer) point(frameState, pointer);
    const { store, settings } = frameState.loadedShow;
    const models = frameState.moment.objects.map(({ object }) => object).filter(isSolid);
    const chosen = models.find((each) => each === model) ?? models.at(-1);
    const content = (chosen && (store.get(chosen)?.content as ShownModel | ShownVolume | undefined)) ?? null;
    const fixed = chosen?.placement.hud || chosen?.placement.path?.camera;
    const view = fixed ? HOME_VIEW.clone() : viewMatrix(frameState.view, frameState.now);
    const seen = chosen && placementFromView(content?.byNumber() ?? chosen.placement, view, settings.slide);
    const instead = chosen ? 'Its middle is behind the eye' : 'None on this step';
    placement.set(seen ? attributesOf(seen) : null, instead);
    change.set(chosen && content ? changeTag(chosen, content.pose, view, settings.slide) : null, instead);
    parts.show(chosen?.kind === 'model' ? (content as ShownModel | null) : null, pointed?.names ?? []);
    if (avoided !== models.at(-1)) {
      avoided = models.at(-1);
      panel.classList.toggle(
        'at-left',
        models.every((each) => (store.get(each)?.sphere.center.x ?? 0) > 1e-6) && models.length > 0,
      );
    }
    scrubber.refresh(frameState);
  }

  function copy(text: string): void {
    const advice = text.includes(`of="${MISSING_ID}"`) ? `. Give the object id="${MISSING_ID}", or a better name` : '';
    navigator.clipboard.writeText(text).then(
      () => notices.confirm(`Copied ${text}${advice}`),
      () => notices.confirm('The browser refuses the clipboard: select the text instead'),
    );
  }

  function copyPlacement(): void {
    refresh();
    if (!placement.copy()) copy(pointerPosition.textContent ?? '');
  }

  function copyLabel(event: PointerEvent): void {
    const isClick =
      pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= CLICK_PIXELS;
    if (!frameState || panel.hidden || !isClick || event.button !== 0) return;
    point(frameState, event);
    if (!pointed?.label) return;
    label.set(pointed.label);
    label.copy();
  }

  function toggle(): void {
    clearInterval(timer);
    [outline.hidden, pointed] = [true, null];
    if (panel.toggleAttribute('hidden')) return;
    timer = setInterval(refresh, REFRESH_SECONDS * 1000);
    player.redraw();
  }

  player.listen({
    frameDrawn(drawn) {
      frameState = drawn;
      if (!panel.hidden) scrubber.refresh(drawn);
    },
  });
  const canvas = renderer.webgl.domElement;
  canvas.addEventListener('pointermove', (event) => {
    pointer = event;
  });
  canvas.addEventListener('pointerdown', (event) => {
    pressed = event;
  });
  canvas.addEventListener('pointerup', copyLabel);
  window.addEventListener('keydown', (event) => !panel.hidden && keyOf(event) === 'C' && copyPlacement());
  onEscape(() => !panel.hidden, toggle);
  return {
    get line() {
      return pointed?.sceneObject.object.at.line ?? null;
    },
    toggle,
  };
}
