/** Reads an `osgVolume::Volume` or `VolumeTile`, saved in any of OpenSceneGraph's formats. */

import { Box3, Matrix4, Vector3 } from 'three';
import type { Block } from '../../readers/osg/syntax/blocks.ts';
import { blocksIn, textOf, vec4Of } from '../../readers/osg/syntax/fields.ts';
import { classOf, matrixIn, storedMatrixOf } from '../../readers/osg/syntax/nodes.ts';
import { fileOfBytes } from '../common/memory-file.ts';
import { warning } from '../common/notes.ts';
import { fullScaleOf } from '../common/picture-voxels.ts';
import type { StoredSettings, Triple, VolumeDescription, VoxelGrid, Voxels } from '../description.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile, VolumeReader, VolumeSource } from '../source.ts';
import { parseFile } from './parse.ts';
import { settingsOfLayer } from './properties.ts';
import { cropped, stretched, voxelsOfImage, withAlpha } from './voxels.ts';

const RENDERERS = new Map<string, StoredSettings['renderer']>([
  ['RayTracedTechnique', 'RayTraced'],
  ['FixedFunctionTechnique', 'FixedFunction'],
  ['MultipassTechnique', 'MultiPass'],
]);

interface Tile {
  readonly block: Block;
  /** This is the product of the transforms above the tile. */
  readonly matrix: Matrix4;
  readonly renderer: StoredSettings['renderer'];
}

const childOf = (block: Block, name: string): Block | undefined =>
  blocksIn(block).find((each) => classOf(each) === name);

function locatorOf(owner: Block): Matrix4 | null {
  const locator = childOf(owner, 'Locator');
  return locator ? (matrixIn(locator, 'Transform') ?? new Matrix4()) : null;
}

/** Lists the tiles, and says whether the file also holds shapes. */
function survey(top: Block): { tiles: Tile[]; hasShapes: boolean } {
  const found = new Map<Block, Tile>([[top, { block: top, matrix: new Matrix4(), renderer: undefined }]]);
  for (const { block, matrix, renderer } of found.values()) {
    for (const child of blocksIn(block)) {
      const own = blocksIn(child).map((each) => RENDERERS.get(classOf(each)));
      const moved = storedMatrixOf(child).premultiply(matrix);
      if (!found.has(child)) found.set(child, { block: child, matrix: moved, renderer: own.find(Boolean) ?? renderer });
    }
  }
  const all = [...found.values()];
  return {
    tiles: all.filter(({ block }) => classOf(block) === 'VolumeTile'),
    hasShapes: all.some(({ block }) => /^(Geometry|ShapeDrawable)$/.test(classOf(block))),
  };
}

async function readImage(
  layer: Block,
  source: VolumeSource,
  readNested: VolumeReader,
): Promise<Pick<VolumeDescription, 'voxels' | 'notes'>> {
  const image = childOf(layer, 'Image');
  if (image?.stored) return { voxels: voxelsOfImage(image.stored), notes: [] };
  const name = (image && textOf(image, 'file')) || textOf(layer, 'file');
  if (!name)
    throw unreadableVolume('its tile holds no voxels and names no file of them', 'Save it as .osgb, with its voxels.');
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const held = image?.content instanceof Uint8Array ? image.content : null;
  const file = held ? fileOfBytes(held, extension) : await source.open(name, source.files[0] as VolumeFile);
  const { voxels, notes, rescaleIntercept = 0 } = await readNested({ ...source, files: [file] });
  return { voxels: withAlpha({ ...voxels, intercept: voxels.intercept - rescaleIntercept }), notes };
}

/** A layer says which values its samples stand for. Where it does not, OpenSceneGraph stretches a file's samples. */
function withValues(voxels: Voxels, layer: Block): Voxels {
  const scale = vec4Of(layer, 'texelScale')?.[3];
  if (scale === undefined) return childOf(layer, 'Image')?.stored ? voxels : stretched(voxels);
  const slope = (scale > 0 ? scale : 1) / fullScaleOf(voxels.samples);
  return { ...voxels, slope, intercept: vec4Of(layer, 'texelOffset')?.[3] ?? 0 };
}

