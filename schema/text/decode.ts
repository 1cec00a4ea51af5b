type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/**
 * These are the bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Node 20's TextDecoder treats the two
 * alike.
 */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SNIFFED_BYTES = 4096;
const CHUNK_UNITS = 8192;

/**
 * Decodes a text file as UTF-8 or UTF-16, with or without a byte-order mark, or else as Windows-1252. Every line end
 * becomes LF.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  return text.includes('\r') ? withLineFeeds(text) : text;
}

function decode(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return decodeUtf16(bytes, encoding === 'utf-16le');
  try {
    return new TextDecoder('utf-8', { fatal: encoding === null }).decode(bytes);
  } catch {
    return stringOf(Uint16Array.from(bytes).map(unitOfWindows1252));
  }
}

function markedEncoding([first, second, third]: Uint8Array): Encoding | null {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : null;
}

/**
 * Detects UTF-16 by its zero bytes. They are the high halves of the ASCII characters that tags and numbers are made of.
 */
function unmarkedUtf16(bytes: Uint8Array): Encoding | null {
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  let oddLessEvenZeros = 0;
  for (let index = 0; index < length; index++) {
    if (bytes[index] === 0) oddLessEvenZeros += index % 2 === 1 ? 1 : -1;
  }
  const startsWide = bytes[0] === 0 || bytes[1] === 0;
  if (Math.abs(oddLessEvenZeros) <= length / (startsWide ? 256 : 16)) return null;
  return oddLessEvenZeros > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  if (littleEndian) return new TextDecoder('utf-16le').decode(bytes);
  const swapped = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) swapped[index] = bytes[index ^ 1] ?? 0;
  return new TextDecoder('utf-16le').decode(swapped);
}

function unitOfWindows1252(byte: number): number {
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte;
}

/** This is a loop because `replace` takes about a hundred bytes of memory for each match. */
function withLineFeeds(text: string): string {
  const units = new Uint16Array(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit !== 13) units[length++] = unit;
    else if (text.charCodeAt(index + 1) !== 10) units[length++] = 10;
  }
  return stringOf(units.subarray(0, length));
}

function stringOf(units: Uint16Array): string {
  const chunks: string[] = [];
  for (let start = 0; start < units.length; start += CHUNK_UNITS) {
    chunks.push(Reflect.apply(String.fromCharCode, null, units.subarray(start, start + CHUNK_UNITS)));
  }
  return chunks.join('');
}
