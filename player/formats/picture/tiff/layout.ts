/** Works out from a directory how a page's samples are stored, and checks every number that sizes an allocation. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { checkSize, corruptPicture } from '../pixels.ts';
import type { Directory } from './directory.ts';

/** These are the photometric interpretations that are read, by their numbers, with their counts of colour samples. */
const COLOR_MODELS = {
  0: ['whiteIsZero', 1],
  1: ['blackIsZero', 1],
  2: ['rgb', 3],
  3: ['palette', 1],
  4: ['blackIsZero', 1],
  5: ['cmyk', 4],
  6: ['ycbcr', 3],
  8: ['signedLab', 3],
  9: ['lab', 3],
} as const;

type ColorModel = (typeof COLOR_MODELS)[keyof typeof COLOR_MODELS];

export interface Layout extends Size {
  readonly model: ColorModel[0];
  /** This counts all the samples of a pixel, of which the first `colorSamples` give its colour. */
  readonly samples: number;
  readonly colorSamples: number;
  /** This is the index of the sample that holds alpha, or -1. */
  readonly alphaSample: number;
  readonly premultiplied: boolean;
  readonly bits: number;
  readonly type: 'unsigned' | 'signed' | 'float';
  readonly compression: number;
  /** If this is true, each sample has strips or tiles of its own. */
  readonly planar: boolean;
  readonly tiled: boolean;
  /** This is the size of a tile, or of a strip other than the last. */
  readonly segment: Size;
}

export const JPEG_COMPRESSIONS = [7, 34892];
const [ASSOCIATED_ALPHA, UNASSOCIATED_ALPHA] = [1, 2];
const CAMERA_RAW = [32803, 34892];
const MAX_SAMPLES = 1024;
/** This limits the decoded samples of a page, and those of one strip or tile. */
const MAX_SAMPLE_BYTES = 2 ** 31;

export function unsupportedTiff(path: string, trait: string): ProblemError {
  const advice = 'Save it as PNG, or as an RGB or grey TIFF with LZW or ZIP compression.';
  return new ProblemError('picture-format', `The TIFF picture ${path} ${trait}, which is not read.`, advice);
}

export function checkedSize(width: number, height: number, path: string): Size {
  if (!Number.isInteger(width) || !Number.isInteger(height)) throw corruptPicture(path, 'its size is invalid');
  checkSize({ width, height }, path);
  return { width, height };
}

function colorModelOf(page: Directory, samples: number, bits: number): ColorModel {
  const photometric = page.number('photometric', samples >= 3 ? 2 : bits === 1 ? 0 : 1);
  if (CAMERA_RAW.includes(photometric)) throw unsupportedTiff(page.path, "holds a camera's raw data");
  const model = COLOR_MODELS[photometric as keyof typeof COLOR_MODELS] as ColorModel | undefined;
  if (!model) throw unsupportedTiff(page.path, `has colours of kind ${photometric}`);
  if (model[0] === 'cmyk' && (samples < 4 || page.number('inkSet', 1) !== 1)) {
    throw unsupportedTiff(page.path, 'has other inks than cyan, magenta, yellow and black');
  }
  // A page with too few samples for its colours, such as Lab with lightness alone, is grey.
  if (samples < model[1]) return COLOR_MODELS[1];
  const isJpeg = JPEG_COMPRESSIONS.includes(page.number('compression', 1)) && page.number('planar', 1) === 1;
  // The JPEG decoder converts YCbCr by itself.
  return model[0] === 'ycbcr' && isJpeg ? COLOR_MODELS[2] : model;
}

export function layoutOf(page: Directory): Layout {
  const { path } = page;
  const size = checkedSize(page.number('width', 0), page.number('height', 0), path);
  const allBits = page.numbers('bits');
  const [bits = 1, samples] = [allBits[0], page.number('samples', allBits.length || 1)];
  if (![bits, samples].every(Number.isInteger) || bits < 1 || bits > 64 || samples < 1 || samples > MAX_SAMPLES) {
    throw corruptPicture(path, `its header gives ${samples} samples of ${bits} bits`);
  }
  if (allBits.slice(0, samples).some((other) => other !== bits)) {
    throw unsupportedTiff(path, 'has channels of different depths');
  }
  const type = (['unsigned', 'signed', 'float', 'unsigned'] as const)[page.number('sampleFormat', 1) - 1];
  if (!type) throw unsupportedTiff(path, 'holds complex numbers');
  const [model, colorSamples] = colorModelOf(page, samples, bits);
  const isIndexTooWide = model === 'palette' && (type === 'float' || bits > 16);
  if (isIndexTooWide || (type === 'float' ? ![16, 24, 32, 64].includes(bits) : bits > 32 && bits !== 64)) {
    throw unsupportedTiff(path, `has ${type} samples of ${bits} bits`);
  }

  const tiled = page.has('tileWidth');
  const rows = Math.min(size.height, page.number('rowsPerStrip', 0) || size.height);
  const segment = tiled
    ? checkedSize(page.number('tileWidth', 0), page.number('tileHeight', 0), path)
    : checkedSize(size.width, rows, path);
  const pixels = Math.max(size.width * size.height, segment.width * segment.height);
  if (pixels * samples * Math.ceil(bits / 8) >= MAX_SAMPLE_BYTES) {
    const message = `The picture ${path} would take more than 2 GB once decoded.`;
    throw new ProblemError('picture-too-large', message, 'Scale it down, or save it with 8 bits in a channel.');
  }

  // Old programs add alpha without saying what the extra sample is.
  const extras =
    page.has('extraSamples') || samples !== colorSamples + 1 ? page.numbers('extraSamples') : [UNASSOCIATED_ALPHA];
  const extra = extras
    .slice(0, samples - colorSamples)
    .findIndex((use) => use === ASSOCIATED_ALPHA || use === UNASSOCIATED_ALPHA);
  return {
    ...size,
    model,
    samples,
    colorSamples,
    alphaSample: extra < 0 ? -1 : colorSamples + extra,
    premultiplied: extras[extra] === ASSOCIATED_ALPHA,
    bits,
    type,
    compression: page.number('compression', 1),
    planar: samples > 1 && page.number('planar', 1) === 2,
    tiled,
    segment,
  };
}
