/** Reads the facets of a binary STL file. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { facetColorsOf } from './colors.ts';
import type { Solid } from './solid.ts';

const [COUNT_AT, HEADER_BYTES, FACET_BYTES] = [80, 84, 50];
/** Within a facet, the corners follow the normal, and the attribute follows the corners. */
const [CORNERS_AT, ATTRIBUTE_AT] = [12, 48];
const CHECKED_FACETS = 32;
const AT_COUNT = { line: 1, column: COUNT_AT + 1 };

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Returns whether the file is exactly as long as a binary one with its count of facets. */
export function hasBinaryLength(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  return bytes.length === HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(COUNT_AT, true);
}

/** Tells facets from padding, text and other data, which have numbers of absurd sizes or no different ones. */
function looksLikeFacets(view: DataView, first: number, end: number): boolean {
  let varies = false;
  for (let facet = first; facet < Math.min(end, first + CHECKED_FACETS); facet++) {
    const start = HEADER_BYTES + facet * FACET_BYTES + CORNERS_AT;
    const sizes = Array.from({ length: 9 }, (_, item) => Math.abs(view.getFloat32(start + item * 4, true)));
    if (!sizes.every((size) => size === 0 || (size > 1e-25 && size < 1e10))) return false;
    varies ||= Array.from({ length: 24 }).some((_, at) => view.getUint8(start + at) !== view.getUint8(start + at + 12));
  }
  return varies;
}

/** A writer that cannot seek leaves the count at 0 or at a guess, so the file's length may overrule it. */
function facetCountOf(view: DataView, builder: ModelBuilder): number {
  const stated = view.getUint32(COUNT_AT, true);
  const room = (view.byteLength - HEADER_BYTES) / FACET_BYTES;
  const held = Math.floor(room);
  if (stated > held) {
    if (room !== held || !looksLikeFacets(view, 0, held)) {
      throw builder.unreadable('it is shorter than its header says, or is not STL');
    }
  } else if ((stated > 0 && room !== held) || !looksLikeFacets(view, stated, held)) return stated;
  builder.warnDamaged(AT_COUNT, `The file declares ${stated} facets but holds ${held}, which are drawn.`);
  return held;
}

export function readBinarySolid(bytes: Uint8Array, builder: ModelBuilder): Solid {
  if (bytes.length < HEADER_BYTES) throw builder.unreadable('it ends within its header');
  const view = viewOf(bytes);
  const count = facetCountOf(view, builder);
  const corners = new Float32Array(count * 9);
  const attributes = new Uint16Array(count);
  for (let facet = 0, from = HEADER_BYTES; facet < count; facet++, from += FACET_BYTES) {
    for (let item = 0; item < 9; item++)
      corners[facet * 9 + item] = view.getFloat32(from + CORNERS_AT + item * 4, true);
    attributes[facet] = view.getUint16(from + ATTRIBUTE_AT, true);
  }
  const colors = facetColorsOf(bytes.subarray(0, COUNT_AT), attributes);
  return { name: '', at: { line: 1, column: HEADER_BYTES + 1 }, corners, colors };
}
