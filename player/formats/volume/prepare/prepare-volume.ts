/** Does all the work on a volume's voxels that drawing needs, so that the page has only to upload them. */

import type { ValueWindow } from '../../../../schema/show/show.ts';
import { fullScaleOf } from '../common/picture-voxels.ts';
import { rangeOf, STRETCHED_TOP } from '../common/range.ts';
import type { Triple, VolumeDescription } from '../description.ts';
import { sampleBlocks } from './blocks.ts';
import { greyOrRgba, stretched } from './colors.ts';
import type { Blocks, Grid, Preparation, PreparedVolume } from './prepared.ts';
import { thinned } from './reduce.ts';
import { suggestionFor } from './suggest.ts';
import { textureOf, withinLimits } from './texture.ts';

const COARSE_SIDE = 64;

function spacingOf({ grid, voxels: { size } }: VolumeDescription): Triple {
  const along = (axis: 0 | 1 | 2): number => (grid ? Math.hypot(...grid.steps[axis]) : 1 / size[axis]);
  return [along(0), along(1), along(2)];
}

/** Stretches 8-bit samples, and the ranges of the blocks with them. All channels are stretched together. */
function stretchedWithBlocks(grid: Grid, blocks: Blocks): Grid {
  const range = grid.channels === 1 ? rangeOf(blocks.lows, blocks.highs) : rangeOf(grid.samples);
  for (const ends of [blocks.lows, blocks.highs])
    ends.set(stretched({ ...grid, samples: Uint8Array.from(ends) }, range).samples);
  return stretched(grid, range);
}

/** It takes over the description's samples, and may change them. */
export function prepareVolume(description: VolumeDescription, { colorOperation, limits }: Preparation): PreparedVolume {
  const { format, voxels, modality, inverted, rescaleIntercept, settings = {} } = description;
  const isOpaque = description.opaque === true;
  // Present3D has given RGB slices an alpha before it would make them grey, and then leaves them as they are.
  const staysColored = colorOperation?.kind === 'grey' && format === 'pictures' && !isOpaque;
  const colored = greyOrRgba(voxels, staysColored ? null : colorOperation, isOpaque);
  const { grid: fitting, notes } = withinLimits(colored, spacingOf(description), limits);
  const blocks = sampleBlocks(fitting);
  const isRounded =
    format !== 'osg' && (format === 'pictures' || fitting.channels === 4) && fitting.samples instanceof Uint8Array;
  const grid = isRounded ? stretchedWithBlocks(fitting, blocks) : fitting;
  const toValue = (sample: number): number => sample * grid.slope + grid.intercept;
  const sampleRange = rangeOf(blocks.lows, blocks.highs);
  const range: ValueWindow = [toValue(sampleRange[0]), toValue(sampleRange[1])];
  const stretch: ValueWindow =
    isRounded || format === 'osg'
      ? [toValue(0), toValue(fullScaleOf(grid.samples))]
      : [range[0], range[0] + (range[1] - range[0] || 1) / STRETCHED_TOP];
  const coarse = thinned(grid, COARSE_SIDE);
  return {
    format,
    inverted,
    rescaleIntercept,
    coarse,
    texture: textureOf(grid, sampleRange, limits),
    blocks: { ...blocks, lows: blocks.lows.map(toValue), highs: blocks.highs.map(toValue) },
    grid: description.grid,
    gridSize: voxels.size,
    range,
    stretch,
    suggestion: suggestionFor(coarse, format === 'pictures' ? 'other' : modality),
    settings,
    notes: [...description.notes, ...notes],
  };
}
