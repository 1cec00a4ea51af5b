/**
 * Flattens a model's node tree for drawing. Fixed transforms are multiplied out in advance, so that only the moving
 * ones take time in each frame.
 */
import { Matrix4, Object3D } from 'three';
import type { Model } from '../../../../schema/show/show.ts';
import { matrixOnPath, visibleChildAt } from '../../../formats/animation/animated-nodes.ts';
import { isDeformed } from '../../../formats/animation/deform.ts';
import { Poser } from '../../../formats/animation/pose.ts';
import { TRANSLUCENT } from '../../../formats/model/defaults.ts';
import type { Mesh, ModelNode } from '../../../formats/model/description.ts';
import { matchesAnyGlob, nodesUnder } from '../../../formats/model/names.ts';
import { inherit, type Light, NO_STATE, type State, type StateSet, settingsOf } from '../../../formats/model/state.ts';
import type { PartNode, Piece } from '../parts/piece.ts';
import { autoTransformMatrix, billboardMatrix, levelsShown, type NodeCamera } from './view-dependent-nodes.ts';

/** Present3D's cull mask. A node is drawn only if its own mask has this bit. */
const CULL_MASK = 1;
const BLENDED: StateSet = { ...NO_STATE, settings: settingsOf<State>(TRANSLUCENT) };

/** What a node inherits from its ancestors. `matrix` converts the node's coordinates to those of `parent`. */
interface NodeContext {
  readonly parent: Object3D;
  readonly matrix: Matrix4;
  /** All the inherited state. Nodes that inherit the same state sets in the same order share one object here. */
  readonly state: StateSet;
  readonly mirrored: boolean;
}

export interface FlatGraph {
  readonly root: Object3D;
  /** The meshes are in the order of the file. */
  readonly meshes: readonly (NodeContext & { readonly mesh: Mesh; readonly node: PartNode })[];
  readonly lights: readonly (NodeContext & { readonly light: Light; readonly absolute: boolean })[];
  /** This maps the `id` of each transform node that has one to the context of its children. */
  readonly joints: ReadonlyMap<number, NodeContext>;
  /** True if anything in the graph changes with the clock. */
  readonly animated: boolean;
  /**
   * Updates the nodes that depend on the eye or the clock. The root's world matrix must be up to date before the call,
   * and all world matrices are up to date after it.
   */
  pose(focalPixels: number, seconds: number): void;
  /** Returns the matrix from a node's coordinates to the model's at any time, without posing the graph. */
  matrixAt(context: NodeContext, seconds: number): Matrix4;
}

export function fixedObject<Kind extends Object3D>(object: Kind, matrix = new Matrix4()): Kind {
  object.matrixAutoUpdate = false;
  object.matrix.copy(matrix);
  return object;
}

export function eyeMatrixAt({ parent, matrix }: NodeContext): Matrix4 {
  return parent.matrixWorld.clone().multiply(matrix);
}

/** Returns the matrix from a node's coordinates to those of the graph's `root`. */
export function modelMatrixAt(
  { parent, matrix }: NodeContext,
  root: Object3D,
  matrixOf = (above: Object3D): Matrix4 => above.matrix,
): Matrix4 {
  const product = matrix.clone();
  for (let above: Object3D | null = parent; above && above !== root; above = above.parent)
    product.premultiply(matrixOf(above));
  return product;
}

/** This choice leaves nothing out. */
export const ALL_PARTS = { parts: null, hide: [] };

/** Describes one of a graph's meshes as a piece. `objects` returns what draws it. */
export function pieceOf(placed: FlatGraph['meshes'][number], root: Object3D, objects: Piece['objects']): Piece {
  const { mesh, node, parent } = placed;
  return {
    node,
    // Particles have no shape to pick, measure or cut.
    triangles: mesh.particles ? new Uint32Array() : mesh.triangles,
    isDeformed: isDeformed(mesh),
    positions: () => (mesh.particles ? new Float32Array() : mesh.positions.values),
    matrix: () => modelMatrixAt(placed, root).multiply(new Matrix4().makeTranslation(...mesh.origin)),
    isShown() {
      for (let above: Object3D | null = parent; above && above !== root; above = above.parent)
        if (!above.visible) return false;
      return true;
    },
    objects,
  };
}

/** Vertex colours whose alpha is 0 throughout come from exporters that do not use it, and count as opaque. */
function hasTranslucentColors({ colors, color }: Mesh): boolean {
  const values = colors?.size === 4 ? colors.values : (color ?? []);
  let [belowOne, aboveZero] = [false, false];
  for (let at = 3; at < values.length; at += 4) {
    belowOne ||= (values[at] as number) < 1;
    aboveZero ||= (values[at] as number) > 0;
  }
  return belowOne && aboveZero;
}

