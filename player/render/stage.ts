import { type Matrix4, Vector3 } from 'three';
import type { Diagnostic } from '../../schema/diagnostics/diagnostic.ts';
import { isObject } from '../../schema/show/items.ts';
import type { Show, ShowObject } from '../../schema/show/show.ts';
import { homeView, viewMatrix } from '../camera/view.ts';
import type { Session } from '../protocol/messages.ts';
import type { View } from '../protocol/snapshot.ts';
import { Cache } from '../scene/cache.ts';
import type { Files } from '../scene/files.ts';
import type { Production, Shot } from '../scene/frame-state.ts';
import { Cast } from '../scene/object-store.ts';
import { poseAt } from '../scene/path-pose.ts';
import type { Actor } from '../scene/scene-object.ts';
import { readPath } from '../scene/tracks.ts';
import { type Moment, objectsIn } from '../timeline/moment.ts';
import { FIRST_STEP, objectsAt } from '../timeline/steps/steps.ts';
import { loadEases } from '../timeline/tracks/easing.ts';
import { orderForDrawing } from './draw-order.ts';
import { Painter } from './scene-renderer.ts';
import type { Blender } from './transition-pass.ts';

const CACHE_BUDGET_BYTES = 192 * 1024 * 1024;

export interface Drawn {
  /** Whether the picture will change as the clock runs on. */
  readonly moving: boolean;
  /** Whether it would look any better if it were not hurried. */
  readonly rough: boolean;
  /** Settles when sharper pixels or an awaited frame have arrived, and the shot is worth drawing again. */
  readonly refining: Promise<unknown> | null;
}

interface Posed {
  readonly actors: Actor[];
  readonly changed: boolean;
  readonly moving: boolean;
}

function hasTransitions(show: Show): boolean {
  return [show, ...show.slides, ...show.slides.flatMap(({ layers }) => layers)].some(({ transition }) => transition);
}

/** From the world to eye space. The eye's path plays from its first key, over and over, as in Present3D. */
function eyeMatrix({ production: { eyePath }, view, now }: Shot): Matrix4 {
  if (!eyePath) return viewMatrix(view, now);
  const timing = { offsetSeconds: -eyePath.track[0][0], multiplier: 1, loopMode: 'loop' } as const;
  return poseAt(eyePath, timing, now, (place) => place).invert();
}

/** Turns moments into pixels on one canvas. */
export class Stage {
  readonly painter: Painter;
  readonly cache = new Cache(CACHE_BUDGET_BYTES);
  /** How many frames have been painted, and what the last one took. */
  tally = { frames: 0, drawSeconds: 0, calls: 0, triangles: 0 };
  /** For a second window on the same show. Set it before the first `produce`. */
  silent = false;
  #blender: Blender | null = null;
  /** Whether the canvas shows the middle of a transition. */
  #blended = false;
  readonly #files: Files;
  readonly #report: (diagnostic: Diagnostic) => void;

  /** `cover` is for a stage that is watched live: see `Painter`. */
  constructor(
    canvas: HTMLCanvasElement,
    files: Files,
    report: (diagnostic: Diagnostic) => void,
    cover?: HTMLCanvasElement,
  ) {
    this.painter = new Painter(canvas, cover);
    // A frame is many passes: eyes, depth slices and transitions.
    this.painter.renderer.info.autoReset = false;
    this.#files = files;
    this.#report = report;
  }

  async produce(session: Session): Promise<Production> {
    if (hasTransitions(session.show)) {
      const [{ Blender }] = await Promise.all([import('./transition-pass.ts'), loadEases()]);
      this.#blender ??= new Blender(this.painter.renderer);
    } else if (session.show.items.some((item) => isObject(item) && item.placement.ease)) await loadEases();
    const cast = new Cast(session.show, {
      slide: session.settings.slide,
      files: this.#files,
      cache: this.cache,
      renderer: this.painter.renderer,
      silent: this.silent,
      report: ({ code, severity, message, advice }, { file = session.show.file, line, column }) =>
        this.#report({ code, severity, message, advice, file, line, column }),
    });
    const { eyePath } = session.settings;
    return {
      ...session,
      cast,
      home: await this.#homeOf(session, cast),
      eyePath: eyePath && (await readPath(eyePath, cast.workshop)),
    };
  }

