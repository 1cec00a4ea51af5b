/** Parses the XML of a Collada file. It forgives the faults that exporters are known for, and warns of the others. */
import { SaxesParser } from 'saxes';
import { decodeText } from '../../../../../schema/text/decode.ts';
import { LIMITS } from '../../../model/model-builder.ts';
import type { Document, Element } from './elements.ts';

const MAX_ELEMENTS = 10_000_000;
const MAX_DEPTH = 2 * LIMITS.nesting;
/** Parsing stops after this many faults, because what follows is hardly XML. */
const MAX_FAULTS = 10_000;
/** These of saxes's complaints lose nothing. Exporters cause them by copying names into the file unescaped. */
const HARMLESS = /disallowed character\.|entity|outside of root|declaration|comment|duplicate attribute|"\]\]>"/;
/** saxes would take all the text from a bare ampersand to the next semicolon for an entity's name. */
const CDATA_OR_BARE_AMPERSAND = /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|&(?!#?\w{1,32};)/g;
const NO_ATTRIBUTES = {};

function withEscapedAmpersands(text: string): string {
  return text.includes('&')
    ? text.replace(CDATA_OR_BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found))
    : text;
}

/** Returns the `COLLADA` element, and fills in the document's ids. `isWhole` is false if its end tag is missing. */
export function parseDocument(bytes: Uint8Array, document: Document): { root: Element; isWhole: boolean } {
  const { builder, ids } = document;
  const parser = new SaxesParser({ xmlns: false });
  const { file } = builder.locationOf({ line: 1, column: 1 });
  const stop = new Error('Parsing was stopped.');
  const state = { root: null as Element | null, open: null as Element | null, isWhole: false };
  let [line, column, depth, count, faults] = [1, 1, 0, 0, 0];

  parser.on('opentagstart', ({ name }) => {
    // The parser has read the name and one more character, which may have ended the line.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    column = Math.max(1, parser.column - name.length - 1);
  });
  parser.on('opentag', ({ name, attributes: given }) => {
    if (++count > MAX_ELEMENTS) throw builder.tooLarge(`has more than ${MAX_ELEMENTS / 1e6} million XML elements`);
    if (++depth > MAX_DEPTH) builder.checkNesting(depth);
    const [tag, parent] = [name.slice(name.indexOf(':') + 1), state.open];
    // A file can have a `<p>` for each of millions of polygons, and their empty dictionaries would fill the memory.
    const attributes = tag === 'p' ? NO_ATTRIBUTES : given;
    const element: Element = { tag, attributes, parent, document, children: [], text: '', line, column, file };
    if (!parent && tag.toUpperCase() !== 'COLLADA') throw stop;
    parent?.children.push(element);
    state.root ??= element;
    state.open = element;
    if (given.id !== undefined && !ids.get(given.id)?.push(element)) ids.set(given.id, [element]);
  });
  parser.on('closetag', () => {
    depth--;
    state.open = state.open?.parent ?? null;
    state.isWhole = !state.open;
    if (state.isWhole) throw stop;
  });
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (text) => {
      if (state.open?.children.length === 0) state.open.text += text;
    });
  }
  parser.on('error', ({ message }) => {
    if (state.root && !HARMLESS.test(message)) {
      const at = { line: parser.line, column: Math.max(1, parser.column) };
      builder.warnDamaged(at, 'The XML is not well formed, so parts of the model may be missing.');
    } else if (state.root) return;
    if (++faults > MAX_FAULTS) throw stop;
  });

  try {
    parser.write(withEscapedAmpersands(decodeText(bytes)));
  } catch (error) {
    if (error !== stop) throw error;
  }
  const { root, isWhole } = state;
  if (!root) throw builder.unreadable('it does not begin with a <COLLADA> tag');
  if (!isWhole) builder.warnDamaged({ line: parser.line, column: 1 }, 'The file is cut short.');
  return { root, isWhole };
}