/** Returns the voxels that lie within a tile's box. `toLayer` takes the tile's unit cube into the layer's. */
function shownRange(size: Triple, toLayer: Matrix4): { first: Triple; counts: Triple } {
  const all = new Vector3(...size);
  const box = new Box3(new Vector3(), new Vector3(1, 1, 1)).applyMatrix4(toLayer);
  const [first, end] = [box.min, box.max].map((corner) => corner.multiply(all).round().clamp(new Vector3(), all)) as [
    Vector3,
    Vector3,
  ];
  const counts = end.sub(first).toArray();
  if (!counts.every((count) => count > 0)) throw unreadableVolume('its tile lies outside its voxels');
  return { first: first.toArray(), counts };
}

/** `matrix` takes the unit cube, which `size` voxels fill, into the model. The grid starts at the voxel `first`. */
function gridOf(matrix: Matrix4, size: Triple, first: Triple): VoxelGrid {
  const fromVoxels = matrix.clone().scale(new Vector3(1, 1, 1).divide(new Vector3(...size)));
  const step = (axis: number): Triple => new Vector3().setFromMatrixColumn(fromVoxels, axis).toArray();
  const origin = new Vector3(...first).addScalar(0.5).applyMatrix4(fromVoxels).toArray();
  return { origin, steps: [step(0), step(1), step(2)], inMillimetres: false };
}

/** `readNested` reads voxels that the volume keeps in a file of another format. */
export async function readOsgVolume(source: VolumeSource, readNested: VolumeReader): Promise<VolumeDescription> {
  const { top, damage } = parseFile(await (source.files[0] as VolumeFile).read());
  if (damage?.code === 'model-too-large')
    throw unreadableVolume('it is larger than 1 GB, or nested too deeply', 'Save its voxels as NRRD or NIfTI.');
  if (damage) throw unreadableVolume('it is damaged or cut short, or holds a class that is not known');
  const { tiles, hasShapes } = survey(top);
  const [tile] = tiles;
  if (!tile)
    throw unreadableVolume('the file holds no osgVolume::VolumeTile', 'If it is a model, name it in a <model>.');
  const layer = childOf(childOf(tile.block, 'CompositeLayer') ?? tile.block, 'ImageLayer');
  if (!layer) throw unreadableVolume('its tile has no layer of voxels');

  const [ofTile, ofLayer] = [tile.block, layer].map(locatorOf);
  const cube = ofLayer ?? ofTile ?? new Matrix4();
  const placed = tile.matrix.clone().multiply(cube);
  if (!(Math.abs(placed.determinant()) > 0)) throw unreadableVolume('its locator has no size');
  const image = await readImage(layer, source, readNested);
  const whole = withValues(image.voxels, layer);
  const { first, counts } = shownRange(
    whole.size,
    cube
      .clone()
      .invert()
      .multiply(ofTile ?? cube),
  );
  const notes = [...image.notes];
  if (tiles.length > 1 || childOf(tile.block, 'CompositeLayer'))
    notes.push(
      warning(
        'volume-part',
        'Only the first tile and layer of the volume are drawn.',
        'Save the volume as one tile of one layer.',
      ),
    );
  if (hasShapes)
    notes.push(
      warning(
        'volume-part',
        "The shapes in the volume's file are not drawn.",
        'Save them to a file of their own, and name it in a <model> or as the hull.',
      ),
    );
  source.onProgress(1);
  return {
    format: 'osg',
    voxels: counts.every((count, axis) => count === whole.size[axis]) ? whole : cropped(whole, first, counts),
    grid: gridOf(placed, whole.size, first),
    modality: null,
    settings: { ...settingsOfLayer(layer), renderer: tile.renderer ?? 'RayTraced' },
    notes,
  };
}
