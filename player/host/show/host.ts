import { EventEmitter, once } from 'node:events';
import { type Diagnostic, type Problem, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Displays } from '../../protocol/displays.ts';
import type { HostEvent } from '../../protocol/events.ts';
import type { DeviceInput } from '../../protocol/input.ts';
import type { Ask, HandlersOf, PagePosition } from '../../protocol/requests.ts';
import type { RemoteAddress, RunAnswer, Session, Start } from '../../protocol/session.ts';
import { PAGE_FOLDER } from '../util/package-files.ts';
import { formatProblem, printProblem, UnreadableShowError } from '../util/problems.ts';
import { problemWithoutScanNames } from '../util/scan-names.ts';
import type { AccessibleFile } from './files/file-access.ts';
import { ServedFiles } from './files/served-files.ts';
import type { HostOptions } from './host-options.ts';
import { kioskHandlers } from './kiosk-requests.ts';
import { createWorkLog } from './media/work-log.ts';
import type { OpenShow } from './open-show.ts';
import { CommandRequests } from './requests/commands.ts';
import { MovieRequests } from './requests/movies.ts';
import { Recordings } from './requests/recordings.ts';
import { Screenshots } from './requests/screenshots.ts';
import { VolumeRequests } from './requests/volumes.ts';
import { type Server, startServer } from './server/server.ts';
import { Sockets } from './server/sockets.ts';
import { applyDisplays } from './settings/apply-displays.ts';
import { Sharing } from './sharing.ts';
import { type CurrentShow, type Destination, destinationOfBack, destinationOfButton, visitOf } from './visits.ts';

const MAX_REMEMBERED_PROBLEMS = 10_000;

/** The host emits these for code in its own process, such as the network. Pages get a `HostEvent` instead. */
interface LocalEvents {
  session: [Session];
  position: [];
  /** Something has gone wrong, and the text says what. The health report quotes the latest. */
  trouble: [string];
  signal: [DeviceInput];
  picture: [Ask<'picture'>];
}

/**
 * The host serves the page, holds one open show at a time and answers the page's requests. The interactive player, the
 * kiosk and the exports each start one. It knows nothing of windows, the network or the command line.
 */
export class Host {
  readonly sharing = new Sharing((event) => this.send(event));
  readonly events = new EventEmitter<LocalEvents>().setMaxListeners(0);
  /** The next reading of the show uses these displays. A follower may get them from its leader. */
  displays: Displays | undefined;
  /** The network sets this when it offers the phone page. */
  remoteAddress: RemoteAddress | null = null;
  readonly #options: HostOptions;
  readonly #files: ServedFiles;
  readonly #sockets: Sockets;
  readonly #movies: MovieRequests;
  readonly #commands: CommandRequests;
  readonly #reported = new Set<string>();
  readonly #beforeClose: (() => Promise<void>)[] = [];
  #server!: Server;
  #current: CurrentShow | null = null;
  #revision = 0;
  #position: PagePosition | null = null;
  /** Readings wait for one another on this promise, so that the last one to be requested is the one that stays. */
  #queue: Promise<unknown> = Promise.resolve();

  /** Starts listening at once, so that a window can open while the show is read. Pages wait for the first `open`. */
  static async start(options: HostOptions = {}): Promise<Host> {
    const host = new Host(options);
    const pageFolder = options.pageFolder ?? PAGE_FOLDER;
    host.#server = await startServer({ pageFolder, files: host.#files, sockets: host.#sockets });
    return host;
  }

