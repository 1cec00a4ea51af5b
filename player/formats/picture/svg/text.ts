/** Turns the bytes of an SVG or SVGZ file into text that an XML parser accepts. */
import { Gunzip } from 'fflate';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { corruptPicture } from '../pixels.ts';

/** This limits an SVG once it is unpacked and its entities are expanded. It also limits all the files that it links. */
export const MAX_SVG_BYTES = 2 ** 27;
const SLICE_BYTES = 2 ** 14;
const DECLARATION_BYTES = 200;
const MAX_ENTITY_DEPTH = 8;
const MAX_ENTITY_USES = 2 ** 22;
/** A replacement that matches this first can leave comments and CDATA sections as they are. */
const VERBATIM = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/.source;
const ENTITY = new RegExp(`${VERBATIM}|&([\\w.:-]+);`, 'gs');
const VOID_TAG = new RegExp(`${VERBATIM}|<(br|hr|img|wbr|col|input)(\\s[^<>]*)?>(?!\\s*</\\1>)`, 'gs');

export function svgTooLarge(path: string, cause = `it holds more than ${MAX_SVG_BYTES / 2 ** 20} MB`): ProblemError {
  const message = `The picture ${path} is too large: ${cause}.`;
  return new ProblemError('picture-too-large', message, 'Simplify it, or export it as PNG.');
}

function unpacked(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const parts: Uint8Array[] = [];
  let total = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    total += part.length;
  });
  try {
    for (let at = 0; at < bytes.length && total <= MAX_SVG_BYTES; at += SLICE_BYTES)
      stream.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
  } catch {
    throw corruptPicture(path, 'its compressed data is faulty or cut short');
  }
  if (total > MAX_SVG_BYTES) throw svgTooLarge(path);
  const whole = new Uint8Array(total);
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}

/** Many files state Latin-1 or UTF-16 wrongly, so those are told from the bytes. Any other stated encoding is used. */
function decoded(bytes: Uint8Array): string {
  const declaration = String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES));
  const stated = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(declaration)?.[1];
  try {
    const decoder = new TextDecoder(stated, { fatal: true });
    return /^(utf-|windows-1252)/.test(decoder.encoding) ? decodeText(bytes) : decoder.decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/**
 * Expands the entities that the file itself declares, as Illustrator's do, and the one entity of HTML that browsers
 * write. An external entity is never read.
 */
function withEntitiesExpanded(text: string, path: string): string {
  const values = new Map([['nbsp', '&#160;']]);
  const declared = /<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)')\s*>/g;
  const body = text.replace(declared, (whole, name: string, double?: string, single?: string) => {
    const value = double ?? single ?? '';
    values.set(name, value.includes('<') ? value : value.replaceAll('"', '&#34;').replaceAll("'", '&#39;'));
    // The line ends stay, so that a message gives the right line.
    return whole.replace(/[^\n]/g, '');
  });
  let [length, uses] = [body.length, 0];
  const expand = (part: string, depth: number): string =>
    part.replace(ENTITY, (whole, name?: string) => {
      const value = name && values.get(name);
      if (value === undefined) return whole;
      length += value.length;
      if (length > MAX_SVG_BYTES || depth > MAX_ENTITY_DEPTH || ++uses > MAX_ENTITY_USES)
        throw svgTooLarge(path, 'its entities expand too far');
      return expand(value, depth + 1);
    });
  return expand(body, 0);
}

/** A diagram that was copied out of a web page has HTML's `<br>` and `<img>`, which have no end tags. */
export function withVoidTagsClosed(text: string): string {
  return text.replace(VOID_TAG, (whole, name?: string) =>
    name && !whole.endsWith('/>') ? `${whole.slice(0, -1)}/>` : whole,
  );
}

export function svgText(bytes: Uint8Array, path: string): string {
  if (bytes.length > MAX_SVG_BYTES) throw svgTooLarge(path);
  return withEntitiesExpanded(decoded(unpacked(bytes, path)).trimStart(), path);
}
