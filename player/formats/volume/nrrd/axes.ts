/** Works out what each axis of a NRRD is for. */

import type { NumberType } from '../common/numbers.ts';
import { optionIn } from '../common/options.ts';
import type { Axis } from '../common/raster.ts';
import { unreadableVolume } from '../limits.ts';
import { itemsOf, type NrrdHeader, vectorOf } from './header.ts';

const MOST_AXES = 16;
const UNKNOWN_KIND = /^(\?\?\?|none|)$/;
const COLOR_KIND = /^(rgba?|[34])-color$/;
/** ITK and 3D Slicer save colours as vectors of bytes. */
const VECTOR_KIND = /^([34]-)?vector$/;

/** Returns the indices of the axes that run through space. There are at most three. */
function spaceAxesOf(header: NrrdHeader, sizes: readonly number[], kinds: readonly string[]): number[] {
  const all = [...sizes.keys()];
  const directions = itemsOf(header, 'spacedirections').map(vectorOf);
  if (directions.length === sizes.length) {
    // In a space with time, the direction of the time axis has only a fourth component.
    const isTime = (vector: number[]): boolean => vector.length > 3 && !vector.slice(0, 3).some(Boolean);
    const directed = all.filter((axis) => directions[axis] && !isTime(directions[axis]));
    if (directed.length > 0) return directed.slice(0, 3);
  }
  const possible = all.filter(
    (axis) => /^(domain|space)$/.test(kinds[axis] ?? '') || UNKNOWN_KIND.test(kinds[axis] ?? ''),
  );
  // A picture that changes with time is stacked, as if the times were slices.
  if (possible.length < 3)
    return all.filter((axis) => possible.includes(axis) || /^(time|list)$/.test(kinds[axis] ?? '')).slice(0, 3);
  const spacings = itemsOf(header, 'spacings').map(Number);
  const spaced = possible.filter((axis) => Number.isFinite(spacings[axis]));
  if (spaced.length === 3) return spaced;
  const startsWithChannels = possible.length > 3 && (sizes[possible[0] as number] as number) <= 4;
  return possible.slice(startsWithChannels ? 1 : 0).slice(0, 3);
}

export function axesOf(header: NrrdHeader, type: NumberType, options: string): Axis[] {
  const sizes = itemsOf(header, 'sizes').map(Number);
  if (sizes.length === 0 || sizes.length > MOST_AXES || sizes.length !== Number(header.fields.get('dimension')))
    throw unreadableVolume('its header does not give one size for each axis');
  const kinds = itemsOf(header, 'kinds').map((kind) => kind.toLowerCase());
  const space = spaceAxesOf(header, sizes, kinds);
  if (space.length === 0) throw unreadableVolume('none of its axes runs through space');
  const mayGuessColors = type === 'uint8' && optionIn(options, 'volume') === undefined;
  const color = sizes.findIndex((size, axis) => {
    const kind = kinds[axis] ?? '';
    if (space.includes(axis) || (size !== 3 && size !== 4)) return false;
    return (
      COLOR_KIND.test(kind) || (mayGuessColors && (VECTOR_KIND.test(kind) || (axis === 0 && UNKNOWN_KIND.test(kind))))
    );
  });
  return sizes.map((size, axis) => ({
    size,
    role: space.includes(axis) ? 'space' : axis === color ? 'color' : 'other',
  }));
}
