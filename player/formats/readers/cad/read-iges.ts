/** Reads IGES files. The kernel builds the faces, and this checks that the file is whole and tells what is skipped. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { tessellate } from './kernel.ts';
import { ShapeNodes, warnOfLostFaces } from './shape-nodes.ts';

/** Each record has 80 columns, and the letter of its section in the column with this index. */
const SECTION_COLUMN = 72;

/** This is an entry of the directory section. */
interface Entry {
  readonly type: number;
  readonly line: number;
  readonly hidden: boolean;
  /** An entry stands alone unless it is a physical part of another, as an edge is of a face. */
  readonly alone: boolean;
}

const SURFACES = [108, 114, 118, 120, 122, 128, 140, 143, 144, 186, 190, 192, 194, 196, 198, 510, 514];
const TRIMMED_FACES = [143, 144, 510];

const SKIPPED: readonly (readonly [message: string, includes: (type: number) => boolean])[] = [
  [
    'Curves and points that belong to no face are not drawn.',
    (type) => [100, 102, 104, 106, 110, 112, 116, 126, 130].includes(type),
  ],
  ['Dimensions and notes are not drawn.', (type) => type >= 202 && type <= 230],
  ['Solids that are given as primitives or Boolean trees are not drawn.', (type) => type >= 150 && type <= 184],
  ['Finite elements are not drawn.', (type) => type === 136],
  ['Arrays of copies are not drawn.', (type) => type === 412 || type === 414],
];

/** Splits the file into records. Files from mainframes and tapes have no line ends. */
function recordsOf(bytes: Uint8Array): string[] {
  const text = new TextDecoder('latin1').decode(bytes);
  return text.match(/[\r\n]/.test(text.slice(0, 200)) ? /[^\r\n]+/g : /.{1,80}/gs) ?? [];
}

/** Returns the directory's entries, or throws if the file is not whole. */
function directoryOf(records: readonly string[], builder: ModelBuilder): Entry[] {
  const sectionOf = (record = ''): string => record.slice(0, 90).match(/([A-Z])[ \d]{7}\s*$/)?.[1] ?? '';
  const first = sectionOf(records[0]);
  if (first === 'B' || first === 'C') {
    throw builder.unreadable('it is in the binary or compressed form of IGES', 'Export it as plain IGES or as STEP.');
  }
  if (first !== 'S' && first !== 'G') throw builder.unreadable(records[0] ? 'it is not an IGES file' : 'it is empty');
  const end = records.findLast((record) => sectionOf(record) === 'T');
  if (!end) throw builder.unreadable(`it is cut short at line ${records.length}`);
  for (const section of 'DP') {
    const stated = Number(new RegExp(`${section} *(\\d+)`).exec(end)?.[1] ?? 0);
    const found = records.filter((record) => sectionOf(record) === section).length;
    if (found < stated) throw builder.unreadable(`its section ${section} has only ${found} of its ${stated} lines`);
  }
  const start = records.findIndex((record) => record[SECTION_COLUMN] === 'D');
  return records.flatMap((record, index) => {
    if (record[SECTION_COLUMN] !== 'D' || (index - start) % 2 === 1) return [];
    const field = (from: number, to: number): number => Number(record.slice(from, to));
    return { type: field(0, 8), line: index + 1, hidden: field(64, 66) === 1, alone: field(66, 68) % 2 === 0 };
  });
}

function warnOfSkipped(entries: readonly Entry[], builder: ModelBuilder): void {
  const warn = (entry: Entry | undefined, message: string): void =>
    entry && builder.warnUnsupported({ line: entry.line, column: 1 }, message);
  for (const [message, includes] of SKIPPED) {
    const skipped = entries.find(({ type, hidden, alone }) => alone && !hidden && includes(type));
    warn(skipped, message);
  }
  const external = entries.find(({ type }) => type === 416);
  warn(external, 'Parts that are kept in other IGES files are not drawn.');
  const hidden = entries.find(({ type, hidden, alone }) => alone && hidden && SURFACES.includes(type));
  warn(hidden, 'Surfaces that the file marks as hidden are drawn too.');
}

export const readIges: Reader = async (bytes, { builder }) => {
  const entries = directoryOf(recordsOf(bytes), builder);
  warnOfSkipped(entries, builder);
  const shapes = await tessellate('iges', bytes, builder);
  warnOfLostFaces(shapes, entries.filter(({ type }) => TRIMMED_FACES.includes(type)).length, builder);
  return new ShapeNodes(builder).nodesOf(shapes);
};
