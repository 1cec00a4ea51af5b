import { type Matrix4, Vector3 } from 'three';
import type { Diagnostic } from '../../schema/diagnostics/diagnostic.ts';
import { isObject, isSolid } from '../../schema/show/items.ts';
import type { Show, ShowObject } from '../../schema/show/show.ts';
import { homeView, viewMatrix } from '../camera/view.ts';
import { OBJECT_LOADERS, placeOf } from '../objects/kinds.ts';
import type { Session, SlideGeometry } from '../protocol/session.ts';
import type { View } from '../protocol/snapshot.ts';
import { Cache } from '../scene/cache.ts';
import type { Files } from '../scene/files.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import { ObjectStore } from '../scene/object-store.ts';
import { poseAt } from '../scene/path-pose.ts';
import type { SceneObject } from '../scene/scene-object.ts';
import { readPath } from '../scene/tracks.ts';
import { type Moment, objectsIn } from '../timeline/moment.ts';
import { FIRST_STEP, objectsAt } from '../timeline/steps/steps.ts';
import { loadEases } from '../timeline/tracks/easing.ts';
import { orderForDrawing } from './draw-order.ts';
import { SceneRenderer } from './scene-renderer.ts';
import type { TransitionPass } from './transition-pass.ts';

const CACHE_BUDGET_BYTES = 192 * 1024 * 1024;

let loadedShowCount = 0;

export interface Drawn {
  /** Whether the picture will change as the clock runs on. */
  readonly moving: boolean;
  /** Whether this was a draft that would look better if it were drawn in full. */
  readonly rough: boolean;
  /** Settles when sharper pixels or an awaited movie frame have arrived, so that the frame is worth drawing again. */
  readonly refining: Promise<unknown> | null;
}

interface Posed {
  readonly sceneObjects: SceneObject[];
  readonly changed: boolean;
  readonly moving: boolean;
}

function hasTransitions(show: Show): boolean {
  return [show, ...show.slides, ...show.slides.flatMap(({ layers }) => layers)].some(({ transition }) => transition);
}

/** Returns the matrix from the world to eye space. The eye's path loops from its first key frame, as in Present3D. */
function eyeMatrix({ loadedShow: { eyePath }, view, now }: FrameState): Matrix4 {
  if (!eyePath) return viewMatrix(view, now);
  const timing = { offsetSeconds: -eyePath.track[0][0], multiplier: 1, loopMode: 'loop' } as const;
  return poseAt(eyePath, timing, now, (place) => place).invert();
}

/**
 * A stage loads a show's objects and draws frames of it on one canvas. It has no clock of its own: the player, the
 * exports and the overview each have a stage, and tell it what to draw.
 */
export class Stage {
  readonly renderer: SceneRenderer;
  readonly cache = new Cache(CACHE_BUDGET_BYTES);
  /** How many frames have been drawn, and what the last one cost. */
  stats = { frames: 0, drawSeconds: 0, calls: 0, triangles: 0 };
  /** A second window on the same show sets this to mute its movies. It must be set before the first `open`. */
  silent = false;
  #transitionPass: TransitionPass | null = null;
  /** This is loaded with the first show that has labels. */
  #arrangeLabels: ((sceneObjects: readonly SceneObject[], slide: SlideGeometry) => void) | null = null;
  /** Whether the canvas shows the middle of a transition. */
  #blended = false;
  readonly #files: Files;
  readonly #report: (diagnostic: Diagnostic) => void;

  /** Pass `overlayCanvas` for a stage that is watched live. `SceneRenderer` explains it. */
  constructor(
    canvas: HTMLCanvasElement,
    files: Files,
    report: (diagnostic: Diagnostic) => void,
    overlayCanvas?: HTMLCanvasElement,
  ) {
    this.renderer = new SceneRenderer(canvas, overlayCanvas);
    // A frame takes many render calls, for eyes, depth slices and transitions, so the counts are reset by hand.
    this.renderer.webgl.info.autoReset = false;
    this.#files = files;
    this.#report = report;
  }