  private constructor(options: HostOptions) {
    this.#options = options;
    this.displays = options.flags?.displays;
    const { environment = process.env, onWork = createWorkLog() } = options;
    this.#files = new ServedFiles(environment, options.onFoundBeside);
    this.#movies = new MovieRequests({
      files: this.#files,
      environment,
      onWork: (work) => {
        onWork(work);
        this.send({ type: 'work', work });
      },
      warn: (problem) => this.report(problem),
    });
    this.#commands = new CommandRequests(options, {
      warned: (problem) => this.report(problem),
      failed: (problem) => {
        this.report(problem);
        this.send({ type: 'command-failed', problem });
      },
    });
    this.#sockets = new Sockets({
      handlers: {
        host: this.#handlers(),
        kiosk: kioskHandlers(options.kiosk, (start) => this.reload(start)),
        interactive: options.interactiveHandlers ?? null,
      },
      isKiosk: Boolean(options.flags?.kiosk),
      isFollower: Boolean(options.flags?.network?.follow),
    });
  }

  /** This is the last position that the page reported in the open show. */
  get position(): PagePosition | null {
    return this.#position;
  }

  /** This is false while the page starts or opens a new reading of the show, and after it has gone. */
  get isPlaying(): boolean {
    return (
      this.#sockets.hasPlayingPage &&
      this.#position?.revision === this.#current?.session.revision &&
      this.#position !== null
    );
  }

  get currentShow(): CurrentShow | null {
    return this.#current;
  }

  /** Returns the file that is served at a `url` which a page was given, or null if there is none. */
  fileAt(url: string): AccessibleFile | null {
    return this.#files.at(url);
  }

  /** Sends an event to every open page. */
  send(event: HostEvent): void {
    this.#sockets.broadcast(event);
  }

  /** This is the page's address, which contains the secret. */
  get url(): string {
    return this.#server.url;
  }

  /** Returns the open show's session. If no show is open, it waits for one. */
  async session(): Promise<Session> {
    return this.#current?.session ?? (await once(this.events, 'session'))[0];
  }

  /** Replaces the open show. If the new one cannot be read, the host reports why, rejects and changes nothing. */
  open(location: string): Promise<Session> {
    return this.#enqueue(() => {
      const current = this.#current;
      const isSameShow = current?.location === location && current.menus.length === 0;
      return this.#read(isSameShow ? current : { location, menus: [], step: null });
    });
  }

  /** Reads the open show again. With `start`, pages open it there. `validate` may refuse the reading by throwing. */
  async reload(start?: Start, validate?: (opened: OpenShow) => void): Promise<Session> {
    const before = await this.session();
    return this.#enqueue(async () => (this.#current ? this.#read(this.#current, start, validate) : before));
  }

  /** Closes the show. Pages that ask for a session then wait for the next `open`. */
  closeShow(): Promise<void> {
    return this.#enqueue(async () => {
      [this.#current, this.#position, this.sharing.latest] = [null, null, null];
    });
  }

  /** Opens a show that the open one names, as a button does, and adds the open one to the history of menus. */
  load({ revision, name, from }: Ask<'load'>): Promise<void> {
    return this.#enqueue(async () => {
      const current = this.#current;
      // The request is out of date, as when a button is pressed twice.
      if (current?.session.revision !== revision) return;
      const file = await current.fileAccess.find(name.trim());
      if (file.type.kind !== 'show') {
        throw new ProblemError('not-a-show', `"${name}" is not a show`, 'Name a .p3d, .xml or .md file.');
      }
      await this.#read(destinationOfButton(file, current, from, name));
    });
  }

  /**
   * Returns to the show whose button opened this one, or to the first of all. It resolves to false if there is none.
   */
  back(toFirst = false): Promise<boolean> {
    return this.#enqueue(async () => {
      const destination = this.#current && destinationOfBack(this.#current, toFirst);
      if (destination) await this.#read(destination);
      return destination !== null;
    });
  }

  /** Passes a problem to `onProblem`, unless it has already been reported for this reading of the show. */
  report(given: Problem | Diagnostic): void {
    const problem = problemWithoutScanNames(given, this.#current?.session.show);
    const text = formatProblem(problem);
    if (problem.severity === 'error') this.events.emit('trouble', text);
    if (this.#reported.has(text)) return;
    if (this.#reported.size >= MAX_REMEMBERED_PROBLEMS) this.#reported.clear();
    this.#reported.add(text);
    (this.#options.onProblem ?? printProblem)(problem);
  }

  /** Registers something that is attached to the host, and must be closed before the host is. */
  beforeClose(close: () => Promise<void>): void {
    this.#beforeClose.push(close);
  }

  async close(): Promise<void> {
    for (const close of this.#beforeClose) await close();
    await this.#server.close();
    await this.#movies.close();
  }

  #handlers(): HandlersOf<'host'> {
    const options = this.#options;
    const recordings = new Recordings(options.screenshotFolder ?? '.');
    const screenshots = new Screenshots(options.screenshotFolder ?? '.');
    const volumes = new VolumeRequests(this.#files);
    return {
      ...this.sharing.handlers((revision) => revision === this.#current?.session.revision),
      session: () => this.#sessionForNewPage(),
      position: (position) => this.#onPosition(position),
      reload: () => this.reload().then(() => null),
      find: ({ name, beside }) => this.#files.find(name, beside),
      movie: (ask) => this.#movies.answer(ask),
      frames: ({ name }) => this.#files.frames(name),
      findVolume: (ask) => volumes.find(ask),
      findVolumePart: (ask) => volumes.findPart(ask),
      typeset: async (piece) => (await import('./typeset/typeset.ts')).typeset(piece),
      run: (ask) => this.#run(ask),
      load: (ask) => this.load(ask).then(() => null),
      back: ({ toFirst }) => this.back(toFirst),
      report: (diagnostic) => {
        this.report(diagnostic);
        return null;
      },
      screenshot: async (part) => screenshots.receive((await this.session()).show.file, part),
      record: (part) => recordings.receive(part),
      toggleFullScreen: () => options.onToggleFullScreen?.() ?? false,
      quit: () => {
        // The answer is sent first.
        setImmediate(() => options.onQuit?.());
        return null;
      },
      signal: (input) => {
        this.events.emit('signal', input);
        return null;
      },
      picture: (picture) => {
        this.events.emit('picture', picture);
        return null;
      },
      remote: () => this.remoteAddress,
    };
  }

  /** A page that opens late, or in place of another, joins the show where it stands. */
  async #sessionForNewPage(): Promise<Session> {
    const session = { ...(await this.session()), ...(this.sharing.followed && { followed: true }) };
    if (!this.#position) return session;
    const start = { step: this.#position.step, autoRun: this.#position.autoRun };
    return { ...session, start: this.#options.kiosk?.amend(start) ?? start };
  }

  #onPosition(position: PagePosition): null {
    if (position.revision !== this.#current?.session.revision) return null;
    this.#position = position;
    this.#options.onPosition?.(position);
    this.events.emit('position');
    return null;
  }

  async #run(ask: Ask<'run'>): Promise<RunAnswer> {
    const current = this.#current;
    if (current?.session.revision !== ask.revision) return { outcome: 'stale' };
    const origin = { location: current.resolvedLocation, openedFrom: current.menus[0]?.id ?? null };
    return this.#commands.answer(current.session, origin, ask);
  }

  #enqueue<Result>(read: () => Promise<Result>): Promise<Result> {
    const reading = this.#queue.then(read);
    this.#queue = reading.catch((error) => {
      if (error instanceof UnreadableShowError) for (const diagnostic of error.diagnostics) this.report(diagnostic);
    });
    return reading;
  }

  async #read(destination: Destination, start?: Start, validate?: (opened: OpenShow) => void): Promise<Session> {
    const { location, menus, step } = destination;
    // The reader is imported only now, so that it loads while the browser starts.
    const { openShow } = await import('./open-show.ts');
    this.#reported.clear();
    const opened = await (this.#options.kiosk?.read(location) ?? openShow(location, this.#options));
    validate?.(opened);
    const { show, resolvedLocation, settings, fileAccess, cursorPicture, eyePath, problems } = opened;
    this.#files.setFileAccess(fileAccess, location === this.#current?.location);
    const granted = {
      cursorPicture: cursorPicture && this.#files.grant(cursorPicture),
      eyePath: eyePath && this.#files.grant(eyePath),
    };
    const session: Session = {
      revision: ++this.#revision,
      visit: visitOf(destination, this.#current),
      show,
      settings: applyDisplays({ ...settings, ...granted }, this.displays, this.#options.flags?.slide !== undefined),
      diagnostics: problems.filter((problem) => 'file' in problem),
    };
    // The first reading needs no event, because the waiting pages get it as the answer to `session`.
    if (this.#current) this.send({ type: 'session', session: { ...session, start } });
    if (destination !== this.#current) this.#position = null;
    this.sharing.latest = null;
    this.#current = { location, menus, step, resolvedLocation, fileAccess, session };
    this.events.emit('session', session);
    for (const problem of problems) this.report(problem);
    this.#options.onRead?.(opened, location);
    void this.#sockets.prepare();
    return session;
  }
}
