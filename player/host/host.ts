import { EventEmitter, once } from 'node:events';
import type { Diagnostic, Problem } from '../../schema/diagnostic.ts';
import type { Session } from '../contract.ts';
import { ServedFiles } from './files/served-files.ts';
import { formatProblem, printProblem, UnreadableShowError } from './messages.ts';
import type { OpenOptions } from './open-show.ts';
import { PAGE_FOLDER } from './package-files.ts';
import { type Server, startServer } from './server/server.ts';
import { Sockets } from './server/sockets.ts';

export interface HostOptions extends OpenOptions {
  /** Hears each problem once for each reading of the show. By default they go to standard error. */
  readonly onProblem?: (problem: Problem | Diagnostic) => void;
  /** The page asks to quit. */
  readonly onQuit?: () => void;
  /** The page asks for, or to leave, the full screen. False when the owner has no window to do it with. */
  readonly onToggleFullScreen?: () => boolean | Promise<boolean>;
  readonly pageFolder?: string;
}

const MAX_REMEMBERED_PROBLEMS = 10_000;

/** Serves the page and one show at a time. It knows nothing of windows or of the command line. */
export class Host {
  readonly #options: HostOptions;
  readonly #files = new ServedFiles();
  readonly #sockets: Sockets;
  readonly #readings = new EventEmitter().setMaxListeners(0);
  readonly #reported = new Set<string>();
  #server!: Server;
  #current: { readonly location: string; readonly session: Session } | null = null;
  /** Readings take turns, so that the last one asked for is the one that stays. */
  #turn: Promise<unknown> = Promise.resolve();

  /** Listens at once, so that a window can be opening while the show is read. Pages wait for the first `open`. */
  static async start(options: HostOptions = {}): Promise<Host> {
    const host = new Host(options);
    const pageFolder = options.pageFolder ?? PAGE_FOLDER;
    host.#server = await startServer({ pageFolder, files: host.#files, sockets: host.#sockets });
    return host;
  }

  private constructor(options: HostOptions) {
    this.#options = options;
    this.#sockets = new Sockets({
      session: () => this.session(),
      reload: () => this.reload().then(() => null),
      find: ({ name, beside }) => this.#files.find(name, beside),
      movie: ({ url }) => {
        const { place, type } = this.#files.granted(url);
        const picture = !type.contentType.startsWith('audio/');
        return { file: { url, path: place }, picture, alpha: false, framesPerSecond: null, seconds: null };
      },
      frames: ({ name }) => this.#files.frames(name),
      report: (diagnostic) => {
        this.#report(diagnostic);
        return null;
      },
      toggleFullScreen: () => options.onToggleFullScreen?.() ?? false,
      quit: () => {
        // After the answer has gone.
        setImmediate(() => options.onQuit?.());
        return null;
      },
    });
  }

  /** The page's address, which holds the secret. */
  get url(): string {
    return this.#server.url;
  }

  async session(): Promise<Session> {
    return this.#current?.session ?? (await once(this.#readings, 'session'))[0];
  }

  /** Puts a show in place of the open one. One that cannot be read is reported, rejects, and changes nothing. */
  open(location: string): Promise<Session> {
    return this.#inTurn(() => location);
  }

  async reload(): Promise<Session> {
    await this.session();
    return this.#inTurn(() => this.#current?.location ?? '');
  }

  close(): Promise<void> {
    return this.#server.close();
  }

  #inTurn(location: () => string): Promise<Session> {
    const reading = this.#turn.then(() => this.#read(location()));
    this.#turn = reading.catch((error) => {
      if (error instanceof UnreadableShowError) for (const diagnostic of error.diagnostics) this.#report(diagnostic);
    });
    return reading;
  }

  async #read(location: string): Promise<Session> {
    // The reader loads while the browser starts.
    const { openShow } = await import('./open-show.ts');
    this.#reported.clear();
    const { show, settings, reach, cursorPicture, eyePath, problems } = await openShow(location, this.#options);
    this.#files.follow(reach, location === this.#current?.location);
    const session: Session = {
      revision: (this.#current?.session.revision ?? 0) + 1,
      show,
      settings: {
        ...settings,
        cursorPicture: cursorPicture && this.#files.grant(cursorPicture),
        eyePath: eyePath && this.#files.grant(eyePath),
      },
      diagnostics: problems.filter((problem) => 'file' in problem),
    };
    // Pages that wait for the first reading get it as their answer.
    if (this.#current) this.#sockets.broadcast({ type: 'session', session });
    this.#current = { location, session };
    this.#readings.emit('session', session);
    for (const problem of problems) this.#report(problem);
    return session;
  }

  #report(problem: Problem | Diagnostic): void {
    const text = formatProblem(problem);
    if (this.#reported.has(text)) return;
    if (this.#reported.size >= MAX_REMEMBERED_PROBLEMS) this.#reported.clear();
    this.#reported.add(text);
    (this.#options.onProblem ?? printProblem)(problem);
  }
}
