import { buildShow, type PageCounts } from './build/presentation.ts';
import { type Diagnostic, reasonOf } from './diagnostics/diagnostic.ts';
import { MAX_SHOW_BYTES } from './diagnostics/limits.ts';
import { collectDiagnostics, excerpt, type Report, START, Unreadable } from './diagnostics/report.ts';
import { checkElement } from './language/check.ts';
import { findTag, GRAMMAR } from './language/lookup.ts';
import type { Show } from './show/show.ts';
import { decodeText } from './text/decode.ts';
import { parseXml } from './xml/parse.ts';
import type { XmlElement } from './xml/tree.ts';

export interface ReadOptions {
  /** The show's path or address, for diagnostics. */
  readonly file?: string;
  /** The number of pages in each PDF. A `pdf_document` that is not listed here makes one slide. */
  readonly pdfPageCounts?: PageCounts;
}

export interface ReadResult {
  /** The show is null exactly when one of the diagnostics is an error. */
  readonly show: Show | null;
  readonly diagnostics: Diagnostic[];
}

const SNIFFED_CHARACTERS = 4096;
const HOW_A_SHOW_LOOKS = 'A show is an XML file with <presentation> around its slides.';

/** Reads a show from the bytes of its file. It never throws. */
export function readShow(bytes: Uint8Array, options: ReadOptions = {}): ReadResult {
  const { file = 'show.p3d', pdfPageCounts = {} } = options;
  const diagnostics = collectDiagnostics(file);
  const { report } = diagnostics;
  try {
    const root = checkElement(presentationOf(textOf(bytes), report), 'presentation', report);
    return { show: buildShow(root, file, pdfPageCounts, report), diagnostics: diagnostics.list() };
  } catch (error) {
    const { code, at, message, advice } = error instanceof Unreadable ? error : readerFailure(error);
    // A warning may explain why there are no slides. Beside any other error, warnings would only bury the cause.
    const kept = code === 'no-slides' ? diagnostics : collectDiagnostics(file);
    kept.report(code, at, message, advice);
    return { show: null, diagnostics: kept.list() };
  }
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_SHOW_BYTES) {
    const message = `The file is too large for a show: the limit is ${MAX_SHOW_BYTES / 2 ** 20} MB`;
    throw new Unreadable('file-too-large', START, message, 'Check that it is a show; if so, split it into several.');
  }
  const text = decodeText(bytes);
  if (text.trim() === '') throw new Unreadable('empty-file', START, 'The file is empty', HOW_A_SHOW_LOOKS);
  const head = text.slice(0, SNIFFED_CHARACTERS);
  if (/[^\P{Cc}\t\n\f\x80-\x9f]|\ufffd/u.test(head) && !/<\?xml|<\s*presentation/i.test(text)) {
    throw new Unreadable('not-text', START, 'The file holds binary data, not XML text', HOW_A_SHOW_LOOKS);
  }
  return text;
}

function presentationOf(text: string, report: Report): XmlElement {
  const { children, textAt } = parseXml(text, GRAMMAR, report);
  const [first] = children;
  if (!first) throw new Unreadable('not-xml', textAt ?? START, 'The file is not XML: it has no tags', HOW_A_SHOW_LOOKS);
  const root = children.find(({ name }) => findTag(name) === 'presentation');
  if (!root) {
    const message = `The file is not a show: its root is <${excerpt(first.name)}>, not <presentation>`;
    throw new Unreadable('not-a-show', first.at, message, HOW_A_SHOW_LOOKS);
  }
  const advice = 'Move it inside, or remove it.';
  if (textAt) report('outside-presentation', textAt, 'Text outside <presentation> is left out', advice);
  for (const { name, at } of children.filter((child) => child !== root)) {
    report('outside-presentation', at, `<${excerpt(name)}> is outside <presentation>, and is left out`, advice);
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
