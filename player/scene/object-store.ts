import { problemOf } from '../../schema/diagnostics/diagnostic.ts';
import { mainFileOf } from '../../schema/show/items.ts';
import type { ItemId, Show, ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { loadModelBody } from '../objects/model/model-content.ts';
import { loadBackgroundBody, loadPictureBody } from '../objects/picture/picture-content.ts';
import { loadTextBody } from '../objects/text/text-content.ts';
import { type Typesetter, typesetterOf } from '../objects/text/typesetter.ts';
import { seatOf } from '../objects/video/video-key.ts';
import { motionOf } from './motion.ts';
import type { Body, Detail, Playback, Workshop } from './object-content.ts';
import { Actor } from './scene-object.ts';
import { tintOf } from './tint.ts';
import { loadMaterial, loadPath } from './tracks.ts';

interface Part {
  readonly loading: Promise<void>;
  /** Undefined while it loads; null if it could not be loaded. */
  actor?: Actor | null;
  retrying?: Promise<void>;
}

const RETRY_SECONDS = 3;

let castCount = 0;

const isRemote = (name: string): boolean => /^https?:/i.test(name);

/** The objects of one show that are loaded or on their way. */
export class Cast {
  readonly workshop: Workshop;
  readonly #id = ++castCount;
  readonly #show: Show;
  readonly #typeset: Typesetter;
  readonly #parts = new Map<ItemId, Part>();
  #playing = new Set<Playback>();
  /** Those drawn in this task. */
  #justDrawn: Set<Playback> | null = null;

  constructor(show: Show, workshop: Workshop) {
    this.workshop = workshop;
    this.#show = show;
    this.#typeset = typesetterOf(show, workshop);
  }

  actorOf({ id }: ShowObject): Actor | null {
    return this.#parts.get(id)?.actor ?? null;
  }

  /** Whether loading it has ended, well or not. */
  isReady({ id }: ShowObject): boolean {
    return this.#parts.get(id)?.actor !== undefined;
  }

  /** Never rejects: an object that cannot be loaded is reported and left out. */
  load(object: ShowObject, pixels: Size): Promise<void> {
    const known = this.#parts.get(object.id);
    if (known) return known.loading;
    const part: Part = {
      loading: this.#loadActor(object, { pixels, zoom: 1 }).then((actor) => this.#fill(object, part, actor)),
    };
    this.#parts.set(object.id, part);
    return part.loading;
  }

  /** A stream or a file from the network that could not be loaded may be there in a moment. Null for any other object. */
  retry(object: ShowObject, pixels: Size): Promise<void> | null {
    const part = this.#parts.get(object.id);
    const name = mainFileOf(object)?.name;
    if (part?.actor !== null || !name || !(/\.m3u8$/i.test(name) || [name, this.#show.file].some(isRemote)))
      return null;
    part.retrying ??= new Promise((resolve) => setTimeout(resolve, RETRY_SECONDS * 1000)).then(async () => {
      if (this.#parts.get(object.id) === part)
        this.#fill(object, part, await this.#loadActor(object, { pixels, zoom: 1 }));
      part.retrying = undefined;
    });
    return part.retrying;
  }

  /** Movies that were playing, and are in no picture that this task draws, stop. */
  noteDrawn(actors: readonly Actor[]): void {
    if (!this.#justDrawn) queueMicrotask(() => this.#stopUndrawn());
    this.#justDrawn ??= new Set();
    for (const { body } of actors) if (body.playback) this.#justDrawn.add(body.playback);
  }

  /** Hands all other objects back to the cache. */
  keepOnly(objects: readonly ShowObject[]): void {
    const kept = new Set(objects.map(({ id }) => id));
    for (const [id, { actor }] of this.#parts) {
      if (kept.has(id)) continue;
      this.#parts.delete(id);
      actor?.dispose();
    }
  }

  #fill({ id }: ShowObject, part: Part, actor: Actor | null): void {
    if (this.#parts.get(id) === part) part.actor = actor;
    else actor?.dispose();
  }

  #stopUndrawn(): void {
    const drawn = this.#justDrawn ?? new Set();
    for (const playback of this.#playing) if (!drawn.has(playback)) playback.leave();
    [this.#playing, this.#justDrawn] = [drawn, null];
  }

  async #loadBody(object: ShowObject, detail: Detail): Promise<Body> {
    switch (object.kind) {
      case 'background':
        return loadBackgroundBody(object, detail, this.workshop);
      case 'picture':
        return loadPictureBody(object, () => `${this.#id} ${seatOf(this.#show, object)}`, detail, this.workshop);
      case 'text':
        return loadTextBody(object, await this.#typeset(object), detail, this.workshop);
      case 'model':
        return loadModelBody(object, detail, this.workshop);
    }
  }

  async #loadActor(object: ShowObject, detail: Detail): Promise<Actor | null> {
    const { workshop } = this;
    const { placement } = object;
    try {
      const [body, path, material] = await Promise.all([
        this.#loadBody(object, detail),
        placement.path && loadPath(placement.path.file, workshop),
        placement.material && loadMaterial(placement.material, workshop),
      ]);
      const effects = { motion: motionOf(object, body, path, workshop.slide), tint: tintOf(placement, material) };
      return new Actor(object, body, effects, detail);
    } catch (error) {
      const file = mainFileOf(object);
      const message = `Cannot show ${file?.name ?? `this ${object.kind}`}`;
      const advice = 'Check that the file is whole, and opens in another program.';
      workshop.report(problemOf(error, { code: 'object-unreadable', message, advice }), file?.at ?? object.at);
      return null;
    }
  }
}
