import { REPAIR_CODES } from '../../../../../schema/diagnostics/codes.ts';
import type { Diagnostic } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Session } from '../../../../protocol/session.ts';
import { Host } from '../../../show/host.ts';
import type { OpenShow, Source } from '../../../show/open-show.ts';
import { ShowWatcher } from '../../../show/watch/show-watcher.ts';
import { UnreadableShowError } from '../../../util/problems.ts';

const QUIET_SECONDS = 0.04;

export interface Reading {
  /** This is the last good version of the show, or null if it has never had one. */
  readonly session: Session | null;
  /** This says why the latest text was refused, if it was. */
  readonly fault: UnreadableShowError | null;
}

const repairsIn = (problems: OpenShow['problems']): Diagnostic[] =>
  problems.flatMap((problem) => ('file' in problem && problem.code in REPAIR_CODES ? problem : []));

/**
 * The reader would repair a half-typed tag, but not into what its author means. So a text is refused if it needs more
 * repairs than the last good one, which in an old show may be several.
 */
function refuseNewRepairs({ problems }: OpenShow, before: Session): void {
  const [repairs, known] = [repairsIn(problems), repairsIn(before.diagnostics)];
  if (repairs.length <= known.length) return;
  const added = repairs.filter(({ message }) => !known.some((each) => each.message === message));
  throw new UnreadableShowError(added.length > 0 ? added : repairs);
}

/** Keeps a host open on the text that an editor holds, and watches the files that the text names. `Previewer` uses it. */
export class UnsavedShow {
  /** This counts the changes to the files that the show uses. */
  fileChanges = 0;
  readonly host: Promise<Host>;
  readonly #onFileChange: () => void;
  #source: Source | undefined;
  #watcher: ShowWatcher | undefined;
  #last: (Reading & { readonly location: string; readonly text: string; readonly fileChanges: number }) | undefined;

  constructor(onFileChange: () => void) {
    this.#onFileChange = onFileChange;
    const source = (): Source | undefined => this.#source;
    this.host = Host.start({
      // The host looks this up again for each reading.
      get source() {
        return source();
      },
      // Otherwise every half-typed URL would be fetched.
      offline: true,
      // The page that draws stills never asks to run a command, and nobody could agree to one.
      askTrust: async () => false,
      // The editor gets the problems as diagnostics.
      onProblem: () => {},
      onRead: (opened) => void this.#watcher?.follow(opened),
      onFoundBeside: ({ location }) => this.#watcher?.include(location),
    });
  }

  /** Reads the text, unless neither it nor its files have changed. Calls must not overlap. */
  async read(location: string, text: string): Promise<Reading> {
    const { fileChanges } = this;
    const last = this.#last?.location === location ? this.#last : undefined;
    if (last?.text === text && last.fileChanges === fileChanges) return last;
    if (!last) this.#watch(location);
    const [host, before] = [await this.host, last?.session ?? null];
    this.#source = { bytes: Buffer.from(text), location };
    const opening = before ? host.reload(undefined, (opened) => refuseNewRepairs(opened, before)) : host.open(location);
    const reading = await opening.then(
      (session) => ({ session, fault: null }),
      (error: unknown) => {
        if (error instanceof UnreadableShowError) return { session: before, fault: error };
        throw error;
      },
    );
    this.#last = { ...reading, location, text, fileChanges };
    return reading;
  }

  async close(): Promise<void> {
    this.#watcher?.close();
    await (await this.host).close();
  }

  #watch(location: string): void {
    const onChange = (): void => {
      this.fileChanges++;
      this.#onFileChange();
    };
    this.#watcher?.close();
    this.#last = undefined;
    this.#watcher = new ShowWatcher(location, onChange, { quietSeconds: QUIET_SECONDS });
  }
}
