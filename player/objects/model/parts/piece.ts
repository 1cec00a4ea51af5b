/** What the rest of this folder needs to know of a model, whatever its format. Each kind of instance supplies it. */
import type { BufferGeometry, Material, Matrix4, Object3D } from 'three';
import type { Color } from '../../../../schema/show/show.ts';

/** One use of a node of the model's file. A node that several parents share has one of these for each. */
export interface PartNode {
  /** The name in the file, which may be empty. */
  readonly name: string;
  /** A show may use this name too. three.js makes one up for each node of a glTF file. */
  readonly alias?: string;
  readonly parent: PartNode | null;
}

export type DrawnObject = Object3D & { geometry: BufferGeometry; material: Material };

/** One use of a mesh, which is the smallest thing that can be moved or faded by itself. */
export interface Piece {
  readonly node: PartNode;
  /** This lists three vertices for each triangle. It is empty for lines, points and splats. */
  readonly triangles: ArrayLike<number>;
  /** This is true if a skin or a morph target moves the vertices. */
  readonly isDeformed: boolean;
  /** If one three.js object draws the mesh several times, this places the piece within that object. */
  readonly withinObject?: Matrix4;
  /** Returns x, y and z of each vertex, as the model's animation has them now. */
  positions(): Float32Array;
  /** Returns the matrix from `positions` to the model's coordinates, as the animation has it now. */
  matrix(): Matrix4;
  /** This is false while a level of detail or a flip book leaves the piece out. */
  isShown(): boolean;
  /** Returns the three.js objects that draw it now. They may be replaced at any update. */
  objects(): readonly DrawnObject[];
}

/** Pieces that always fade and are cut together share one of these, and so can share their materials. */
export interface PieceGroup {
  opacity: number;
  brightness: number;
  /** This takes the model's coordinates to those of its region, which span 0 to 1. It is null if nothing is ever cut. */
  readonly toRegion: Matrix4 | null;
}

/** Returns the colour by which a group is multiplied, given that of the whole model. */
export function tintOf({ opacity, brightness }: PieceGroup, [red, green, blue, alpha]: Color): Color {
  return [red * brightness, green * brightness, blue * brightness, alpha * opacity];
}

/** An instance calls this once, before it makes any material. It returns the group of each piece. */
export type Grouping = (pieces: readonly Piece[], root: Object3D) => readonly PieceGroup[];

/** Lists the nodes from the model's root down to this one. */
export function pathTo(node: PartNode | null): PartNode[] {
  const path: PartNode[] = [];
  for (let each = node; each; each = each.parent) path.push(each);
  return path.reverse();
}
