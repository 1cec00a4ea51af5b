import { excerpt } from '../diagnostics/report.ts';
import { checkValueLength, matchAt, type Source } from './source.ts';
import type { Span } from './start-tag.ts';

/** This matches the characters of markup, and those that XML forbids outright. */
const SPECIAL = /[&<>"]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const REFERENCE = /&(?:#x[\da-fA-F]{1,8}|#\d{1,10}|[A-Za-z]\w{0,31});/y;
const ENTITIES = new Set(['&amp;', '&lt;', '&gt;', '&quot;', '&apos;', '&nl;']);
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * Returns a text or a value as well-formed XML. In `literal` text, which comes from CDATA, nothing counts as markup.
 */
export function wellFormedCharacters(source: Source, { start, end }: Span, literal = false): string {
  checkValueLength(source, start, end);
  const typed = source.text.slice(start, end);
  return typed.replace(SPECIAL, (character: string, index: number): string => {
    const escaped = ESCAPES[character];
    if (escaped && (literal || character === '>' || character === '"')) return escaped;
    const reference = character === '&' ? matchAt(REFERENCE, typed, index) : '';
    if (reference !== '' && isKnown(reference)) return character;
    reportCharacter(source, start + index, reference || character);
    return escaped ?? '';
  });
}

function isKnown(reference: string): boolean {
  if (reference[1] !== '#') return ENTITIES.has(reference);
  const code = Number(`0${reference.slice(2, -1)}`);
  if (code < 0x20) return code === 9 || code === 10 || code === 13;
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

function reportCharacter({ at, report }: Source, offset: number, typed: string): void {
  if (typed === '&') report('bare-ampersand', at(offset), 'A bare & is read as text', 'Write &amp;.');
  else if (typed === '<') report('bare-less-than', at(offset), 'A bare < is read as text', 'Write &lt;.');
  else if (typed.startsWith('&')) {
    const advice = 'Type the character itself, or use &amp;, &lt;, &gt;, &quot;, &apos;, &nl; or a number like &#233;.';
    report('unknown-entity', at(offset), `${excerpt(typed)} is not known, and is shown as typed`, advice);
  } else {
    const code = typed.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    report('control-character', at(offset), `The control character U+${code} is left out`, 'Remove it.');
  }
}
