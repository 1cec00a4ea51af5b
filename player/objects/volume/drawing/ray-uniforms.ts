/** Works out the numbers that the ray shader needs for one view of a volume. */

import { Matrix3, type Matrix4, Vector2, Vector3, Vector4 } from 'three';
import type { Color, Vec3 } from '../../../../schema/show/show.ts';
import { sphereAround } from '../geometry/region.ts';
import type { Shading } from '../shading/shading.ts';
import type { VoxelTexture } from './voxel-texture.ts';

/** The box's coordinates run from 0 to the lengths of its sides, the longest of which is 1. */
export interface VolumeFrame {
  readonly shading: Shading;
  /** This takes the unit cube to the region. */
  readonly regionToBox: Matrix4;
  readonly boxToTexture: Matrix4;
  /** This points to the light, in eye space. */
  readonly light: Vec3;
  /** This is the colour of a projection that has none of its own. */
  readonly ink: Color;
}

const PRESENT3D_STEP = 0.005;
const FLAT_SLICES = 500;
/** The physical renderer's step is this share of the finest spacing of the voxels, and no longer than the second number. */
const [STEP_PER_VOXEL, LONGEST_STEP] = [0.8, 0.004];

/** The step is in texture coordinates for Present3D's renderers, and in those of the box for the physical one. */
export function stepLengthOf(
  { shading, boxToTexture }: VolumeFrame,
  { size }: VoxelTexture,
  isMoving: boolean,
): number {
  const density = (isMoving ? shading.sampleDensityWhenMoving : null) ?? shading.sampleDensity;
  const ratio = (isMoving ? shading.sampleRatioWhenMoving : null) ?? shading.sampleRatio ?? 1;
  if (shading.renderer === 'MultiPass') return 1 / Math.max(...size) / Math.max(1e-6, ratio);
  if (shading.renderer !== 'physical') return Math.max(1e-6, density ?? PRESENT3D_STEP);
  const spacing = new Vector3().setFromMatrixScale(boxToTexture.clone().invert()).divide(new Vector3(...size));
  return Math.max(
    1e-6,
    density ?? Math.min(LONGEST_STEP, STEP_PER_VOXEL * Math.min(...spacing.toArray())) / Math.max(1e-6, ratio),
  );
}

/** Returns the numbering of FixedFunction's slices, which span the region's diagonal and face the eye. */
function flatSliceUniforms(
  { regionToBox, boxToTexture, light }: VolumeFrame,
  boxToEye: Matrix4,
  eye: Vector3,
): Record<string, unknown> {
  const { center, radius } = sphereAround(regionToBox);
  const diagonal = 2 * radius;
  const away = center.clone().sub(eye.clone().applyMatrix4(boxToEye.clone().invert())).normalize();
  const inBox = new Vector4(...away.toArray(), diagonal / 2 - away.dot(center)).multiplyScalar(
    (FLAT_SLICES - 1) / diagonal,
  );
  const facing = -away.applyNormalMatrix(new Matrix3().getNormalMatrix(boxToEye)).dot(new Vector3(...light));
  return {
    sliceNumbers: inBox.applyMatrix4(boxToTexture.clone().invert().transpose()),
    sliceBrightness: Math.min(1, 0.04 + 0.8 * Math.max(0, facing)),
  };
}

/** `eye` is in eye space, and `boxToClip` has the view's projection. */
export function rayUniforms(
  frame: VolumeFrame,
  voxels: VoxelTexture,
  boxToEye: Matrix4,
  boxToClip: Matrix4,
  eye: Vector3,
): Record<string, unknown> {
  const { shading, regionToBox, boxToTexture, light, ink } = frame;
  const {
    transfer,
    window: [low, high],
    renderer,
  } = shading;
  const regionToTexture = boxToTexture.clone().multiply(regionToBox);
  const textureToBox = boxToTexture.clone().invert();
  const textureToEye = boxToEye.clone().multiply(textureToBox);
  const toLight = new Vector3(...light);
  // Present3D takes the gradient in the unit cube of the voxels, but the light in that of the region.
  const lighting =
    renderer === 'physical'
      ? { toLight, toLightAxes: new Matrix3().getNormalMatrix(textureToEye) }
      : {
          toLight: toLight.transformDirection(boxToEye.clone().multiply(regionToBox).invert()),
          toLightAxes: new Matrix3()
            .setFromMatrix4(boxToTexture.clone().scale(new Vector3(...voxels.box.sides)))
            .transpose(),
        };
  return {
    voxels: voxels.texture,
    voxelCounts: new Vector3(...voxels.size),
    levelMap: new Vector2(voxels.slope, voxels.intercept - low).divideScalar(high - low),
    outsideLevel: (voxels.stretch[0] - low) / (high - low),
    topLevel: shading.topLevel,
    transferMap: new Vector2(transfer?.scale ?? 1, transfer?.offset ?? 0),
    blockSide: voxels.blocks.side,
    lastBlock: new Vector3(...voxels.blocks.size).subScalar(1),
    alpha: shading.alpha,
    cutoff: shading.cutoff,
    surfaceLevel: shading.level,
    exterior: Math.min(1, shading.exterior),
    isInverted: voxels.inverted === true,
    keepsColors: shading.isPresetColors,
    ink: new Vector3(ink[0], ink[1], ink[2]),
    clipToRegion: boxToClip.clone().multiply(regionToBox).invert(),
    regionToTexture,
    regionNormalsToTexture: new Matrix3().getNormalMatrix(regionToTexture),
    toBox: new Matrix3().setFromMatrix4(textureToBox),
    toEye: new Matrix3().setFromMatrix4(textureToEye),
    ...lighting,
    ...(renderer === 'FixedFunction' && flatSliceUniforms(frame, boxToEye, eye)),
  };
}
