/** Draws text within a model as a textured quad. */
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { Color } from '../../../schema/show/show.ts';
import { plainTexture, TRANSLUCENT } from './defaults.ts';
import type { ModelNode } from './description.ts';
import { buildMesh } from './mesh.ts';
import type { ModelBuilder } from './model-builder.ts';
import type { TextBitmap } from './resource-loader.ts';
import { type State, settingsOf, type UnitState } from './state.ts';

/**
 * This transform faces the screen and makes one unit one pixel. Its stored scale is tiny, so that content measured in
 * pixels does not enlarge the model's bounding sphere.
 */
export const ON_SCREEN = {
  kind: 'auto-transform',
  position: [0, 0, 0],
  rotation: [0, 0, 0, 1],
  scale: [1e-9, 1e-9, 1e-9],
  pivot: [0, 0, 0],
  turn: 'ROTATE_TO_SCREEN',
  screenScale: { least: 0, most: Infinity, easing: 0 },
} as const;

/** The quad lies in the XY plane, and one unit is one em. */
export function textQuad(
  { bounds, pixels }: TextBitmap,
  color: Color,
  builder: ModelBuilder,
  at: SourcePosition,
): ModelNode {
  const { left, right, bottom, top } = bounds;
  const mesh = buildMesh(
    {
      runs: [{ mode: 'QUADS', set: 0, first: 0, count: 4 }],
      positions: { size: 2, values: [left, bottom, right, bottom, right, top, left, top] },
      colors: { size: 4, values: color, binding: 'OVERALL' },
      texCoords: [{ size: 2, values: [0, 0, 1, 0, 1, 1, 0, 1] }],
    },
    builder,
    at,
  );
  const texture = plainTexture(builder.addPicture('text', at, { content: pixels }), 'CLAMP_TO_EDGE');
  const state = {
    settings: settingsOf<State>({
      ...TRANSLUCENT,
      lighting: false,
      program: null,
      alphaFunction: { comparison: 'GREATER', reference: 0 },
    }),
    units: [settingsOf<UnitState>({ enabled: true, texture })],
  };
  return builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Letters', state });
}
