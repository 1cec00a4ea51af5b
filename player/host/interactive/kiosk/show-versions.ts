import { join } from 'node:path';
import { type OpenOptions, type OpenShow, openShow } from '../../show/open-show.ts';
import { ShowWatcher } from '../../show/watch/show-watcher.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { withoutScanNames } from '../../util/scan-names.ts';
import type { Clock } from '../../util/time/clock.ts';
import { CachedFileAccess } from './cached-file-access.ts';
import { FileCopies, hashedName } from './file-copies.ts';
import { faultsOf, type ShowVersion } from './version-faults.ts';

const QUIET_SECONDS = 1;
const POLL_SECONDS = 10;
const REMOTE_POLL_SECONDS = 60;

export interface ShowVersionsOptions extends OpenOptions {
  readonly clock: Clock;
  /** Each show's copies go in a subfolder of this folder. */
  readonly copiesFolder: string;
  log(text: string): void;
}

interface CheckedVersion {
  readonly version: ShowVersion;
  readonly faults: Promise<readonly string[]>;
}

/**
 * Follows one show of a kiosk while its files are replaced. It holds the version that is playing, and a newer one once
 * that is known to be complete.
 */
export class ShowVersions {
  readonly #location: string;
  readonly #options: ShowVersionsOptions;
  readonly #copies: FileCopies;
  readonly #watcher: ShowWatcher;
  #playing: CheckedVersion | null = null;
  #ready: CheckedVersion | null = null;
  /** The previous version's files are kept, because the page shows it until the next version has loaded. */
  #previous: CheckedVersion | null = null;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(location: string, options: ShowVersionsOptions) {
    const { clock, copiesFolder, log } = options;
    this.#location = location;
    this.#options = options;
    this.#copies = new FileCopies(join(copiesFolder, hashedName(location)), (text) =>
      log(withoutScanNames(text, this.#playing?.version.show)),
    );
    const pollSeconds = isAddress(location) ? REMOTE_POLL_SECONDS : POLL_SECONDS;
    const onChange = (): void => {
      this.#queue = this.#queue.then(() => this.#checkNewVersion());
    };
    this.#watcher = new ShowWatcher(location, onChange, { quietSeconds: QUIET_SECONDS, pollSeconds, clock });
  }

  get #nameInLog(): string {
    const version = this.#playing?.version;
    return version?.isLoneScan ? version.show.file : this.#location;
  }

  get hasNewer(): boolean {
    return this.#ready !== null;
  }

  /**
   * Returns the newest complete version, which plays from now on. The first version is accepted even with faults,
   * because there is no other.
   */
  async takeNewest(): Promise<OpenShow> {
    if (this.#ready) {
      [this.#previous, this.#playing, this.#ready] = [this.#playing, this.#ready, null];
      this.#options.log(`Playing the new version of ${this.#nameInLog}`);
    }
    if (!this.#playing) {
      const version = await this.#read();
      this.#playing = { version, faults: faultsOf(version) };
      this.#queue = this.#playing.faults.then(() => this.#prune());
    }
    return this.#playing.version;
  }

  /** Resolves when no more copies are being made. */
  async close(): Promise<void> {
    this.#watcher.close();
    await this.#queue;
  }

  async #read(): Promise<ShowVersion> {
    const opened = await openShow(this.#location, this.#options);
    await this.#watcher.follow(opened);
    const fileAccess = new CachedFileAccess(opened.show, opened.fileAccess.search, (file, names) => {
      if (names.length > 1) this.#watcher.include(file.location);
      return this.#copies.copyOf(file);
    });
    return { ...opened, fileAccess };
  }

  async #checkNewVersion(): Promise<void> {
    const { log } = this.#options;
    const playing = this.#playing;
    if (!playing) return;
    try {
      const version = await this.#read();
      const [faults, old] = [await faultsOf(version, playing.version), await playing.faults];
      // A show that has always lacked a file must still be able to change.
      const newFaults = faults.filter((fault) => !old.includes(fault));
      if (newFaults.length > 0) throw new Error(withoutScanNames(newFaults.join('; '), version.show));
      this.#ready = { version, faults: Promise.resolve(faults) };
      log(`A new version of ${this.#nameInLog} is ready`);
    } catch (error) {
      log(`The new version of ${this.#nameInLog} is not taken: ${causeOf(error)}`);
    }
    await this.#prune();
  }

  #prune(): Promise<void> {
    return this.#copies.prune(() =>
      [this.#previous, this.#playing, this.#ready].flatMap((each) =>
        [...(each?.version.fileAccess.copies.keys() ?? [])].map(({ source }) => source),
      ),
    );
  }
}
