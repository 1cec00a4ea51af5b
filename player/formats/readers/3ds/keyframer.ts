/** Reads the keyframer of a 3DS file, whose nodes arrange the meshes in a hierarchy. Its tracks are evaluated at frame 0. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { Chunk } from './chunks.ts';

/** The other kinds of node, from the first to the last, are lights, cameras and their targets. */
const [FIRST_NODE, OBJECT_NODE, LAST_NODE] = [0xb001, 0xb002, 0xb007];
const [HEADER, INSTANCE_NAME, PIVOT, NODE_ID] = [0xb010, 0xb011, 0xb013, 0xb030];
const [POSITION, ROTATION, SCALE, MORPH, HIDE] = [0xb020, 0xb021, 0xb022, 0xb026, 0xb029];
const HIDDEN_FLAG = 0x0800;
const NO_PARENT = 0xffff;
/** Keys that differ by less than this fraction of their size, or this many radians, differ only by rounding. */
const LEAST_MOTION = 1e-5;

export interface KeyframerNode {
  readonly at: SourcePosition;
  /** An object node is an instance of a mesh, or a dummy that only groups its children. */
  isObject: boolean;
  /** This is the name of the mesh. */
  name: string;
  instanceName: string;
  parent: KeyframerNode | null;
  pivot: Vec3;
  /** This takes the node's coordinates to its parent's. It is null if the node has only a header, as assimp writes it. */
  matrix: Matrix4 | null;
  hidden: boolean;
  moves: boolean;
}

interface Key<Value> {
  readonly frame: number;
  readonly value: Value;
}

interface Turn {
  readonly radians: number;
  readonly axis: Vector3;
}

function readKeys<Value>(chunk: Chunk, readValue: () => Value): Key<Value>[] {
  // A track begins with its flags and eight unused bytes.
  chunk.skip(10);
  const keys: Key<Value>[] = [];
  for (let left = chunk.fitting(chunk.int32(), 6); left > 0 && chunk.bytesLeft > 0; left--) {
    const frame = chunk.int32();
    // Each of five flags announces one parameter of the spline, such as its tension.
    for (let flags = chunk.uint16() & 0x1f; flags > 0; flags >>= 1) chunk.skip((flags & 1) * 4);
    keys.push({ frame, value: readValue() });
  }
  return keys;
}

/** Returns how far the track has come at frame 0 from the key before `index` to that key, from 0 to 1. */
function progressTo(keys: readonly Key<unknown>[], index: number): number {
  const [from = 0, to = 0] = [keys[index - 1]?.frame, keys[index]?.frame];
  if (index === 0 || (to <= 0 && from < 0)) return 1;
  return from < 0 ? from / (from - to) : 0;
}

function vectorAtStart(keys: readonly Key<Vector3>[], fallback: Vector3): Vector3 {
  return keys.reduce((vector, { value }, index) => {
    const progress = progressTo(keys, index);
    return progress > 0 ? vector.lerp(value, progress) : vector;
  }, fallback);
}

/** Each key turns on from the one before it, clockwise about its axis. */
function rotationAtStart(keys: readonly Key<Turn>[]): Quaternion {
  return keys.reduce((rotation, { value: { axis, radians } }, index) => {
    const angle = -radians * progressTo(keys, index);
    if (!angle || !axis.lengthSq()) return rotation;
    return rotation.premultiply(new Quaternion().setFromAxisAngle(axis.clone().normalize(), angle));
  }, new Quaternion());
}

function varies(keys: readonly Key<Vector3>[]): boolean {
  return keys.some(({ value }) => value.distanceTo(keys[0]?.value ?? value) > LEAST_MOTION * value.length());
}

function readNode(chunk: Chunk, place: number): { node: KeyframerNode; id: number; parentId: number } {
  const node: KeyframerNode = {
    at: chunk.at,
    isObject: chunk.id === OBJECT_NODE,
    name: '',
    instanceName: '',
    parent: null,
    pivot: [0, 0, 0],
    matrix: null,
    hidden: false,
    moves: false,
  };
  let [id, parentId, onlyHeader] = [place, NO_PARENT, true];
  let [position, rotation, scale] = [new Vector3(), new Quaternion(), new Vector3(1, 1, 1)];
  for (const child of chunk.children()) {
    const readVector = (): Vector3 => new Vector3(...child.vector());
    onlyHeader &&= child.id === HEADER;
    if (child.id === NODE_ID) id = child.uint16();
    else if (child.id === INSTANCE_NAME) node.instanceName = child.text();
    else if (child.id === PIVOT) node.pivot = child.vector();
    else if (child.id === HEADER) {
      node.name = child.text();
      // The flags are two 16-bit words.
      if (child.int32() & HIDDEN_FLAG) node.hidden = true;
      parentId = child.uint16();
    } else if (child.id === POSITION || child.id === SCALE) {
      const keys = readKeys(child, readVector);
      if (child.id === POSITION) position = vectorAtStart(keys, position);
      else scale = vectorAtStart(keys, scale);
      node.moves ||= varies(keys);
    } else if (child.id === ROTATION) {
      const keys = readKeys(child, () => ({ radians: child.float(), axis: readVector() }));
      rotation = rotationAtStart(keys);
      node.moves ||= keys.slice(1).some(({ value }) => Math.abs(value.radians) > LEAST_MOTION);
    } else if (child.id === MORPH) {
      if (readKeys(child, () => child.text()).length > 1) node.moves = true;
    } else if (child.id === HIDE) {
      // Each key hides the node or shows it again.
      const keys = readKeys(child, () => null);
      node.hidden ||= keys.filter(({ frame }) => frame <= 0).length % 2 === 1;
      node.moves ||= keys.some(({ frame }) => frame > 0);
    }
  }
  if (!onlyHeader) node.matrix = new Matrix4().compose(position, rotation, scale);
  return { node, id, parentId };
}

/** Returns the nodes in the file's order. A node without an id is known by its place in that order. */
export function readKeyframer(chunk: Chunk): KeyframerNode[] {
  const entries: ReturnType<typeof readNode>[] = [];
  for (const child of chunk.children()) {
    if (child.id >= FIRST_NODE && child.id <= LAST_NODE) entries.push(readNode(child, entries.length));
  }
  const nodes = new Map(entries.map(({ id, node }) => [id, node]));
  nodes.delete(NO_PARENT);
  for (const { node, parentId } of entries) node.parent = nodes.get(parentId) ?? null;
  return entries.map(({ node }) => node);
}
