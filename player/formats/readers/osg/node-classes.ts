/** Lists the supported node classes, and reads what each of them has beyond a plain group. */

import { Matrix4 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { matrixOfPose } from '../../model/bounds.ts';
import type { BoundingBox, NodeDetail } from '../../model/description.ts';
import { buildMesh, type Geometry } from '../../model/mesh.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { boxOfSkin, readDeformedMesh } from './animation/deformed.ts';
import { matrixOfStack } from './animation/stack.ts';
import type { AnimationTargets } from './animation/targets.ts';
import { pathMotionOf, sequenceOf } from './motion.ts';
import { readGeoSet } from './shapes/geo-set.ts';
import { readGeometry } from './shapes/geometry.ts';
import { readShapeDrawable } from './shapes/shape-drawable.ts';
import { readLight } from './state/attributes.ts';
import type { Block } from './syntax/blocks.ts';
import {
  blockOf,
  blocksIn,
  choiceOf,
  finiteNumbers,
  flagOf,
  listIn,
  numberOf,
  numbersOf,
  rowsIn,
  vec3Of,
} from './syntax/fields.ts';
import { classOf, isAbsolute, matrixIn, poseOf } from './syntax/nodes.ts';

/** This is what a node needs to know of the other nodes in its file. */
export interface Links {
  readonly targets: AnimationTargets;
}

/** For each child that was read, `places` holds its index among all the node's children, including skipped ones. */
type DetailReader = (block: Block, builder: ModelBuilder, places: readonly number[], links: Links) => NodeDetail;

export interface NodeClass {
  readonly read: DetailReader;
  /** A drawable has no children. */
  readonly drawable?: boolean;
  /** If the class is only partly supported, this names what is missing, for the warning. */
  readonly lacks?: string;
}

const readGroup: DetailReader = () => ({ kind: 'group' });

const readMatrixTransform: DetailReader = (block, builder, _, { targets }) => {
  const [given, stored, stack] = [blockOf(block, 'Matrix'), matrixIn(block), targets.stackOf(block)];
  if (given && !stored) builder.warnDamaged(given, 'A Matrix without sixteen numbers is ignored.');
  return {
    kind: 'transform',
    matrix: (stack ? matrixOfStack(stack) : (stored ?? new Matrix4())).toArray(),
    absolute: isAbsolute(block),
    motion: pathMotionOf(block),
    ...((stack || classOf(block) === 'Bone') && { id: targets.idOf(block) }),
  };
};

const readPosed: DetailReader = (block) => ({
  kind: 'transform',
  matrix: matrixOfPose(poseOf(block)).toArray(),
  motion: pathMotionOf(block),
  absolute: isAbsolute(block),
});

const readAutoTransform: DetailReader = (block) => {
  const oldTurn = flagOf(block, 'autoRotateToScreen') ? 'ROTATE_TO_SCREEN' : 'NO_ROTATION';
  const most = numberOf(block, 'maximumScale') ?? Infinity;
  const screenScale = {
    least: numberOf(block, 'minimumScale') ?? 0,
    // Files give "no limit" as the largest float or double.
    most: most > 1e38 ? Infinity : most,
    easing:
      numberOf(block, 'autoScaleTransitionWidthRatio') ?? numberOf(block, 'autoScaleTransistionWidthRatio') ?? 0.25,
  };
  return {
    kind: 'auto-transform',
    ...poseOf(block),
    turn: choiceOf(block, 'autoRotateMode', ['ROTATE_TO_SCREEN', 'ROTATE_TO_CAMERA']) ?? oldTurn,
    screenScale: flagOf(block, 'autoScaleToScreen') ? screenScale : null,
  };
};

const readSwitch: DetailReader = (block, _, places) => {
  const lists = blocksIn(block).filter(({ type }) => type === 'ValueList');
  const values = listIn(lists[numberOf(block, 'ActiveSwitchSet') ?? lists.length - 1]);
  const single = numberOf(block, 'value');
  const otherwise = flagOf(block, 'NewChildDefaultValue') ?? !choiceOf(block, 'value', ['ALL_CHILDREN_OFF']);
  const isShown = (place: number): boolean => {
    if (place < values.length) return values[place] !== 0;
    return single === undefined ? otherwise : single === place;
  };
  return { kind: 'switch', shown: places.map(isShown) };
};

const readLod: DetailReader = (block, _, places) => {
  const pairs = rowsIn(blockOf(block, 'RangeList'), 2);
  const steps = listIn(blockOf(block, 'Ranges'));
  const radius = numberOf(block, 'Radius') ?? -1;
  return {
    kind: 'lod',
    measure: choiceOf(block, 'RangeMode', ['PIXEL_SIZE_ON_SCREEN']) ? 'pixels' : 'distance',
    ranges: places.map((place) => {
      const [from = 0, below = 0] = pairs[place] ?? steps.slice(place, place + 2);
      return [from, below];
    }),
    center: vec3Of(block, 'Center'),
    radius: radius >= 0 ? radius : null,
  };
};

const readBillboard: DetailReader = (block, _, places) => {
  const positions = rowsIn(blockOf(block, 'Positions'), 3);
  return {
    kind: 'billboard',
    mode: choiceOf(block, 'Mode', ['POINT_ROT_EYE', 'POINT_ROT_WORLD']) ?? 'AXIAL_ROT',
    axis: vec3Of(block, 'Axis') ?? [0, 0, 1],
    normal: vec3Of(block, 'Normal') ?? [0, -1, 0],
    positions: places.map((place) => (finiteNumbers(positions[place], 3) as Vec3 | null) ?? [0, 0, 0]),
  };
};

const readLightSource: DetailReader = (block) => ({
  kind: 'light',
  light: readLight(blockOf(block, 'Light') ?? { ...block, items: [] }),
  absolute: isAbsolute(block),
});

/** A proxy is read as an LOD node whose children always show, because both may state their own bounds. */
const readProxy: DetailReader = (block, builder, places, links) => ({
  ...(readLod(block, builder, places, links) as NodeDetail & { kind: 'lod' }),
  measure: 'distance',
  ranges: places.map(() => [0, Infinity]),
});

function initialBoxOf(block: Block): BoundingBox | null {
  const corners = numbersOf(block, 'initialBound', 6);
  return corners && ({ min: corners.slice(0, 3), max: corners.slice(3) } as unknown as BoundingBox);
}

function drawable(readSource: (block: Block, builder: ModelBuilder) => Geometry): NodeClass {
  const read: DetailReader = (block, builder) => ({
    kind: 'drawable',
    mesh: buildMesh(readSource(block, builder), builder, block),
    initialBox: initialBoxOf(block),
  });
  return { read, drawable: true };
}

const readDeformed: DetailReader = (block, builder, _, { targets }) => {
  const mesh = readDeformedMesh(block, targets, builder);
  const room = mesh && classOf(block) === 'RigGeometry' ? boxOfSkin(mesh) : null;
  return { kind: 'drawable', mesh, initialBox: initialBoxOf(block) ?? room };
};

const GROUP: NodeClass = { read: readGroup };
const EFFECT: NodeClass = { read: readGroup, lacks: 'its effect' };

export const NODE_CLASSES = new Map<string, NodeClass>(
  Object.entries({
    Node: GROUP,
    Group: GROUP,
    CoordinateSystemNode: GROUP,
    OccluderNode: GROUP,
    OcclusionQueryNode: GROUP,
    ClearNode: GROUP,
    'osgVolume::VolumeScene': GROUP,
    Geode: { read: () => ({ kind: 'leaf' }) },
    MatrixTransform: { read: readMatrixTransform },
    Transform: { read: readMatrixTransform },
    DCS: { read: readMatrixTransform },
    PositionAttitudeTransform: { read: readPosed },
    CameraView: { read: readPosed },
    AutoTransform: { read: readAutoTransform },
    Switch: { read: readSwitch },
    LOD: { read: readLod },
    'osgSim::Impostor': { read: readLod },
    Billboard: { read: readBillboard },
    LightSource: { read: readLightSource },
    Geometry: drawable(readGeometry),
    GeoSet: drawable(readGeoSet),
    ShapeDrawable: drawable(readShapeDrawable),
    Sequence: { read: (block, _, places) => ({ kind: 'sequence', ...sequenceOf(block, places) }) },
    PagedLOD: { read: readLod },
    ProxyNode: { read: readProxy },
    ClipNode: { read: readGroup, lacks: 'its clipping' },
    TexGenNode: { read: readGroup, lacks: 'its texture coordinates' },
    'osgFX::AnisotropicLighting': EFFECT,
    'osgFX::BumpMapping': EFFECT,
    'osgFX::Cartoon': EFFECT,
    'osgFX::MultiTextureControl': EFFECT,
    'osgFX::Outline': EFFECT,
    'osgFX::Scribe': EFFECT,
    'osgFX::SpecularHighlights': GROUP,
    'osgSim::MultiSwitch': { read: readSwitch },
    'osgShadow::ShadowedScene': EFFECT,
    'osgSim::DOFTransform': { read: readGroup, lacks: 'its motion' },
    'osgAnimation::Skeleton': { read: readMatrixTransform },
    'osgAnimation::Bone': { read: readMatrixTransform },
    'osgAnimation::RigGeometry': { read: readDeformed, drawable: true },
    'osgAnimation::MorphGeometry': { read: readDeformed, drawable: true },
  } satisfies Record<string, NodeClass>),
);
