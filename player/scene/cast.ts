import { problemOf } from '../../schema/diagnostic.ts';
import { mainFileOf } from '../../schema/items.ts';
import type { ItemId, Show, ShowObject } from '../../schema/show.ts';
import { Actor } from './actor.ts';
import type { Body, Detail, Workshop } from './body.ts';
import { loadModelBody } from './model-body.ts';
import { motionOf } from './motion.ts';
import { loadBackgroundBody, loadPictureBody } from './picture/picture-body.ts';
import type { Size } from './space.ts';
import { loadTextBody } from './text/text-body.ts';
import { type Typesetter, typesetterOf } from './text/typesetter.ts';
import { tintOf } from './tint.ts';
import { loadMaterial, loadPath } from './tracks.ts';

interface Part {
  readonly loading: Promise<void>;
  /** Undefined while it loads; null if it could not be loaded. */
  actor?: Actor | null;
}

/** The objects of one show that are loaded or on their way. */
export class Cast {
  readonly workshop: Workshop;
  readonly #typeset: Typesetter;
  readonly #parts = new Map<ItemId, Part>();

  constructor(show: Show, workshop: Workshop) {
    this.workshop = workshop;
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
      loading: this.#loadActor(object, { pixels, zoom: 1 }).then((actor) => {
        if (this.#parts.get(object.id) === part) part.actor = actor;
        else actor?.dispose();
      }),
    };
    this.#parts.set(object.id, part);
    return part.loading;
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

  async #loadBody(object: ShowObject, detail: Detail): Promise<Body> {
    switch (object.kind) {
      case 'background':
        return loadBackgroundBody(object, detail, this.workshop);
      case 'picture':
        return loadPictureBody(object, detail, this.workshop);
      case 'text':
        return loadTextBody(object, await this.#typeset(object), detail, this.workshop);
      case 'model':
        return loadModelBody(object, this.workshop);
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
