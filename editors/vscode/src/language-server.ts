import { EventEmitter, type LogOutputChannel } from 'vscode';
import { CloseAction, ErrorAction, LanguageClient, State } from 'vscode-languageclient/node';
import { PREVIEW_STALE } from '../../../player/host/interactive/lsp/preview/messages.ts';
import { LANGUAGE, SERVED_SCHEMES } from './documents.ts';
import { MarkdownShows } from './markdown-shows.ts';
import { reportProgramProblem, requireProgram, startProgram } from './program.ts';

/** The base class would show up to three messages for one failure, and none of them says what to do. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** Runs `p3d lsp`, from when it is first needed until the extension ends. */
export class LanguageServer {
  readonly markdownShows = new MarkdownShows();
  readonly #stale = new EventEmitter<void>();
  /** This fires when a preview must be drawn again, because a file has changed or another server has started. */
  readonly onPreviewStale = this.#stale.event;
  readonly #log: LogOutputChannel;
  #starting: Promise<LanguageClient | null> | undefined;

  constructor(log: LogOutputChannel) {
    this.#log = log;
  }

  /** Whether something has needed the server, even if it could not be started. */
  get isWanted(): boolean {
    return this.#starting !== undefined;
  }

  /** Resolves to null if the server is not running. The user is told why only once, so a later call is silent. */
  async client(): Promise<LanguageClient | null> {
    this.#starting ??= this.#start();
    const client = await this.#starting;
    return client?.state === State.Stopped ? null : client;
  }

  restart(): Promise<LanguageClient | null> {
    this.#starting = this.stop().then(() => this.#start());
    return this.#starting;
  }

  async stop(): Promise<void> {
    const client = await this.#starting;
    await client?.dispose().catch((error: unknown) => this.#log.warn(String(error)));
  }

  async #start(): Promise<LanguageClient | null> {
    const program = requireProgram();
    if (!program) return null;
    this.#log.info(`Starting ${program} lsp`);
    let hasRun = false;
    const client: LanguageClient = new QuietClient(LANGUAGE, 'P3D', () => startProgram(program, ['lsp']), {
      documentSelector: SERVED_SCHEMES.map((scheme) => ({ language: LANGUAGE, scheme })),
      outputChannel: this.#log,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        // A server that has crashed is started again, but not one that has never worked.
        closed: () => (hasRun ? afterCrash.closed() : { action: CloseAction.DoNotRestart, handled: true }),
      },
    });
    const afterCrash = client.createDefaultErrorHandler();
    client.onNotification(PREVIEW_STALE, () => this.#stale.fire());
    client.onDidChangeState(({ newState }) => {
      const isRunning = newState === State.Running;
      hasRun ||= isRunning;
      this.markdownShows.sendTo(isRunning ? client : null);
      if (isRunning) this.#stale.fire();
    });
    try {
      await client.start();
      return client;
    } catch {
      reportProgramProblem(
        `${program} did not start. It needs Node 20.19 or later on the PATH. The output channel P3D has the details.`,
      );
      return null;
    }
  }
}
