import { buildShow } from './build/presentation.ts';
import type { Sources } from './build/state.ts';
import { isMarkdownFile } from './common/file-types.ts';
import { type Diagnostic, reasonOf } from './diagnostics/diagnostic.ts';
import { MAX_SHOW_BYTES } from './diagnostics/limits.ts';
import { collectDiagnostics, excerpt, type Report, START, Unreadable } from './diagnostics/report.ts';
import { checkElement } from './language/check.ts';
import { findTag, GRAMMAR } from './language/lookup.ts';
import { presentationOfMarkdown } from './markdown/show.ts';
import type { MarkdownParser } from './objects/object-kind.ts';
import type { Show } from './show/show.ts';
import { decodeText } from './text/decode.ts';
import { SAMPLE_SLIDES } from './theme/sample.ts';
import { parseXml } from './xml/parse.ts';
import type { XmlElement } from './xml/tree.ts';

export interface ReadOptions {
  /** The show's path or address, for diagnostics. If it ends in `.md` or `.markdown`, the show is read as Markdown. */
  readonly file?: string;
  /** The number of pages in each PDF. A `pdf_document` that is not listed here makes one slide. */
  readonly pdfPageCounts?: Sources['pageCounts'];
  /** The files that `Show.includes` lists, by their names there. One that is not given here is left out of the show. */
  readonly includes?: Sources['files'];
}

export interface ReadResult {
  /** The show is null exactly when one of the diagnostics is an error. */
  readonly show: Show | null;
  readonly diagnostics: Diagnostic[];
}

const SNIFFED_CHARACTERS = 4096;
/** About a tenth of random bytes are control characters. */
const BINARY_SHARE = 0.05;
const HOW_MARKDOWN_LOOKS = 'A show in Markdown starts with a heading, such as # Hello, and has --- between its slides.';
const HOW_A_SHOW_LOOKS = 'A show is an XML file with <presentation> around its slides.';

/** Is `readShow` for a caller that supplies the Markdown parser, and so can load it on first use. */
export function readShowWith(parseMarkdown: MarkdownParser, bytes: Uint8Array, options: ReadOptions = {}): ReadResult {
  const { file = 'show.p3d', pdfPageCounts = {}, includes = {} } = options;
  const diagnostics = collectDiagnostics(file);
  const { report } = diagnostics;
  try {
    const show = showOf(textOf(bytes, isMarkdownFile(file)), file, {
      report,
      parseMarkdown,
      pageCounts: pdfPageCounts,
      files: includes,
    });
    return { show, diagnostics: diagnostics.list() };
  } catch (error) {
    const { code, at, message, advice } = error instanceof Unreadable ? error : readerFailure(error);
    // A warning may explain why there are no slides. Beside any other error, warnings would only bury the cause.
    const kept = code === 'no-slides' ? diagnostics : collectDiagnostics(file);
    kept.report(code, at, message, advice);
    return { show: null, diagnostics: kept.list() };
  }
}

function showOf(text: string, file: string, sources: Sources): Show {
  const { report, parseMarkdown } = sources;
  if (isMarkdownFile(file)) return buildShow(presentationOfMarkdown(text, parseMarkdown, report), file, sources);
  const root = rootOf(text, report);
  if (findTag(root.name) === 'presentation')
    return buildShow(checkElement(root, 'presentation', report), file, sources);
  const sample = presentationOfMarkdown(SAMPLE_SLIDES, parseMarkdown, report);
  return buildShow(sample, file, sources, checkElement(root, 'theme', report));
}

function textOf(bytes: Uint8Array, isMarkdown: boolean): string {
  const advice = isMarkdown ? HOW_MARKDOWN_LOOKS : HOW_A_SHOW_LOOKS;
  if (bytes.length > MAX_SHOW_BYTES) {
    const message = `The file is too large for a show: the limit is ${MAX_SHOW_BYTES / 2 ** 20} MB`;
    throw new Unreadable('file-too-large', START, message, 'Check that it is a show; if so, split it into several.');
  }
  const text = decodeText(bytes);
  if (text.trim() === '') throw new Unreadable('empty-file', START, 'The file is empty', advice);
  const head = text.slice(0, SNIFFED_CHARACTERS);
  const oddCount = head.match(/[^\P{Cc}\t\n\f\x80-\x9f]|\ufffd/gu)?.length ?? 0;
  // Markdown has no tag to know it by, and may have a few control characters that were pasted from a terminal.
  if (isMarkdown ? oddCount > head.length * BINARY_SHARE : oddCount > 0 && !/<\?xml|<\s*presentation/i.test(text)) {
    throw new Unreadable('not-text', START, 'The file holds binary data, not text', advice);
  }
  return text;
}

/** Returns the file's `<presentation>`, or else its `<theme>`. */
function rootOf(text: string, report: Report): XmlElement {
  const { children, textAt } = parseXml(text, GRAMMAR, report);
  const [first] = children;
  if (!first) throw new Unreadable('not-xml', textAt ?? START, 'The file is not XML: it has no tags', HOW_A_SHOW_LOOKS);
  const [root] = ['presentation', 'theme'].flatMap((tag) => children.filter(({ name }) => findTag(name) === tag));
  if (!root) {
    const message = `The file is not a show: its root is <${excerpt(first.name)}>, not <presentation>`;
    throw new Unreadable('not-a-show', first.at, message, HOW_A_SHOW_LOOKS);
  }
  const advice = 'Move it inside, or remove it.';
  if (textAt) report('outside-presentation', textAt, `Text outside <${findTag(root.name)}> is left out`, advice);
  for (const { name, at } of children.filter((child) => child !== root)) {
    report(
      'outside-presentation',
      at,
      `<${excerpt(name)}> is outside <${findTag(root.name)}>, and is left out`,
      advice,
    );
  }
  return root;
}

function readerFailure(error: unknown): Unreadable {
  const message = `The reader failed: ${reasonOf(error)}`;
  return new Unreadable(
    'reader-failed',
    START,
    message,
    'This is a fault in p3d-player: please report it with the file.',
  );
}
