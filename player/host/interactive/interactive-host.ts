import { type Problem, problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import { titleOf } from '../../../schema/show/title.ts';
import type { HandlersOf } from '../../protocol/requests.ts';
import type { Host } from '../show/host.ts';
import type { OpenShow } from '../show/open-show.ts';
import { userFolders } from '../util/user-folders.ts';
import type { LiveReload } from './live-reload.ts';
import type { NetworkOptions } from './network/network.ts';
import { startHostWithNetwork } from './network/start-host.ts';
import { RecentShows } from './recent-shows.ts';

export interface InteractiveOptions extends NetworkOptions {
  /** If this is false, the show is not reloaded when it is saved. */
  readonly watch?: boolean;
  /** Shows the system's dialog for a file or a folder. Resolves with null if the user cancels. */
  readonly chooseFile?: (kind: 'file' | 'folder') => Promise<string | null>;
  /** The page has opened the presenter's window, which the shell may now move to a free screen. */
  readonly onPresenter?: () => void;
  /** The user has opened the show at that path or address. */
  readonly onOpened?: (resolvedLocation: string) => void;
}

const MAX_THUMBNAIL_LENGTH = 200_000;

/**
 * Adds to a `Host` what a person at the player needs, in either shell: the start screen, recent shows, live reload and
 * the editor.
 */
export class InteractiveHost {
  readonly recent: RecentShows;
  readonly #options: InteractiveOptions;
  #host!: Host;
  #hasStartScreen: boolean;
  #liveReload: Promise<LiveReload> | null = null;
  #openProblem: Problem | null = null;
  #thumbnailRevision = 0;
  #isLoneScan = false;

  static async start(options: InteractiveOptions = {}): Promise<InteractiveHost> {
    const interactive = new InteractiveHost(options);
    const { host } = await startHostWithNetwork({
      ...options,
      interactiveHandlers: interactive.#handlers(),
      onQuit: () =>
        interactive.#hasStartScreen && interactive.host.currentShow
          ? void interactive.showStartScreen()
          : options.onQuit?.(),
      onRead: (opened, location) => interactive.#follow(opened, location),
      onFoundBeside: ({ location }) => void interactive.#liveReload?.then((live) => live.include(location)),
      onPosition(position) {
        const { step, shown, revision } = position;
        if (shown && step.slide === 0 && interactive.#thumbnailRevision !== revision) {
          interactive.#thumbnailRevision = revision;
          interactive.host.send({ type: 'wants-thumbnail', revision });
        }
        options.onPosition?.(position);
      },
    });
    interactive.#host = host;
    return interactive;
  }

  private constructor(options: InteractiveOptions) {
    this.#options = options;
    this.#hasStartScreen = options.hasStartScreen ?? false;
    this.recent = new RecentShows(userFolders(options.environment).state);
  }

  get host(): Host {
    return this.#host;
  }

  /** This is the address that a window should load if it opens now. */
  get url(): string {
    return this.#hasStartScreen && !this.#host.currentShow ? `${this.#host.url}start.html` : this.#host.url;
  }

  /** Opens a show and adds it to the recent ones, unless it is a lone scan. Rejects as `Host.open` does. */
  async open(location: string): Promise<void> {
    const { show } = await this.#host.open(location);
    const resolvedLocation = this.#host.currentShow?.resolvedLocation ?? location;
    this.#openProblem = null;
    this.#host.send({ type: 'page', page: 'show' });
    // The start screen is often on a projector, and a scan's path may hold a patient's name.
    if (this.#isLoneScan) return;
    void this.recent
      .add(resolvedLocation, titleOf({ name: show.name, file: resolvedLocation }))
      .then(() => this.#options.onOpened?.(resolvedLocation));
  }

  /** Opens a file from a menu, a drop or the file manager. A problem is shown in the window instead of being thrown. */
  async openOrReport(location: string): Promise<void> {
    try {
      await this.open(location);
    } catch (error) {
      const problem = problemOf(error, { code: 'show-unreadable', message: `Cannot open ${location}`, advice: '' });
      this.#host.send({ type: 'not-opened', problem });
      if (this.#host.currentShow) return;
      this.#openProblem = problem;
      await this.showStartScreen();
    }
  }

  /** Lets the user choose a file or a scan's folder, and opens it. Returns false if the shell has no file dialog. */
  async choose(kind: 'file' | 'folder' = 'file'): Promise<boolean> {
    const { chooseFile } = this.#options;
    const location = await chooseFile?.(kind);
    if (location) await this.openOrReport(location);
    return chooseFile !== undefined;
  }

  async showStartScreen(): Promise<void> {
    this.#hasStartScreen = true;
    (await this.#liveReload)?.close();
    await this.#host.closeShow();
    this.#host.send({ type: 'page', page: 'start' });
  }

  async close(): Promise<void> {
    (await this.#liveReload)?.close();
    await this.#host.close();
    await this.recent.settled();
  }

  #follow(opened: OpenShow, location: string): void {
    this.#isLoneScan = opened.isLoneScan;
    this.#options.onRead?.(opened, location);
    if (this.#options.watch === false) return;
    this.#liveReload ??= import('./live-reload.ts').then(({ LiveReload }) => new LiveReload(this.#host));
    void this.#liveReload.then((live) => live.follow(opened, location));
  }

  #handlers(): HandlersOf<'interactive'> {
    const requireStartScreen = async (): Promise<void> => {
      if (!this.#hasStartScreen || this.#host.currentShow) throw new Error('only the start screen may look for files');
    };
    return {
      shelf: async () => {
        const { examples } = await import('./examples.ts');
        const [recent, shipped, trouble] = [await this.recent.list(), await examples(), this.#openProblem];
        this.#openProblem = null;
        const own = recent.filter(({ location }) => !shipped.some((example) => example.location === location));
        return { recent: own, examples: shipped, trouble, playing: this.#host.currentShow !== null };
      },
      browse: ({ folder }) => requireStartScreen().then(async () => (await import('./browse.ts')).browse(folder)),
      choose: () => requireStartScreen().then(() => this.choose()),
      open: ({ location }) => requireStartScreen().then(() => this.open(location).then(() => null)),
      thumbnail: async ({ revision, base64 }) => {
        const { currentShow } = this.#host;
        const isJpeg = base64.length <= MAX_THUMBNAIL_LENGTH && /^\/9j\/[\w+/=]+$/.test(base64);
        if (isJpeg && currentShow?.session.revision === revision)
          await this.recent.setThumbnail(currentShow.resolvedLocation, base64);
        return null;
      },
      placePresenter: () => {
        this.#options.onPresenter?.();
        return null;
      },
      edit: async ({ line }) => {
        const { currentShow } = this.#host;
        const { openEditor } = await import('./editor.ts');
        if (currentShow)
          await openEditor(currentShow.resolvedLocation, Math.max(1, line), this.#options.environment ?? process.env);
        return null;
      },
    };
  }
}
