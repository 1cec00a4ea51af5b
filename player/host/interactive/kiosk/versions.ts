import { join } from 'node:path';
import { isAddress } from '../../show/files/location.ts';
import { type OpenOptions, type OpenShow, openShow } from '../../show/open-show.ts';
import { ShowWatcher } from '../../show/watch/show-watcher.ts';
import type { Clock } from '../../util/clock.ts';
import { causeOf } from '../../util/problems.ts';
import { CachedFileAccess } from './cached-file-access.ts';
import { Copies, nameFor } from './copies.ts';
import { faultsOf, type Version } from './faults.ts';

const QUIET_SECONDS = 1;
const POLL_SECONDS = 10;
const REMOTE_POLL_SECONDS = 60;

export interface VersionsOptions extends OpenOptions {
  readonly clock: Clock;
  /** Each show's copies go in a subfolder of this folder. */
  readonly copiesFolder: string;
  log(text: string): void;
}

interface Checked {
  readonly version: Version;
  readonly faults: Promise<readonly string[]>;
}

/**
 * Follows one show of a kiosk while its files are replaced. It holds the version that is playing, and a newer one once
 * that is known to be complete.
 */
export class Versions {
  readonly #location: string;
  readonly #options: VersionsOptions;
  readonly #copies: Copies;
  readonly #watcher: ShowWatcher;
  #playing: Checked | null = null;
  #ready: Checked | null = null;
  /** The previous version's files are kept, because the page shows it until the next version has loaded. */
  #retired: Checked | null = null;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(location: string, options: VersionsOptions) {
    const { clock, copiesFolder, log } = options;
    this.#location = location;
    this.#options = options;
    this.#copies = new Copies(join(copiesFolder, nameFor(location)), log);
    const pollSeconds = isAddress(location) ? REMOTE_POLL_SECONDS : POLL_SECONDS;
    const onChange = (): void => {
      this.#turn = this.#turn.then(() => this.#consider());
    };
    this.#watcher = new ShowWatcher(location, onChange, { quietSeconds: QUIET_SECONDS, pollSeconds, clock });
  }

  get hasNewer(): boolean {
    return this.#ready !== null;
  }

  /**
   * Returns the newest complete version, which plays from now on. The first version is accepted even with faults,
   * because there is no other.
   */
  async take(): Promise<OpenShow> {
    if (this.#ready) {
      [this.#retired, this.#playing, this.#ready] = [this.#playing, this.#ready, null];
      this.#options.log(`Playing the new version of ${this.#location}`);
    }
    if (!this.#playing) {
      const version = await this.#read();
      this.#playing = { version, faults: faultsOf(version) };
      this.#turn = this.#playing.faults.then(() => this.#prune());
    }
    return this.#playing.version;
  }

  /** Resolves when no more copies are being made. */
  async close(): Promise<void> {
    this.#watcher.close();
    await this.#turn;
  }

  async #read(): Promise<Version> {
    const opened = await openShow(this.#location, this.#options);
    await this.#watcher.follow(opened);
    const fileAccess = new CachedFileAccess(opened.show, opened.fileAccess.search, (file, names) => {
      if (names.length > 1) this.#watcher.include(file.location);
      return this.#copies.keep(file);
    });
    return { ...opened, fileAccess };
  }

  async #consider(): Promise<void> {
    const { log } = this.#options;
    const playing = this.#playing;
    if (!playing) return;
    try {
      const version = await this.#read();
      const [faults, old] = [await faultsOf(version, playing.version), await playing.faults];
      // A show that has always lacked a file must still be able to change.
      const fresh = faults.filter((fault) => !old.includes(fault));
      if (fresh.length > 0) throw new Error(fresh.join('; '));
      this.#ready = { version, faults: Promise.resolve(faults) };
      log(`A new version of ${this.#location} is ready`);
    } catch (error) {
      log(`The new version of ${this.#location} is not taken: ${causeOf(error)}`);
    }
    await this.#prune();
  }

  #prune(): Promise<void> {
    return this.#copies.prune(() =>
      [this.#retired, this.#playing, this.#ready].flatMap((each) =>
        [...(each?.version.fileAccess.kept.keys() ?? [])].map(({ source }) => source),
      ),
    );
  }
}