  async #homeOf({ show, settings }: Session, cast: Cast): Promise<View> {
    const home = homeView(settings.slide);
    const [object] = settings.framesObject ? objectsAt(show, FIRST_STEP) : [];
    if (object) await cast.load(object, this.painter.framing(settings).slide);
    const body = object && cast.actorOf(object)?.body;
    if (!body) return home;
    const { width, height, distance } = settings.slide;
    const { center, radius } = body.sphere.clone().applyMatrix4(body.rest);
    // A picture is as wide as the slide, and may be taller.
    if (object.kind !== 'model')
      return { ...home, distance: distance * Math.max(1, new Vector3().setFromMatrixScale(body.rest).z / height) };
    return {
      ...home,
      center: center.toArray(),
      distance: radius / Math.sin(Math.atan(Math.min(width, height) / 2 / distance)),
    };
  }

  async load(
    { cast, settings }: Production,
    objects: readonly ShowObject[],
    onProgress: (share: number) => void = () => undefined,
  ): Promise<void> {
    const { slide } = this.painter.framing(settings);
    let loaded = 0;
    await Promise.all(
      objects.map((object) => cast.load(object, slide).then(() => onProgress(++loaded / objects.length))),
    );
    const actors = objects.flatMap((object) => cast.actorOf(object) ?? []);
    this.painter.prepare(actors, settings, this.#blender !== null);
  }

  /** With `onlyIfMoved`, it leaves the canvas alone unless the clock has changed some object since the last call. */
  draw(shot: Shot, onlyIfMoved = false): Drawn {
    const { production, moment } = shot;
    const { cast, settings } = production;
    const { running } = moment;
    const { actors, moving } = this.#paint(shot, !onlyIfMoved);
    cast.noteDrawn(actors);
    const { slide } = this.painter.framing(settings);
    const refining = [
      ...actors.flatMap((actor) => [actor.refine(slide, settings.slide.distance), actor.body.playback?.pending]),
      ...(running ? moment.objects.map(({ object }) => cast.retry(object, slide)) : []),
    ].filter((awaited) => awaited);
    const eyeMoving = production.eyePath !== null || shot.view.thrown !== null || shot.gliding === true;
    return {
      moving: eyeMoving || (moving && running),
      rough: shot.hurried === true && actors.some(({ hasSlants }) => hasSlants),
      refining: refining.length > 0 ? Promise.race(refining) : null,
    };
  }

  /** Paints the moment, blended with any that are leaving it. */
  #paint(shot: Shot, always: boolean): Posed {
    const { moment, production } = shot;
    const { info } = this.painter.renderer;
    const startMilliseconds = performance.now();
    const blender = moment.leaving ? this.#blender : null;
    const posed: Posed[] = [];
    info.reset();
    if (blender)
      blender.pass(moment, this.painter, production.settings, (one) => posed.push(this.#paintOne(shot, one, true)));
    else {
      this.#blender?.rest();
      posed.push(this.#paintOne(shot, moment, always || this.#blended));
    }
    this.#blended = blender !== null;
    const changed = posed.some((one) => one.changed);
    if (changed) {
      this.painter.warp(production.settings);
      const { calls, triangles } = info.render;
      const drawSeconds = (performance.now() - startMilliseconds) / 1000;
      this.tally = { frames: this.tally.frames + 1, drawSeconds, calls, triangles };
    }
    return {
      actors: posed.flatMap(({ actors }) => actors),
      changed,
      moving: this.#blended || posed.some((one) => one.moving),
    };
  }

  #paintOne(shot: Shot, moment: Moment, always: boolean): Posed {
    const { production, pointer } = shot;
    const { cast, settings } = production;
    const leaves = moment !== shot.moment;
    const shared = {
      look: (leaves && shot.lookBefore) || shot.look,
      pointer,
      running: shot.moment.running,
      hurried: shot.hurried,
    };
    const view = eyeMatrix(shot);
    const actors: Actor[] = [];
    let [changed, moving] = [always, false];
    for (const own of moment.objects) {
      const actor = cast.actorOf(own.object);
      if (!actor) continue;
      // A movie that leaves and comes in at once can be at only one place in its time.
      const timed =
        (leaves && actor.body.playback && shot.moment.objects.find(({ object }) => object === own.object)) || own;
      if (actor.pose(timed, view, shared, actors.length)) changed = true;
      if (!actor.hasSettled(timed)) moving = true;
      actors.push(actor);
    }
    if (changed) {
      orderForDrawing(actors, view);
      const viewScale = production.eyePath ? 1 : shot.view.distance / settings.slide.distance;
      const manner = { viewScale, hurried: shot.hurried === true, blended: Boolean(shot.moment.leaving) };
      this.painter.paint(actors, moment.color ?? settings.clearColor, settings, manner);
    }
    return { actors, changed, moving };
  }

  /** Loads whatever the shot lacks, and draws it in full detail, with each movie's exact frame. Read the canvas before the next `await`. */
  async drawComplete(moving: Shot, onlyIfMoved = false): Promise<void> {
    const shot = { ...moving, moment: { ...moving.moment, running: false } };
    const objects = objectsIn(shot.moment);
    await this.load(shot.production, objects);
    shot.production.cast.keepOnly(objects);
    for (let drawn = this.draw(shot, onlyIfMoved); drawn.refining; drawn = this.draw(shot)) await drawn.refining;
  }
}