  /** Prepares a show for drawing. Its objects are loaded later, step by step, through `load`. */
  async open(session: Session): Promise<LoadedShow> {
    if (hasTransitions(session.show)) {
      const [{ TransitionPass }] = await Promise.all([import('./transition-pass.ts'), loadEases()]);
      this.#transitionPass ??= new TransitionPass(this.renderer.webgl);
    } else if (session.show.items.some((item) => (isObject(item) ? item.placement.ease : item.kind === 'change')))
      await loadEases();
    if (session.show.items.some(({ kind }) => kind === 'label'))
      this.#arrangeLabels = (await import('../objects/label/arrange.ts')).arrangeLabels;
    const store: ObjectStore = new ObjectStore(OBJECT_LOADERS, {
      id: ++loadedShowCount,
      show: session.show,
      slide: session.settings.slide,
      clearColor: session.settings.clearColor,
      files: this.#files,
      placeOf: (object) => placeOf(object, store.context),
      async loadBelow(id, { pixels }) {
        const object = session.show.items[id] as ShowObject;
        await store.load(object, pixels);
        return store.get(object);
      },
      onProgress: (fraction, object) => store.noteProgress(fraction, object),
      cache: this.cache,
      renderer: this.renderer.webgl,
      silent: this.silent,
      report: ({ code, severity, message, advice }, { file = session.show.file, line, column }) =>
        this.#report({ code, severity, message, advice, file, line, column }),
    });
    const { eyePath } = session.settings;
    return {
      ...session,
      store,
      home: await this.#homeOf(session, store),
      eyePath: eyePath && (await readPath(eyePath, store.context)),
    };
  }

