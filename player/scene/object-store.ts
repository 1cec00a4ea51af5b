import { problemOf } from '../../schema/diagnostics/diagnostic.ts';
import { mainFileOf } from '../../schema/show/items.ts';
import type { ItemId, ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { motionOf } from './motion.ts';
import type { Detail, LoadContext, ObjectContent, ObjectLoader, ObjectLoaders } from './object-content.ts';
import { SceneObject } from './scene-object.ts';
import { tintOf } from './tint.ts';
import { loadMaterial, loadPath } from './tracks.ts';

interface Entry {
  readonly loading: Promise<void>;
  /** This is undefined while the object loads, and null if it could not be loaded. */
  sceneObject?: SceneObject | null;
  retrying?: Promise<void>;
  /** This is the fraction that the loader has reported as done. */
  progress?: number;
}

const RETRY_SECONDS = 3;

const isRemote = (name: string): boolean => /^https?:/i.test(name);

/**
 * Loads the objects of one show, and holds them until `keepOnly` lets them go. The stage draws from it, and the player
 * asks it whether a step is ready.
 */
export class ObjectStore {
  readonly context: LoadContext;
  readonly #loaders: ObjectLoaders;
  readonly #entries = new Map<ItemId, Entry>();
  readonly #progressListeners = new Set<() => void>();
  #playing = new Set<Pick<ObjectContent, 'leave'>>();
  /** The movies and volumes that have been drawn in the current task of the event loop. A task may draw several frames. */
  #justDrawn: Set<Pick<ObjectContent, 'leave'>> | null = null;

  constructor(loaders: ObjectLoaders, context: LoadContext) {
    this.context = context;
    this.#loaders = loaders;
  }

  /** Returns the loaded object, or null if it is still loading or has failed. */
  get({ id }: ShowObject): SceneObject | null {
    return this.#entries.get(id)?.sceneObject ?? null;
  }

  /** Whether the object has finished loading, successfully or not. */
  isReady({ id }: ShowObject): boolean {
    return this.#entries.get(id)?.sceneObject !== undefined;
  }

  /**
   * Loads the object once, for a slide of `pixels`. It never rejects: an object that fails is reported and left out.
   */
  load(object: ShowObject, pixels: Size): Promise<void> {
    const known = this.#entries.get(object.id);
    if (known) return known.loading;
    const entry: Entry = {
      loading: this.#loadSceneObject(object, { pixels, zoom: 1 }).then((sceneObject) =>
        this.#fill(object, entry, sceneObject),
      ),
    };
    this.#entries.set(object.id, entry);
    return entry.loading;
  }

  /** Loads the objects as `load` does. `onProgress` gets the fraction of the work that is done. */
  async loadAll(objects: readonly ShowObject[], pixels: Size, onProgress: (share: number) => void): Promise<void> {
    const loaded = new Set<ShowObject>();
    const doneOf = (object: ShowObject): number =>
      loaded.has(object) ? 1 : (this.#entries.get(object.id)?.progress ?? 0);
    const report = (): void => onProgress(objects.reduce((sum, object) => sum + doneOf(object), 0) / objects.length);
    this.#progressListeners.add(report);
    await Promise.all(
      objects.map(async (object) => {
        await this.load(object, pixels);
        loaded.add(object);
        report();
      }),
    );
    this.#progressListeners.delete(report);
  }

  /** This is `LoadContext.onProgress`. */
  noteProgress(fraction: number, { id }: ShowObject): void {
    const entry = this.#entries.get(id);
    if (entry) entry.progress = fraction;
    for (const report of this.#progressListeners) report();
  }

  /**
   * Loads a failed stream or network file again after a pause, as it may be there by then. Returns null for any other
   * object.
   */
  retry(object: ShowObject, pixels: Size): Promise<void> | null {
    const entry = this.#entries.get(object.id);
    const name = mainFileOf(object)?.name;
    if (
      entry?.sceneObject !== null ||
      !name ||
      !(/\.m3u8$/i.test(name) || [name, this.context.show.file].some(isRemote))
    )
      return null;
    entry.retrying ??= new Promise((resolve) => setTimeout(resolve, RETRY_SECONDS * 1000)).then(async () => {
      if (this.#entries.get(object.id) === entry)
        this.#fill(object, entry, await this.#loadSceneObject(object, { pixels, zoom: 1 }));
      entry.retrying = undefined;
    });
    return entry.retrying;
  }

  /** Records what was drawn. At the end of this task, any movie or volume that showed and was not drawn is told to leave. */
  noteDrawn(sceneObjects: readonly SceneObject[]): void {
    if (!this.#justDrawn) queueMicrotask(() => this.#stopUndrawn());
    this.#justDrawn ??= new Set();
    for (const { content } of sceneObjects)
      if (content.playback ?? content.leave) this.#justDrawn.add(content.playback ?? content);
  }

  /** Disposes of every object except these, which hands their resources back to the cache. */
  keepOnly(objects: readonly ShowObject[]): void {
    const kept = new Set(objects.map(({ id }) => id));
    for (const [id, { sceneObject }] of this.#entries) {
      if (kept.has(id)) continue;
      this.#entries.delete(id);
      sceneObject?.dispose();
    }
  }

  /** Stores a loaded object, unless `keepOnly` dropped its entry while it was loading. */
  #fill({ id }: ShowObject, entry: Entry, sceneObject: SceneObject | null): void {
    if (this.#entries.get(id) === entry) entry.sceneObject = sceneObject;
    else sceneObject?.dispose();
  }

  #stopUndrawn(): void {
    const drawn = this.#justDrawn ?? new Set();
    for (const shown of this.#playing) if (!drawn.has(shown)) shown.leave?.();
    [this.#playing, this.#justDrawn] = [drawn, null];
  }

  async #loadSceneObject(object: ShowObject, detail: Detail): Promise<SceneObject | null> {
    const { context } = this;
    const { placement } = object;
    const loader: ObjectLoader<ShowObject> = this.#loaders[object.kind];
    const { shape } = loader;
    try {
      const [content, path, material] = await Promise.all([
        loader.load(object, detail, context),
        placement.path && loadPath(placement.path.file, context),
        placement.material && loadMaterial(placement.material, context),
      ]);
      const effects = {
        motion: motionOf(placement, shape, content, path, context.slide),
        tint: tintOf(placement, material),
      };
      return new SceneObject(object, shape, content, effects, detail);
    } catch (error) {
      const file = mainFileOf(object);
      // The name of a volume's file may be a patient's.
      const message = `Cannot show ${(object.kind !== 'volume' && file?.name) || `this ${object.kind}`}`;
      const advice = 'Check that the file is whole, and opens in another program.';
      context.report(problemOf(error, { code: 'object-unreadable', message, advice }), file?.at ?? object.at);
      return null;
    }
  }
}