export function flattenGraph(
  top: ModelNode,
  { parts, hide }: Pick<Model, 'parts' | 'hide'>,
  start: StateSet = NO_STATE,
  poser = new Poser([]),
): FlatGraph {
  const root = new Object3D();
  let [animated, clockSeconds] = [poser.moves, 0];
  const joints = new Map<number, NodeContext>();
  const meshes: FlatGraph['meshes'][number][] = [];
  const lights: FlatGraph['lights'][number][] = [];
  /** The functions that update the moving nodes, with ancestors before their descendants. */
  const updaters: ((focalPixels: number) => void)[] = [];
  /** This gives the matrix of each parent that the clock moves, for any time. */
  const motions = new Map<Object3D, (seconds: number) => Matrix4>();
  const hasJoints = nodesUnder(top).some((node) => node.kind === 'drawable' && node.mesh?.skin);
  const inherited = new Map<StateSet, Map<StateSet, StateSet>>();

  function stateBelow(above: StateSet, own: StateSet | null): StateSet {
    if (!own) return above;
    const known = inherited.get(above) ?? new Map<StateSet, StateSet>();
    const state = known.get(own) ?? inherit(above, own);
    inherited.set(above, known.set(own, state));
    return state;
  }

  /** Returns a context with a new `Object3D` as its parent, so that it can be moved or hidden on its own. */
  function withOwnParent(context: NodeContext): NodeContext {
    const parent = fixedObject(new Object3D(), context.matrix);
    context.parent.add(parent);
    return { ...context, parent, matrix: new Matrix4() };
  }

  function onPose(context: NodeContext, move: (camera: NodeCamera) => void): void {
    updaters.push((focalPixels) => move({ toEye: eyeMatrixAt(context), focalPixels }));
  }

  function moving(context: NodeContext, matrixFor: (camera: NodeCamera) => Matrix4): NodeContext {
    const moved = withOwnParent(context);
    onPose(context, (camera) => {
      moved.parent.matrix.multiplyMatrices(context.matrix, matrixFor(camera));
      moved.parent.updateMatrixWorld(true);
    });
    return moved;
  }

  function movingByClock(context: NodeContext, matrixFor: (seconds: number) => Matrix4): NodeContext {
    const moved = moving(context, () => matrixFor(clockSeconds));
    motions.set(moved.parent, (seconds) => context.matrix.clone().multiply(matrixFor(seconds)));
    return moved;
  }

  function transformed(context: NodeContext, matrix: Matrix4, absolute: boolean): NodeContext {
    const mirrored = matrix.determinant() < 0 !== (context.mirrored && !absolute);
    if (!absolute) return { ...context, matrix: matrix.premultiply(context.matrix), mirrored };
    const atEye = withOwnParent(context);
    atEye.parent.matrixWorldAutoUpdate = false;
    return { ...atEye, matrix, mirrored };
  }

  function contextBelowTransform(node: ModelNode & { kind: 'transform' }, context: NodeContext): NodeContext {
    const { motion, id } = node;
    if (motion) {
      animated = true;
      return movingByClock(context, (seconds) => matrixOnPath(motion, seconds));
    }
    const stored = new Matrix4().fromArray(node.matrix);
    const below = poser.animates(id)
      ? movingByClock(context, (seconds) => poser.matrixAt(id, seconds) ?? stored)
      : transformed(context, stored, node.absolute);
    if (id !== undefined && !joints.has(id)) joints.set(id, below);
    return below;
  }

  /** Returns the context of each child, or null for a child that is not drawn. */
  function contextsOfChildren(node: ModelNode, context: NodeContext): (NodeContext | null)[] {
    const forAll = (same: NodeContext): NodeContext[] => node.children.map(() => same);
    switch (node.kind) {
      case 'transform':
        return forAll(contextBelowTransform(node, context));
      case 'sequence': {
        const frames = node.children.map(() => withOwnParent(context));
        animated ||= node.endSeconds > 0;
        updaters.push(() => {
          const shown = visibleChildAt(node, clockSeconds);
          for (const [index, { parent }] of frames.entries()) parent.visible = index === shown;
        });
        return frames;
      }
      case 'auto-transform':
        return forAll(moving(context, (camera) => autoTransformMatrix(node, camera)));
      case 'billboard':
        return node.positions.map((at) => moving(context, (camera) => billboardMatrix(node, at, camera)));
      case 'switch':
        return node.shown.map((shown) => (shown ? context : null));
      case 'lod': {
        const levels = node.children.map(() => withOwnParent(context));
        onPose(context, (camera) => {
          const shown = node.sphere ? levelsShown(node, node.sphere, camera) : [];
          for (const [index, { parent }] of levels.entries()) parent.visible = shown[index] ?? false;
        });
        return levels;
      }
      default:
        return forAll(context);
    }
  }

  function visit(
    node: ModelNode,
    above: NodeContext,
    parent: PartNode | null,
    chosenAbove: boolean,
    hiddenAbove: boolean,
  ): void {
    const hidden = hiddenAbove || !(node.mask & CULL_MASK) || matchesAnyGlob(node.name, hide);
    // A hidden joint still moves the meshes that are bound to it.
    if (hidden && !hasJoints) return;
    const chosen = chosenAbove || matchesAnyGlob(node.name, parts ?? []);
    const context = { ...above, state: stateBelow(above.state, node.state) };
    const use = { name: node.name, parent };
    if (node.kind === 'drawable' && node.mesh && chosen && !hidden) {
      const blended = context.state.settings.blendWhereTranslucent?.value && hasTranslucentColors(node.mesh);
      meshes.push({
        ...context,
        state: stateBelow(context.state, blended ? BLENDED : null),
        mesh: node.mesh,
        node: use,
      });
    }
    if (node.kind === 'light' && !hidden) lights.push({ ...context, light: node.light, absolute: node.absolute });
    const contexts = contextsOfChildren(node, context);
    for (const [index, child] of node.children.entries()) {
      const childContext = contexts[index];
      if (childContext) visit(child, childContext, use, chosen, hidden);
    }
  }

  visit(top, { parent: root, matrix: new Matrix4(), state: start, mirrored: false }, null, parts === null, false);
  return {
    root,
    meshes,
    lights,
    joints,
    animated,
    matrixAt: (context, seconds) =>
      modelMatrixAt(context, root, (above) => motions.get(above)?.(seconds) ?? above.matrix),
    pose(focalPixels, seconds) {
      clockSeconds = seconds;
      for (const move of updaters) move(focalPixels);
    },
  };
}
