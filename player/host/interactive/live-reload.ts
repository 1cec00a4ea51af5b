import { isMarkdownFile } from '../../../schema/common/file-types.ts';
import { REPAIR_CODES } from '../../../schema/diagnostics/codes.ts';
import type { Diagnostic } from '../../../schema/diagnostics/diagnostic.ts';
import { MAX_SHOW_BYTES } from '../../../schema/diagnostics/limits.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import type { SaveReport } from '../../protocol/interactive.ts';
import { readWhole } from '../show/files/read.ts';
import type { Host } from '../show/host.ts';
import type { OpenShow } from '../show/open-show.ts';
import { ShowWatcher } from '../show/watch/show-watcher.ts';
import { isAddress } from '../util/location.ts';
import { UnreadableShowError } from '../util/problems.ts';
import { withScanNamesStarred } from '../util/scan-names.ts';

/** The watcher waits this long twice: before it looks at a change, and again to see that the change is over. */
const QUIET_SECONDS = 0.025;
const MAX_FINDINGS = 3;

/**
 * Returns the errors and warnings that a save has added, because old shows have faults that nobody means to fix.
 * Diagnostics are compared by their messages, since editing moves their lines.
 */
function addedDiagnostics(after: readonly Diagnostic[], before: readonly Diagnostic[]): Diagnostic[] {
  const known = before.map(({ message }) => message);
  return after.filter(({ message, severity }) => {
    const index = known.indexOf(message);
    if (index >= 0) known.splice(index, 1);
    return index < 0 && severity !== 'note';
  });
}

function diagnosticsOf({ problems }: OpenShow): Diagnostic[] {
  return problems.filter((problem) => 'file' in problem);
}

/** Reads the open show again whenever it, or a file that it uses, is saved. `InteractiveHost` owns it. */
export class LiveReload {
  readonly #host: Host;
  #watching: { readonly location: string; readonly watcher: ShowWatcher } | null = null;
  #playing: OpenShow | null = null;
  #saves = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  follow(opened: OpenShow, location: string): void {
    if (this.#watching?.location !== location) this.close();
    if (isAddress(opened.resolvedLocation)) return;
    const options = { quietSeconds: QUIET_SECONDS };
    this.#watching ??= { location, watcher: new ShowWatcher(location, () => void this.#reload(), options) };
    this.#playing = opened;
    void this.#watching.watcher.follow({ show: opened.show, fileAccess: opened.fileAccess });
  }

  include(location: string): void {
    this.#watching?.watcher.include(location);
  }

  close(): void {
    this.#watching?.watcher.close();
    [this.#watching, this.#playing] = [null, null];
  }

  async #reload(): Promise<void> {
    const playing = this.#playing;
    if (!playing) return;
    let added: readonly Diagnostic[] = [];
    let broken = false;
    const save = ++this.#saves;
    try {
      const { show } = await this.#host.reload(undefined, (opened) => {
        added = addedDiagnostics(diagnosticsOf(opened), diagnosticsOf(playing));
        // The reader would repair a half-typed tag, but not into what its author means, so the old version stays.
        const repairs = added.filter(({ code }) => code in REPAIR_CODES);
        if (repairs.length > 0) throw new UnreadableShowError(repairs);
      });
      if (show.items.some(({ kind }) => kind === 'rich-text' || kind === 'graph')) {
        added = [...added, ...(await (await import('../check/text/pieces.ts')).checkPieces(show, playing.show))];
      }
    } catch (error) {
      if (!(error instanceof UnreadableShowError)) throw error;
      [added, broken] = [error.diagnostics, true];
    }
    const findings = await withExcerpts(added, playing);
    // A graph may take so long that a later save has been reported first.
    if (save === this.#saves) this.#host.send({ type: 'saved', report: { broken, count: added.length, findings } });
  }
}

async function withExcerpts(
  diagnostics: readonly Diagnostic[],
  { show, resolvedLocation }: OpenShow,
): Promise<SaveReport['findings']> {
  if (diagnostics.length === 0) return [];
  const [{ excerptOf }, { SourceIndex }] = await Promise.all([
    import('../check/excerpt.ts'),
    import('../check/source-index.ts'),
  ]);
  const quote = async (diagnostic: Diagnostic): Promise<SaveReport['findings'][number]> => {
    const isElsewhere = diagnostic.file !== show.file;
    const file = await readWhole(isElsewhere ? diagnostic.file : resolvedLocation, MAX_SHOW_BYTES).catch(() => null);
    const source = new SourceIndex(file ? decodeText(file.bytes) : '', isMarkdownFile(diagnostic.file));
    const text = withScanNamesStarred(source.lines[diagnostic.line - 1] ?? '', show);
    const excerpt = text.trim() ? excerptOf(text, { ...diagnostic, length: source.lengthAt(diagnostic) }) : [];
    return { diagnostic, excerpt, ...(isElsewhere && { isElsewhere }) };
  };
  return Promise.all(diagnostics.slice(0, MAX_FINDINGS).map(quote));
}
