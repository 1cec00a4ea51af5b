/** This matches one of the things that may stand before a document's root. */
const PROLOG_PART = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>/isy;

/** Returns the name of an XML text's root in lower case, or null if it has none yet. */
export function rootTagOf(text: string): string | null {
  let offset = 0;
  PROLOG_PART.lastIndex = 0;
  while (PROLOG_PART.test(text)) offset = PROLOG_PART.lastIndex;
  return /^<([\w:.-]+)[\s/>]/.exec(text.slice(offset))?.[1]?.toLowerCase() ?? null;
}
