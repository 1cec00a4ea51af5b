import '../styles/authoring.css';
import { subjectNameOf, textOf } from '../../../schema/show/items.ts';
import type { ShowObject } from '../../../schema/show/show.ts';
import { attributesOf, placementFromView } from '../../camera/placement-from-view.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import { viewMatrix } from '../../camera/view.ts';
import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { pick, rectangleIn, targetsOf } from '../../scene/picking.ts';
import { element, iconButton } from '../dom/elements.ts';
import { keyOf, onEscape } from '../input/keyboard.ts';
import { canvasPixelOf, slidePointerOf } from '../input/trackball.ts';
import type { Notices } from '../overlays/notice.ts';
import { createScrubber } from './scrubber.ts';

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

function nameOf(object: ShowObject): string {
  return textOf(object) ?? subjectNameOf(object) ?? object.kind;
}

/**
 * Creates the panel that shows an author the pointer's position, the model's placement and the step's clock, in the
 * form in which a show's attributes take them.
 */
export function createInspector(parent: HTMLElement, player: Player, notices: Notices): Inspector {
  const { renderer } = player.stage;
  const [pointerPosition, objectName, modelPlacement] = [
    element('code'),
    element('span', { dir: 'auto' }),
    element('code'),
  ];
  const scrubber = createScrubber(player);
  const copyButton = element('button', { class: 'button' }, 'Copy', element('kbd', {}, 'C'));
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
      ...row('Model', modelPlacement, copyButton),
      ...row('Clock', scrubber.element),
    ),
  );
  const outline = element('div', { class: 'inspected', hidden: '' });
  parent.append(outline, panel);

  let frameState: FrameState | null = null;
  let pointer: PointerEvent | null = null;
  let pointed: ShowObject | null = null;
  /** The model that was pointed at last. It stays chosen while the pointer travels to the Copy button. */
  let model: ShowObject | null = null;
  let timer: ReturnType<typeof setInterval> | undefined;

  function point(seen: FrameState, event: PointerEvent): void {
    const { settings } = seen.loadedShow;
    const { x, y } = slidePointerOf(event, player);
    pointerPosition.textContent = `position="${((x + 1) / 2).toFixed(3)} ${((y + 1) / 2).toFixed(3)}"`;
    const pixel = canvasPixelOf(event, player);
    const pickRay = renderer.rayAt(settings, ...pixel);
    const sceneObject = pickRay && pick(targetsOf(seen), pickRay)?.sceneObject;
    pointed = sceneObject?.object ?? null;
    if (pointed?.kind === 'model') model = pointed;
    objectName.textContent = pointed ? `Line ${pointed.at.line}: ${nameOf(pointed)}` : 'Nothing';
    const box = sceneObject && rectangleIn(renderer.viewNear(settings, ...pixel), sceneObject, seen);
    outline.hidden = !box;
    if (!box) return;
    const scale = innerWidth / renderer.size.width;
    const [left, bottom, width, height] = [box.x, box.y, box.width, box.height].map((pixels) => `${pixels * scale}px`);
    Object.assign(outline.style, { left, bottom, width, height });
  }

  function refresh(): void {
    if (!frameState || panel.hidden) return;
    if (pointer) point(frameState, pointer);
    const models = frameState.moment.objects.map(({ object }) => object).filter(({ kind }) => kind === 'model');
    const chosen = models.find((each) => each === model) ?? models.at(-1);
    const fixed = chosen?.placement.hud || chosen?.placement.path?.camera;
    const view = fixed ? HOME_VIEW.clone() : viewMatrix(frameState.view, frameState.now);
    const { store, settings } = frameState.loadedShow;
    const seen =
      chosen && placementFromView(store.get(chosen)?.content.byNumber?.() ?? chosen.placement, view, settings.slide);
    modelPlacement.textContent = seen
      ? attributesOf(seen)
      : chosen
        ? 'Its middle is behind the eye'
        : 'None on this step';
    copyButton.hidden = !seen;
    scrubber.refresh(frameState);
  }

  function copy(): void {
    refresh();
    const text = (copyButton.hidden ? pointerPosition : modelPlacement).textContent ?? '';
    navigator.clipboard.writeText(text).then(
      () => notices.confirm(`Copied ${text}`),
      () => notices.confirm('The browser refuses the clipboard: select the numbers instead'),
    );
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
  renderer.webgl.domElement.addEventListener('pointermove', (event) => {
    pointer = event;
  });
  copyButton.addEventListener('click', copy);
  copyButton.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation(),
  );
  window.addEventListener('keydown', (event) => !panel.hidden && keyOf(event) === 'C' && copy());
  onEscape(() => !panel.hidden, toggle);
  return {
    get line() {
      return pointed?.at.line ?? null;
    },
    toggle,
  };
}
