/** Something that the cache can hold. `bytes` is an estimate of the memory that it takes. */
export interface Resource {
  readonly bytes: number;
  dispose(): void;
}

/** A lease keeps its resource in the cache until it is released. */
export interface Lease<Value> {
  readonly value: Value;
  release(): void;
}

interface Entry {
  readonly loading: Promise<Resource>;
  resource: Resource | null;
  users: number;
  /** This is false for a resource that is freed as soon as nothing uses it. */
  keep: boolean;
}

/**
 * The cache owns every texture, mesh and movie of a stage. Objects lease what they show. A resource that nobody leases
 * is kept for later use, until the total goes over the budget; then those unused for longest are freed first.
 */
export class Cache {
  readonly #budgetBytes: number;
  /** The entries are kept in order of their last use, the oldest first. */
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;
  #leasedBytes = 0;

  constructor(budgetBytes: number) {
    this.#budgetBytes = budgetBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Whether the leased resources are still under the budget, so that more may be loaded ahead. */
  get hasRoom(): boolean {
    return this.#leasedBytes < this.#budgetBytes;
  }

  /**
   * Leases the resource with this key, and loads it if it is not there. A key must always name the same type of
   * resource. A load that fails is not remembered.
   */
  async lease<Value extends Resource>(key: string, load: () => Promise<Value>, keep = true): Promise<Lease<Value>> {
    const entry = this.#entries.get(key) ?? this.#begin(key, load, keep);
    if (entry.users++ === 0) this.#leasedBytes += entry.resource?.bytes ?? 0;
    const value = (await entry.loading) as Value;
    let released = false;
    const release = (): void => {
      if (!released) this.#release(key, entry);
      released = true;
    };
    return { value, release };
  }

  /** Frees every unused resource now, and each of the others when it is released. */
  clear(): void {
    for (const [key, entry] of this.#entries) {
      entry.keep = false;
      if (entry.users === 0) this.#free(key, entry);
    }
    this.#entries.clear();
  }

  #begin(key: string, load: () => Promise<Resource>, keep: boolean): Entry {
    const loading = load().then(
      (resource) => {
        entry.resource = resource;
        this.#bytes += resource.bytes;
        this.#leasedBytes += resource.bytes;
        this.#trim();
        return resource;
      },
      (error: unknown) => {
        this.#forget(key, entry);
        throw error;
      },
    );
    const entry: Entry = { loading, resource: null, users: 0, keep };
    this.#entries.set(key, entry);
    return entry;
  }

  #release(key: string, entry: Entry): void {
    if (--entry.users > 0) return;
    this.#leasedBytes -= entry.resource?.bytes ?? 0;
    if (entry.keep) {
      this.#entries.delete(key);
      this.#entries.set(key, entry);
      this.#trim();
    } else this.#free(key, entry);
  }

  #trim(): void {
    for (const [key, entry] of this.#entries) {
      if (this.#bytes <= this.#budgetBytes) return;
      if (entry.users === 0) this.#free(key, entry);
    }
  }

  #forget(key: string, entry: Entry): void {
    if (this.#entries.get(key) === entry) this.#entries.delete(key);
  }

  #free(key: string, entry: Entry): void {
    this.#forget(key, entry);
    this.#bytes -= entry.resource?.bytes ?? 0;
    entry.resource?.dispose();
  }
}
