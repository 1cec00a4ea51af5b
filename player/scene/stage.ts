import type { Matrix4 } from 'three';
import type { Diagnostic } from '../../schema/diagnostic.ts';
import type { ShowObject } from '../../schema/show.ts';
import type { Session } from '../contract.ts';
import type { Moment } from '../timeline/moment.ts';
import type { Actor } from './actor.ts';
import { Cache } from './cache.ts';
import { Cast } from './cast.ts';
import { orderForDrawing } from './draw-order.ts';
import type { Files } from './files.ts';
import type { Look } from './look.ts';
import { Painter } from './painter.ts';
import { type Path, poseAt } from './path-pose.ts';
import { readPath } from './tracks.ts';
import { type SlidePointer, type View, viewMatrix } from './view.ts';

const CACHE_BUDGET_BYTES = 192 * 1024 * 1024;

/** A reading of a show, with its loaded objects. */
export interface Production extends Session {
  readonly cast: Cast;
  /** `-p`: takes the place of the trackball. */
  readonly eyePath: Path | null;
}

/** Everything that a picture is a function of. */
export interface Shot {
  readonly production: Production;
  readonly moment: Moment;
  readonly view: View;
  /** The clock of a thrown view, and of the eye's path. */
  readonly now: number;
  readonly look: Look;
  /** It chooses the picture of a scrubbed sequence. */
  readonly pointer: SlidePointer;
}

export interface Drawn {
  /** Whether the picture will change as the clock runs on. */
  readonly moving: boolean;
  /** Settles when sharper pixels or an awaited frame have arrived, and the shot is worth drawing again. */
  readonly refining: Promise<unknown> | null;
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
  readonly #files: Files;
  readonly #report: (diagnostic: Diagnostic) => void;

  constructor(canvas: HTMLCanvasElement, files: Files, report: (diagnostic: Diagnostic) => void) {
    this.painter = new Painter(canvas);
    this.#files = files;
    this.#report = report;
  }

  async produce(session: Session): Promise<Production> {
    const cast = new Cast(session.show, {
      slide: session.settings.slide,
      files: this.#files,
      cache: this.cache,
      renderer: this.painter.renderer,
      report: ({ code, severity, message, advice }, { file = session.show.file, line, column }) =>
        this.#report({ code, severity, message, advice, file, line, column }),
    });
    const { eyePath } = session.settings;
    return { ...session, cast, eyePath: eyePath && (await readPath(eyePath, cast.workshop)) };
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
  }

  /** With `onlyIfMoved`, it leaves the canvas alone unless the clock has changed some object since the last call. */
  draw(shot: Shot, onlyIfMoved = false): Drawn {
    const { production, moment, look, pointer } = shot;
    const { running } = moment;
    const { cast, settings } = production;
    const view = eyeMatrix(shot);
    const actors: Actor[] = [];
    let [changed, moving] = [!onlyIfMoved, false];
    for (const timed of moment.objects) {
      const actor = cast.actorOf(timed.object);
      if (!actor) continue;
      if (actor.pose(timed, view, { look, pointer, running }, actors.length)) changed = true;
      if (!actor.hasSettled(timed)) moving = true;
      actors.push(actor);
    }
    cast.noteDrawn(actors);
    if (changed) {
      orderForDrawing(actors, view);
      const viewScale = production.eyePath ? 1 : shot.view.distance / settings.slide.distance;
      this.painter.paint(actors, moment.color ?? settings.clearColor, settings, viewScale);
    }
    const { slide } = this.painter.framing(settings);
    const refining = [
      ...actors.flatMap((actor) => [actor.refine(slide, settings.slide.distance), actor.body.playback?.pending]),
      ...(running ? moment.objects.map(({ object }) => cast.retry(object, slide)) : []),
    ].filter((awaited) => awaited);
    const eyeMoving = production.eyePath !== null || shot.view.thrown !== null;
    return {
      moving: eyeMoving || (moving && running),
      refining: refining.length > 0 ? Promise.race(refining) : null,
    };
  }

  /** Loads whatever the shot lacks, and draws it in full detail, with each movie's exact frame. Read the canvas before the next `await`. */
  async drawComplete(moving: Shot): Promise<void> {
    const shot = { ...moving, moment: { ...moving.moment, running: false } };
    const objects = shot.moment.objects.map(({ object }) => object);
    await this.load(shot.production, objects);
    shot.production.cast.keepOnly(objects);
    for (let drawn = this.draw(shot); drawn.refining; drawn = this.draw(shot)) await drawn.refining;
  }
}
