/** Works out which part of which file each eye sees, for stereo pairs in two files or packed into one. */
import type { Packing, Picture, PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import { type Region, WHOLE } from '../../scene/quad.ts';
import type { Coverage } from '../still/still-source.ts';

export interface EyePicture {
  readonly source: PictureSource;
  /** The part of the file that holds this eye's picture. */
  readonly part: Region;
  /** True if the picture was squeezed to half size to fit the file, and is stretched back to the whole file's size. */
  readonly squeezed: boolean;
  /** The index of this eye's picture in an MPO file, which holds several. It is 0 for other files. */
  readonly view: number;
}

const FIRST_AND_SECOND: Record<'across' | 'down', readonly [Region, Region]> = {
  across: [
    [0, 0, 0.5, 1],
    [0.5, 0, 1, 1],
  ],
  down: [
    [0, 0.5, 1, 1],
    [0, 0, 1, 0.5],
  ],
};

/** JPS and PNS files are made for cross-eyed viewing, so the right eye's picture comes first. */
const CROSSED: Packing = { direction: 'across', first: 'right', halfSize: false };

/** Returns one entry for a mono picture. For a stereo picture, returns the left eye's and then the right eye's. */
export function eyePicturesOf({ left, right, packing }: Picture): [EyePicture, EyePicture?] {
  const whole = { source: left, part: WHOLE, squeezed: false, view: 0 };
  if (right) return [whole, { ...whole, source: right }];
  if (packing === 'off') return [whole];
  const extension = /\.(\w+)(\?.*)?$/.exec(left.file.name)?.[1]?.toLowerCase();
  const packed = packing ?? (extension === 'jps' || extension === 'pns' ? CROSSED : null);
  if (!packed) return extension === 'mpo' ? [whole, { ...whole, view: 1 }] : [whole];
  return unpacked(whole, packed);
}

/** Splits a whole file's picture into the left eye's and the right eye's. */
export function unpacked(whole: EyePicture, packed: Packing): [EyePicture, EyePicture] {
  const [first, second] = FIRST_AND_SECOND[packed.direction];
  const eye = (part: Region): EyePicture => ({ ...whole, part, squeezed: packed.halfSize });
  return packed.first === 'left' ? [eye(first), eye(second)] : [eye(second), eye(first)];
}

/** Returns the size of one eye's picture, given the file's `natural` size. */
export function eyeSize({ part: [x0, y0, x1, y1], squeezed }: EyePicture, natural: Size): Size {
  return squeezed ? natural : { width: natural.width * (x1 - x0), height: natural.height * (y1 - y0) };
}

/** Converts a region of one eye's picture to a region of the whole file. */
export function regionInFile({ part: [x0, y0, x1, y1] }: EyePicture, [left, bottom, right, top]: Region): Region {
  const [width, height] = [x1 - x0, y1 - y0];
  return [x0 + left * width, y0 + bottom * height, x0 + right * width, y0 + top * height];
}

/** Converts the coverage of one eye's picture to the coverage of the file that holds it. */
export function eyeCoverage(eye: EyePicture, coverage: Coverage): Coverage {
  if (eye.part === WHOLE) return coverage;
  return {
    key: `${coverage.key} in ${eye.part} ${eye.squeezed}`,
    scaleFor: (natural) => coverage.scaleFor(eyeSize(eye, natural)) * (eye.squeezed ? 2 : 1),
  };
}