  /** Returns the view to which a reset goes. For a file that was opened by itself, that view frames the one object. */
  async #homeOf({ show, settings }: Session, store: ObjectStore): Promise<View> {
    const home = homeView(settings.slide);
    const [object] = settings.framesObject ? objectsAt(show, FIRST_STEP) : [];
    if (object) await store.load(object, this.renderer.framing(settings).slide);
    const sceneObject = object && store.get(object);
    if (!sceneObject) return home;
    const { shape, content } = sceneObject;
    const { width, height, distance } = settings.slide;
    const { center, radius } = content.sphere.clone().applyMatrix4(content.rest);
    // A picture is as wide as the slide. If it is taller, the eye moves back until all of it shows.
    if (shape === 'flat')
      return { ...home, distance: distance * Math.max(1, new Vector3().setFromMatrixScale(content.rest).z / height) };
    return {
      ...home,
      center: center.toArray(),
      distance: radius / Math.sin(Math.atan(Math.min(width, height) / 2 / distance)),
    };
  }

  /** Loads these objects, and never rejects. `onProgress` gets the fraction of the work that is done. */
  async load(
    { store, settings }: LoadedShow,
    objects: readonly ShowObject[],
    onProgress: (share: number) => void = () => undefined,
  ): Promise<void> {
    const { slide } = this.renderer.framing(settings);
    const loading = store.loadAll(objects, slide, onProgress);
    if (!objects.every(isSolid)) this.renderer.expectQuads();
    await loading;
    const sceneObjects = objects.flatMap((object) => store.get(object) ?? []);
    this.renderer.prepare(sceneObjects, settings, this.#transitionPass !== null);
  }

  /**
   * Draws a frame. With `onlyIfMoved`, it leaves the canvas alone unless some object has changed since the last call.
   */
  draw(frameState: FrameState, onlyIfMoved = false): Drawn {
    const { loadedShow, moment } = frameState;
    const { store, settings } = loadedShow;
    const { running } = moment;
    const { sceneObjects, moving } = this.#paint(frameState, !onlyIfMoved);
    store.noteDrawn(sceneObjects);
    const { slide } = this.renderer.framing(settings);
    const refining = [
      ...sceneObjects.flatMap((sceneObject) => [
        sceneObject.refine(slide, settings.slide.distance),
        sceneObject.content.playback?.pending,
        sceneObject.content.sharpening,
      ]),
      ...(running ? moment.objects.map(({ object }) => store.retry(object, slide)) : []),
    ].filter((awaited) => awaited);
    const eyeMoving = loadedShow.eyePath !== null || frameState.view.thrown !== null || frameState.gliding === true;
    return {
      moving: eyeMoving || (moving && running),
      // What is being sharpened between frames would otherwise be drawn in one go, which would hold up the next key.
      rough:
        frameState.draft === true &&
        sceneObjects.some(({ hasSlants }) => hasSlants) &&
        !sceneObjects.some(({ content }) => content.sharpening),
      refining: refining.length > 0 ? Promise.race(refining) : null,
    };
  }

  /** Draws the moment, blended with any steps that a transition is leaving. */
  #paint(frameState: FrameState, always: boolean): Posed {
    const { moment, loadedShow } = frameState;
    const { info } = this.renderer.webgl;
    const startMilliseconds = performance.now();
    const transitionPass = moment.leaving ? this.#transitionPass : null;
    const posed: Posed[] = [];
    info.reset();
    if (transitionPass)
      transitionPass.pass(moment, this.renderer, loadedShow.settings, (one) =>
        posed.push(this.#paintOne(frameState, one, true)),
      );
    else {
      this.#transitionPass?.release();
      posed.push(this.#paintOne(frameState, moment, always || this.#blended));
    }
    this.#blended = transitionPass !== null;
    const changed = posed.some((one) => one.changed);
    if (changed) {
      this.renderer.warp(loadedShow.settings);
      const { calls, triangles } = info.render;
      const drawSeconds = (performance.now() - startMilliseconds) / 1000;
      this.stats = { frames: this.stats.frames + 1, drawSeconds, calls, triangles };
    }
    return {
      sceneObjects: posed.flatMap(({ sceneObjects }) => sceneObjects),
      changed,
      moving: this.#blended || posed.some((one) => one.moving),
    };
  }

  #paintOne(frameState: FrameState, moment: Moment, always: boolean): Posed {
    const { loadedShow, pointer } = frameState;
    const { store, settings } = loadedShow;
    const leaves = moment !== frameState.moment;
    const shared = {
      look: (leaves && frameState.lookBefore) || frameState.look,
      pointer,
      running: frameState.moment.running,
      draft: frameState.draft,
      changes: moment.changes,
      orbits: frameState.orbits,
    };
    const view = eyeMatrix(frameState);
    const sceneObjects: SceneObject[] = [];
    let [changed, moving] = [always, Boolean(moment.changes?.running.length)];
    for (const own of moment.objects) {
      const sceneObject = store.get(own.object);
      if (!sceneObject) continue;
      // A movie that is in both steps of a transition has one video element, so both show it at the later step's time.
      const timed =
        (leaves &&
          sceneObject.content.playback &&
          frameState.moment.objects.find(({ object }) => object === own.object)) ||
        own;
      if (sceneObject.pose(timed, view, shared, sceneObjects.length)) changed = true;
      if (!sceneObject.hasSettled(timed)) moving = true;
      sceneObjects.push(sceneObject);
    }
    if (changed) {
      this.#arrangeLabels?.(sceneObjects, settings.slide);
      orderForDrawing(sceneObjects, view);
      const viewScale = loadedShow.eyePath ? 1 : frameState.view.distance / settings.slide.distance;
      const manner = { viewScale, draft: frameState.draft === true, blended: Boolean(frameState.moment.leaving) };
      this.renderer.paint(sceneObjects, moment.color ?? settings.clearColor, settings, manner);
    }
    return { sceneObjects, changed, moving };
  }

  /**
   * Loads whatever the frame lacks, and draws it in full detail, with each movie's exact picture. The caller must read
   * the canvas before its next `await`, after which WebGL may have cleared it.
   */
  async drawComplete(moving: FrameState, onlyIfMoved = false): Promise<void> {
    const frameState = { ...moving, moment: { ...moving.moment, running: false } };
    const objects = objectsIn(frameState.moment);
    await this.load(frameState.loadedShow, objects);
    frameState.loadedShow.store.keepOnly(objects);
    for (let drawn = this.draw(frameState, onlyIfMoved); drawn.refining; drawn = this.draw(frameState))
      await drawn.refining;
  }
}
