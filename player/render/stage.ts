import { type Matrix4, Vector3 } from 'three';
import type { Diagnostic } from '../../schema/diagnostics/diagnostic.ts';
import { isObject } from '../../schema/show/items.ts';
import type { Show, ShowObject } from '../../schema/show/show.ts';
import { homeView, viewMatrix } from '../camera/view.ts';
import { OBJECT_LOADERS } from '../objects/kinds.ts';
import type { Session } from '../protocol/session.ts';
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
  /** Whether it would look any better if it were not hurried. */
  readonly rough: boolean;
  /** Settles when sharper pixels or an awaited frame have arrived, and the shot is worth drawing again. */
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

/** From the world to eye space. The eye's path plays from its first key, over and over, as in Present3D. */
function eyeMatrix({ loadedShow: { eyePath }, view, now }: FrameState): Matrix4 {
  if (!eyePath) return viewMatrix(view, now);
  const timing = { offsetSeconds: -eyePath.track[0][0], multiplier: 1, loopMode: 'loop' } as const;
  return poseAt(eyePath, timing, now, (place) => place).invert();
}

/** Turns moments into pixels on one canvas. */
export class Stage {
  readonly renderer: SceneRenderer;
  readonly cache = new Cache(CACHE_BUDGET_BYTES);
  /** How many frames have been painted, and what the last one took. */
  stats = { frames: 0, drawSeconds: 0, calls: 0, triangles: 0 };
  /** For a second window on the same show. Set it before the first `produce`. */
  silent = false;
  #transitionPass: TransitionPass | null = null;
  /** Whether the canvas shows the middle of a transition. */
  #blended = false;
  readonly #files: Files;
  readonly #report: (diagnostic: Diagnostic) => void;

  /** `cover` is for a stage that is watched live: see `Painter`. */
  constructor(
    canvas: HTMLCanvasElement,
    files: Files,
    report: (diagnostic: Diagnostic) => void,
    overlayCanvas?: HTMLCanvasElement,
  ) {
    this.renderer = new SceneRenderer(canvas, overlayCanvas);
    // A frame is many passes: eyes, depth slices and transitions.
    this.renderer.webgl.info.autoReset = false;
    this.#files = files;
    this.#report = report;
  }

  async open(session: Session): Promise<LoadedShow> {
    if (hasTransitions(session.show)) {
      const [{ TransitionPass }] = await Promise.all([import('./transition-pass.ts'), loadEases()]);
      this.#transitionPass ??= new TransitionPass(this.renderer.webgl);
    } else if (session.show.items.some((item) => isObject(item) && item.placement.ease)) await loadEases();
    const store = new ObjectStore(OBJECT_LOADERS, {
      id: ++loadedShowCount,
      show: session.show,
      slide: session.settings.slide,
      files: this.#files,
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

  async #homeOf({ show, settings }: Session, store: ObjectStore): Promise<View> {
    const home = homeView(settings.slide);
    const [object] = settings.framesObject ? objectsAt(show, FIRST_STEP) : [];
    if (object) await store.load(object, this.renderer.framing(settings).slide);
    const sceneObject = object && store.get(object);
    if (!sceneObject) return home;
    const { shape, content } = sceneObject;
    const { width, height, distance } = settings.slide;
    const { center, radius } = content.sphere.clone().applyMatrix4(content.rest);
    // A picture is as wide as the slide, and may be taller.
    if (shape === 'flat')
      return { ...home, distance: distance * Math.max(1, new Vector3().setFromMatrixScale(content.rest).z / height) };
    return {
      ...home,
      center: center.toArray(),
      distance: radius / Math.sin(Math.atan(Math.min(width, height) / 2 / distance)),
    };
  }

  async load(
    { store, settings }: LoadedShow,
    objects: readonly ShowObject[],
    onProgress: (share: number) => void = () => undefined,
  ): Promise<void> {
    const { slide } = this.renderer.framing(settings);
    let loaded = 0;
    await Promise.all(
      objects.map((object) => store.load(object, slide).then(() => onProgress(++loaded / objects.length))),
    );
    const sceneObjects = objects.flatMap((object) => store.get(object) ?? []);
    this.renderer.prepare(sceneObjects, settings, this.#transitionPass !== null);
  }

  /** With `onlyIfMoved`, it leaves the canvas alone unless the clock has changed some object since the last call. */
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
      ]),
      ...(running ? moment.objects.map(({ object }) => store.retry(object, slide)) : []),
    ].filter((awaited) => awaited);
    const eyeMoving = loadedShow.eyePath !== null || frameState.view.thrown !== null || frameState.gliding === true;
    return {
      moving: eyeMoving || (moving && running),
      rough: frameState.draft === true && sceneObjects.some(({ hasSlants }) => hasSlants),
      refining: refining.length > 0 ? Promise.race(refining) : null,
    };
  }

  /** Paints the moment, blended with any that are leaving it. */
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
      this.#transitionPass?.rest();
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
    };
    const view = eyeMatrix(frameState);
    const sceneObjects: SceneObject[] = [];
    let [changed, moving] = [always, false];
    for (const own of moment.objects) {
      const sceneObject = store.get(own.object);
      if (!sceneObject) continue;
      // A movie that leaves and comes in at once can be at only one place in its time.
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
      orderForDrawing(sceneObjects, view);
      const viewScale = loadedShow.eyePath ? 1 : frameState.view.distance / settings.slide.distance;
      const manner = { viewScale, draft: frameState.draft === true, blended: Boolean(frameState.moment.leaving) };
      this.renderer.paint(sceneObjects, moment.color ?? settings.clearColor, settings, manner);
    }
    return { sceneObjects, changed, moving };
  }

  /** Loads whatever the shot lacks, and draws it in full detail, with each movie's exact frame. Read the canvas before the next `await`. */
  async drawComplete(moving: FrameState, onlyIfMoved = false): Promise<void> {
    const frameState = { ...moving, moment: { ...moving.moment, running: false } };
    const objects = objectsIn(frameState.moment);
    await this.load(frameState.loadedShow, objects);
    frameState.loadedShow.store.keepOnly(objects);
    for (let drawn = this.draw(frameState, onlyIfMoved); drawn.refining; drawn = this.draw(frameState))
      await drawn.refining;
  }
}
