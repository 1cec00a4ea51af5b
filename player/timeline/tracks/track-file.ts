/** Reads `.path`, `.pivot_path`, `.rotation_path` and `.material` files. A bad row is reported and left out. */
import type { Diagnostic, Severity } from '../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import { readNumbers } from '../../../schema/text/numbers.ts';
import { type Track, type TrackKeyframe, trackOf } from './track.ts';

export type PathKind = 'path' | 'pivot_path' | 'rotation_path';

interface TrackReading {
  /** This is null if the file has no valid row. */
  readonly track: Track | null;
  readonly diagnostics: Diagnostic[];
}

export const MAX_TRACK_BYTES = 64 * 1024 * 1024;
const MAX_DIAGNOSTICS = 20;

const ROWS: Record<PathKind | 'material', readonly string[]> = {
  path: 'time x y z qx qy qz qw'.split(' '),
  pivot_path: 'time pivot-x pivot-y pivot-z x y z qx qy qz qw scale'.split(' '),
  rotation_path: 'time pivot-x pivot-y pivot-z x y z azimuth elevation scale'.split(' '),
  material: 'time red green blue alpha'.split(' '),
};

export function pathKindOf(path: string): PathKind {
  const extension = /\.(pivot_path|rotation_path)(?:[?#].*)?$/.exec(path.toLowerCase())?.[1];
  return extension === 'pivot_path' || extension === 'rotation_path' ? extension : 'path';
}

export function readPathFile(bytes: Uint8Array, path: string): TrackReading {
  return readRows(bytes, path, ROWS[pathKindOf(path)]);
}

export function readMaterialFile(bytes: Uint8Array, path: string): TrackReading {
  return readRows(bytes, path, ROWS.material);
}

interface Row {
  readonly line: number;
  readonly values: number[];
  readonly rest: string;
  readonly decimalCommas: boolean;
}

function* rowsOf(text: string, width: number): Generator<Row> {
  let line = 0;
  for (const [rawLine] of text.matchAll(/^.*$/gm)) {
    line++;
    const content = rawLine.replace(/#.*/, '').replaceAll(';', ' ').trim();
    if (!/[^\s,]/.test(content)) continue;
    const { values, rest, comma } = readNumbers(content, [width]);
    yield { line, values, rest, decimalCommas: comma !== 'none' };
  }
}

/** Reads the numbers while ignoring line breaks, as Present3D does, so a keyframe may span lines or share one. */
function keysAcrossLines(text: string, width: number): TrackKeyframe[] | null {
  const numbers: number[] = [];
  for (const { values, rest } of rowsOf(text, width)) {
    if (rest.trim() !== '') return null;
    for (const value of values) numbers.push(value);
  }
  if (numbers.length % width !== 0) return null;
  return Array.from({ length: numbers.length / width }, (_, n) => keyOf(numbers.slice(n * width, (n + 1) * width)));
}

function keyOf([seconds = 0, ...values]: readonly number[]): TrackKeyframe {
  return [seconds, ...values];
}

function readRows(bytes: Uint8Array, file: string, columns: readonly string[]): TrackReading {
  const diagnostics: Diagnostic[] = [];
  const report = (severity: Severity, code: string, line: number, message: string, advice: string): void => {
    if (diagnostics.length < MAX_DIAGNOSTICS)
      diagnostics.push({ code, severity, file, line, column: 1, message, advice });
  };
  if (bytes.length > MAX_TRACK_BYTES) {
    report('error', 'track-too-large', 1, `The file is over ${MAX_TRACK_BYTES >> 20} MB`, 'Keep fewer keys.');
    return { track: null, diagnostics };
  }

  const text = decodeText(bytes);
  const rowAdvice = `Write each row as: ${columns.join(' ')}`;
  const keys: TrackKeyframe[] = [];
  let reportedCommas = false;
  for (const { line, values, rest, decimalCommas } of rowsOf(text, columns.length)) {
    if (rest.trim() !== '' || values.length !== columns.length) {
      const fault = rest.trim()
        ? `"${rest.trim().slice(0, 20)}" is no number`
        : `it has ${values.length} numbers, not ${columns.length}`;
      report('warning', 'track-bad-row', line, `This row is left out: ${fault}`, rowAdvice);
      continue;
    }
    keys.push(keyOf(values));
    if (decimalCommas && !reportedCommas) {
      report('warning', 'track-decimal-comma', line, 'Commas are read as decimal points', 'Write 0.5 rather than 0,5.');
      reportedCommas = true;
    }
  }

  const track = trackOf(keys);
  if (track) return { track, diagnostics };
  const reflowed = trackOf(keysAcrossLines(text, columns.length) ?? []);
  if (reflowed) return { track: reflowed, diagnostics: [] };
  diagnostics.splice(1);
  report('error', 'track-empty', 1, `The file has no row of ${columns.length} numbers`, rowAdvice);
  return { track: null, diagnostics };
}
