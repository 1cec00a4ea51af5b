/** Decodes the two encodings of a NRRD that are text. */
import type { Chunks } from '../common/chunks.ts';
import { textOf } from '../common/head.ts';
import { cutShort } from '../common/notes.ts';
import type { Blocks } from '../common/numbers.ts';
import { unreadableVolume } from '../limits.ts';

const LONGEST_NUMBER = 1024;
const SPACE = 0x20;
/** This gives the value of each byte as a hexadecimal digit, or -1. */
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

function notNumbers(): Error {
  return unreadableVolume('its voxels are text that is not all numbers');
}

/** Yields the bytes that pairs of hexadecimal digits stand for, up to the first other character that is not blank. */
export async function* fromHex(chunks: Chunks): Chunks {
  let high = -1;
  for await (const chunk of chunks) {
    const bytes = new Uint8Array((chunk.length >> 1) + 1);
    let filled = 0;
    for (const character of chunk) {
      const digit = DIGITS[character] as number;
      if (digit >= 0 && high >= 0) bytes[filled++] = high * 16 + digit;
      if (digit >= 0) high = high < 0 ? digit : -1;
      else if (character > SPACE) return yield bytes.subarray(0, filled);
    }
    yield bytes.subarray(0, filled);
  }
}

function numberOf(word: string): number {
  const value = Number(word);
  if (!Number.isNaN(value) || /nan|#ind/i.test(word)) return value;
  if (/inf/i.test(word)) return word.startsWith('-') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  throw notNumbers();
}

async function* wordsOf(chunks: Chunks): AsyncIterable<string[]> {
  let unfinished = '';
  for await (const chunk of chunks) {
    const words = (unfinished + textOf(chunk)).split(/[\s,]+/);
    unfinished = words.pop() as string;
    if (unfinished.length > LONGEST_NUMBER) throw notNumbers();
    yield words.filter(Boolean);
  }
  if (unfinished) yield [unfinished];
}

/** Yields the `count` numbers that follow the `first`, or throws if the text ends before them. */
export async function* readTextNumbers(chunks: Chunks, first: number, count: number): Blocks {
  let seen = 0;
  for await (const words of wordsOf(chunks)) {
    const wanted = words.slice(Math.max(0, first - seen), first + count - seen);
    if (wanted.length > 0) yield Float64Array.from(wanted, numberOf);
    seen += words.length;
    if (seen >= first + count) return;
  }
  throw cutShort();
}
