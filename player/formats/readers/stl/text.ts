/** Reads the solids of a text STL file. Its keywords may be in any letter case, and laid out on lines in any way. */
import { SPACE, TextScanner } from '../../common/text-scanner.ts';
import { floatList } from '../../geometry/growable-array.ts';
import { triangulate } from '../../geometry/triangulate.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Solid } from './solid.ts';

const LOWER_CASE = 32;
/** Some writers make a solid of each facet. More solids than this are joined, since each would be drawn by itself. */
const MAX_SOLIDS = 10_000;

export function readTextSolids(bytes: Uint8Array, builder: ModelBuilder): Solid[] {
  const scanner = new TextScanner(bytes, (at) =>
    builder.warnDamaged(at, 'A number cannot be read, and is taken as 0.'),
  );
  const corners = floatList();
  const starts = [{ name: '', at: scanner.position, first: 0 }];
  const loop: number[] = [];
  let isOpen = false;

  /** Steps over the keyword if the next word starts with it. */
  function take(keyword: string): boolean {
    for (let at = 0; at < keyword.length; at++) {
      if (((bytes[scanner.at + at] ?? 0) | LOWER_CASE) !== keyword.charCodeAt(at)) return false;
    }
    scanner.at += keyword.length;
    return true;
  }

  /** A name ends with its line, or at the next keyword in a file that is all on one line. */
  function name(): string {
    const start = scanner.at;
    let end = start;
    while (scanner.hasMoreOnLine()) {
      const word = scanner.at;
      const isKeyword = (take('facet') && scanner.hasMoreOnLine() && take('normal')) || take('endsolid');
      scanner.at = word;
      if (isKeyword) break;
      scanner.skipWord();
      end = scanner.at;
    }
    return new TextScanner(bytes.subarray(start, end), () => {}).restOfLine().replace(/^"(.*)"$/, '$1');
  }

  function endLoop(): void {
    const count = loop.length / 3;
    if (count === 0) return;
    if (count < 3) builder.warnDamaged(scanner.position, 'Facets with fewer than three corners are left out.');
    else if (count === 3) for (let at = 0; at < 9; at++) corners.push(loop[at] as number);
    else {
      for (const corner of triangulate(loop, count)) {
        for (let axis = 0; axis < 3; axis++) corners.push(loop[corner * 3 + axis] as number);
      }
    }
    loop.length = 0;
  }

  while (scanner.hasMoreInText()) {
    if (take('vertex')) {
      isOpen = true;
      for (let axis = 0; axis < 3; axis++) loop.push(scanner.hasMoreInText() ? scanner.number() : Number.NaN);
    } else if (take('facet')) endLoop();
    else if (take('end')) {
      endLoop();
      if (scanner.hasMoreOnLine() && take('solid')) {
        isOpen = false;
        // The solid's name follows, unless the next solid starts on the same line.
        const { at } = scanner;
        if (scanner.hasMoreOnLine() && take('solid') && (bytes[scanner.at] ?? 0) <= SPACE) scanner.at = at;
        else name();
      } else scanner.skipWord();
    } else if (take('solid')) {
      endLoop();
      if (starts.length <= MAX_SOLIDS + 1) starts.push({ at: scanner.position, name: name(), first: corners.length });
      else name();
    } else scanner.skipWord();
  }
  if (isOpen) builder.warnDamaged(scanner.position, 'The file is cut short: it has no "endsolid".');

  if (starts.length > MAX_SOLIDS + 1) starts.length = 1;
  return starts.map(({ name, at, first }, index) => ({
    name,
    at,
    corners: corners.values.subarray(first, starts[index + 1]?.first ?? corners.length),
    colors: null,
  }));
}
