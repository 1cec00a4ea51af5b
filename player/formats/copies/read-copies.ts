/** Reads the CSV table that a model's `instances` attribute names, as a spreadsheet or a script writes it. */
import { dsvFormat } from 'd3-dsv';
import { Euler, MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import { type Diagnostic, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import { COPY_LENGTH, type Copies } from './copies.ts';

const MAX_BYTES = 2 ** 28;
const MAX_DIAGNOSTICS = 20;
const MAX_TITLE_ROWS = 20;

/**
 * Each row starts with our name for a column, followed by its aliases. A heading is matched without regard to case,
 * spaces or punctuation.
 */
const COLUMNS = [
  ...[...'xyz'].flatMap((axis) => [
    [axis, `t${axis}`, `translation${axis}`, `translate${axis}`, `position${axis}`],
    [`r${axis}`, `rotation${axis}`, `rotate${axis}`],
    [`s${axis}`, `scale${axis}`],
    [`axis${axis}`],
  ]),
  ...'qx qy qz qw angle scale r,red g,green b,blue color,colour transparency opacity,alpha,a visible,visibility'
    .split(' ')
    .map((names) => names.split(',')),
];
const NAMES = new Map(COLUMNS.flatMap((names) => names.map((name) => [name, names[0] as string] as const)));
const [YES, NO] = [/^(true|yes|on|y|x|wahr|vrai|verdadero|ja|oui)$/i, /^(false|no|off|n|falsch|faux|falso|nein|non)$/i];

const columnOf = (heading: string): string | undefined =>
  NAMES.get(heading.toLowerCase().replace(/[([].*|[^a-z]/g, ''));

function numberIn(cell: string): number {
  const plain = cell.replace('−', '-').replace(/^([-+]?\d*),(\d+(e[-+]?\d+)?\s*%?)$/i, '$1.$2');
  return plain.endsWith('%') ? Number(plain.slice(0, -1)) / 100 : Number(plain);
}

/** Finds the separator and the row that together give the most known headings. */
function headerOf(text: string): { separator: string; row: number; count: number } {
  const head = text.split('\n', MAX_TITLE_ROWS).join('\n');
  return [...',;\t|']
    .flatMap((separator) =>
      dsvFormat(separator)
        .parseRows(head)
        .map((cells, row) => ({ separator, row, count: cells.filter(columnOf).length })),
    )
    .reduce((best, each) => (each.count > best.count ? each : best), { separator: ',', row: 0, count: 0 });
}

function rotationOf(row: ReadonlyMap<string, number>): Quaternion {
  const of = (name: string, usual = 0): number => row.get(name) ?? usual;
  if (row.has('qw')) return new Quaternion(of('qx'), of('qy'), of('qz'), of('qw')).normalize();
  const radians = (name: string): number => MathUtils.degToRad(of(name));
  if (!row.has('angle'))
    return new Quaternion().setFromEuler(new Euler(radians('rx'), radians('ry'), radians('rz'), 'ZYX'));
  const axis = new Vector3(of('axisx'), of('axisy'), of('axisz'));
  return new Quaternion().setFromAxisAngle(
    axis.lengthSq() > 0 ? axis.normalize() : axis.set(0, 0, 1),
    radians('angle'),
  );
}

/** Stores the cell's value in `into`. Returns null if it is valid, and otherwise a description of what was expected. */
function readCell(column: string, cell: string, into: Map<string, number>): string | null {
  if (column === 'color') {
    const hex = /^#?([\da-f]{6}|[\da-f]{3})$/i.exec(cell)?.[1];
    const parts = hex?.length === 3 ? [...hex].map((digit) => digit + digit) : (hex?.match(/../g) ?? []);
    for (const [index, part] of parts.entries()) into.set(`hex${index}`, Number.parseInt(part, 16) / 255);
    return hex ? null : 'a colour such as #ff8000';
  }
  const value = column === 'visible' && YES.test(cell) ? 1 : column === 'visible' && NO.test(cell) ? 0 : numberIn(cell);
  into.set(column, value);
  return Number.isFinite(value)
    ? null
    : column === 'visible'
      ? 'TRUE or FALSE'
      : 'a number, with no thousands separator';
}

/** Leaves out an invalid row with a warning. Throws a `ProblemError` if the table is too large or has no headings. */
export function readCopies(bytes: Uint8Array, file: string): Copies {
  if (bytes.length > MAX_BYTES)
    throw new ProblemError('file-too-large', `${file} is larger than ${MAX_BYTES / 2 ** 20} MB`, 'Split it.');
  const text = decodeText(bytes);
  const header = headerOf(text);
  if (header.count === 0) {
    throw new ProblemError(
      'instances-unreadable',
      `${file} has no row of headings`,
      'Start it with a row such as x,y,z,scale,color.',
    );
  }
  const diagnostics: Diagnostic[] = [];
  const warn = (line: number, message: string, advice: string): void => {
    if (diagnostics.length < MAX_DIAGNOSTICS)
      diagnostics.push({ code: 'instances-row', severity: 'warning', message, advice, file, line, column: 1 });
  };
  const [opaque, translucent]: [number[], number[]] = [[], []];
  const matrix = new Matrix4();
  let headings: string[] = [];
  let columns: (string | undefined)[] = [];
  let brightest = 0;

  dsvFormat(header.separator).parseRows(text, (typed, index) => {
    const cells = typed.map((cell) => cell.trim());
    if (index === header.row) [headings, columns] = [cells, cells.map(columnOf)];
    if (index <= header.row || cells.every((cell) => cell === '') || /^#(?![\da-f]{3})/i.test(cells[0] ?? ''))
      return null;
    if (cells.slice(headings.length).some(Boolean)) {
      warn(
        index + 1,
        'This row has more values than there are headings, and is left out',
        'With decimal commas, part the values by semicolons.',
      );
      return null;
    }
    const row = new Map<string, number>();
    for (const [place, column] of columns.entries()) {
      const wanted = column && cells[place] ? readCell(column, cells[place], row) : null;
      if (!wanted) continue;
      warn(
        index + 1,
        `${headings[place]} cannot be "${cells[place]?.slice(0, 40)}", so this row is left out`,
        `Give it ${wanted}.`,
      );
      return null;
    }
    const of = (name: string, usual: number): number => row.get(name) ?? usual;
    const alpha = of('opacity', 1) * (1 - of('transparency', 0));
    if (of('visible', 1) === 0 || alpha <= 0) return null;
    const scale = new Vector3(of('sx', 1), of('sy', 1), of('sz', 1)).multiplyScalar(of('scale', 1));
    matrix.compose(new Vector3(of('x', 0), of('y', 0), of('z', 0)), rotationOf(row), scale).transpose();
    // Whether `r`, `g` and `b` go up to 1 or to 255 is known only after the last row. Until then they are stored
    // negated, to tell them from hexadecimal colours, which need no scaling.
    const color = [...'rgb'].map((name, channel) => (row.has(name) ? -Math.abs(of(name, 0)) : of(`hex${channel}`, 1)));
    brightest = Math.max(brightest, ...color.map((value) => -value));
    (alpha < 1 ? translucent : opaque).push(...matrix.elements.slice(0, 12), ...color, Math.min(1, alpha));
    return null;
  });

  const values = new Float32Array(opaque.concat(translucent));
  for (let at = 0; at < values.length; at++) {
    if (at % COPY_LENGTH >= 12 && (values[at] as number) <= 0)
      values[at] = Math.abs(values[at] as number) / (brightest > 1 ? 255 : 1);
  }
  return { values, translucent: translucent.length > 0, diagnostics };
}
