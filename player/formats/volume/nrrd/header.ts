/** Reads the text at the start of a NRRD. */
import { type OpenedFile, textOf } from '../common/head.ts';
import { unreadableVolume } from '../limits.ts';

export interface NrrdHeader {
  /** A field's name is in lower case and has no spaces, since `byte skip` and `byteskip` are the same. */
  readonly fields: ReadonlyMap<string, string>;
  /** These are the `key:=value` pairs. */
  readonly pairs: ReadonlyMap<string, string>;
  /** These are the lines after `data file: LIST`. */
  readonly listedFiles: readonly string[];
  /** This is the offset of the data, if that is in the same file. */
  readonly end: number;
}

const MOST_HEADER_BYTES = 2 ** 24;

/** Returns the bytes up to and including the first blank line, or the whole file if it has none. */
async function headerBytesOf({ file, head }: OpenedFile): Promise<Uint8Array> {
  for (let bytes = head; ; bytes = await file.read(0, bytes.length * 32)) {
    const blank = /\n\r?\n/.exec(textOf(bytes));
    if (blank) return bytes.subarray(0, blank.index + blank[0].length);
    if (bytes.length >= file.length) return bytes;
    if (bytes.length >= MOST_HEADER_BYTES) throw unreadableVolume('its header has no end');
  }
}

export async function readNrrdHeader(opened: OpenedFile): Promise<NrrdHeader> {
  const bytes = await headerBytesOf(opened);
  const [magic = '', ...lines] = new TextDecoder().decode(bytes).split(/\r?\n/);
  if (!magic.startsWith('NRRD')) throw unreadableVolume('its header is not that of a NRRD file');
  const [fields, pairs] = [new Map<string, string>(), new Map<string, string>()];
  let listedFiles: string[] = [];
  for (const [index, line] of lines.entries()) {
    const colon = line.indexOf(':');
    if (line.startsWith('#') || colon < 0) continue;
    if (line[colon + 1] === '=') {
      pairs.set(line.slice(0, colon), line.slice(colon + 2).trim());
      continue;
    }
    const [name, value] = [line.slice(0, colon).toLowerCase().replaceAll(' ', ''), line.slice(colon + 1).trim()];
    fields.set(name, value);
    if (name === 'datafile' && /^LIST(\s+\d+)?$/.test(value)) {
      listedFiles = lines.slice(index + 1).flatMap((file) => file.trim() || []);
      break;
    }
  }
  return { fields, pairs, listedFiles, end: bytes.length };
}

/** Splits a field into its words, quoted strings (without their quotes) and vectors. An absent field has none. */
export function itemsOf({ fields }: NrrdHeader, name: string): string[] {
  const items = fields.get(name)?.match(/"[^"]*"|\([^()]*\)|[^\s("]+/g) ?? [];
  return items.map((item) => item.replaceAll('"', ''));
}

/** Returns null for `none`, and for a vector that is not all numbers. */
export function vectorOf(item: string | undefined): number[] | null {
  const vector = item?.startsWith('(') ? item.slice(1, -1).split(',').map(Number.parseFloat) : null;
  return vector?.every(Number.isFinite) ? vector : null;
}
