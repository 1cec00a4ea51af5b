/** Finds the files that hold the voxels of a NRRD. */
import { overlapped } from '../common/overlap.ts';
import { type Axis, productOf } from '../common/raster.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile, VolumeSource } from '../source.ts';
import type { NrrdHeader } from './header.ts';

const MOST_FILES = 2 ** 16;
/** This is a name with a number in the style of `printf`, the first and last numbers, the step, and maybe a count of axes. */
const NUMBERED = /^(\S*?)%(0?)(\d{0,2})(?:\.(\d{1,2}))?[diu](\S*)\s+(-?\d+)\s+(-?\d+)\s+(-?\d+)(?:\s+\d+)?$/;

function wrongFileCount(): Error {
  return unreadableVolume('the number of its data files does not fit its size');
}

function namesOf(field: string, { listedFiles }: NrrdHeader): readonly string[] {
  if (/^LIST(\s+\d+)?$/.test(field)) return listedFiles;
  const match = NUMBERED.exec(field);
  if (!match) return [field];
  const [, before, zero, width, digits, after] = match;
  const [first = 0, last = 0, step = 0] = match.slice(6).map(Number);
  const length = Math.floor((last - first) / step) + 1;
  if (!(length >= 1 && length <= MOST_FILES)) throw wrongFileCount();
  return Array.from({ length }, (_, index) => {
    const number = String(first + index * step).padStart(Number(digits ?? 0), '0');
    return `${before}${number.padStart(Number(width), zero || ' ')}${after}`.replaceAll('%%', '%');
  });
}

/** Each file holds an equal part of the numbers. Returns null if they follow the header in its own file. */
export async function openDataFiles(
  header: NrrdHeader,
  axes: readonly Axis[],
  beside: VolumeFile,
  source: VolumeSource,
): Promise<VolumeFile[] | null> {
  const field = header.fields.get('datafile');
  if (!field) return null;
  const names = namesOf(field, header);
  // The files either divide the slowest axis evenly, or are one for each index of the slowest few axes.
  const fits =
    (axes.at(-1) as Axis).size % names.length === 0 ||
    axes.some((_, index) => productOf(axes.slice(index)) === names.length);
  if (!fits || names.length > MOST_FILES) throw wrongFileCount();
  const files: VolumeFile[] = [];
  for await (const file of overlapped(names, (name) => source.open(name, beside))) files.push(file);
  return files;
}
