/** Turns particles into the vertices of a mesh, which is then drawn like any other. */
import { Box3, Euler, Matrix3, type Matrix4, Quaternion, Vector3, Vector4 } from 'three';
import type { ParticleSystem, Range } from '../geometry/particles.ts';
import type { Mesh, VertexValues } from '../model/description.ts';
import { within } from './births.ts';
import type { ShownParticle } from './simulation.ts';

export interface ParticleView {
  /** These lead from the system's coordinates to eye space, and to the model's coordinates. */
  readonly toEye: Matrix4;
  readonly toModel: Matrix4;
  /** This comes from `Simulation.trailSpeed`, and sets how often a ribbon's texture repeats. */
  readonly trailSpeed: number;
}

/** Each shape has this many vertices for a particle, and these indices into them. A ribbon's reach into the next. */
const LAYOUTS = {
  quads: { vertices: 4, primitive: 'triangles', indices: [0, 1, 2, 0, 2, 3] },
  ribbon: { vertices: 2, primitive: 'triangles', indices: [0, 2, 3, 0, 3, 1] },
  lines: { vertices: 2, primitive: 'lines', indices: [0, 1] },
  points: { vertices: 1, primitive: 'points', indices: [0] },
  sprites: { vertices: 1, primitive: 'points', indices: [0] },
} as const;

const CORNERS = [
  { across: 0, up: 0 },
  { across: 1, up: 0 },
  { across: 1, up: 1 },
  { across: 0, up: 1 },
];

/** Returns a mesh with room for all the system's particles, for `writeParticles` to fill. */
export function meshForParticles(stored: Mesh, { shape, capacity }: ParticleSystem): Mesh {
  const { vertices, primitive, indices } = LAYOUTS[shape];
  // The last segment of a ribbon is never drawn, but its indices must still name vertices.
  const list = (size: number): VertexValues => ({ size, values: new Float32Array((capacity + 1) * vertices * size) });
  const all = new Uint32Array(capacity * indices.length).map(
    (_, at) => Math.floor(at / indices.length) * vertices + (indices[at % indices.length] as number),
  );
  return { ...stored, positions: list(3), colors: list(4), texCoords: [list(3)], [primitive]: all };
}

function shareOfLife({ template, ageSeconds, look }: ShownParticle): number {
  return template.lifeSeconds < Infinity ? ageSeconds / template.lifeSeconds : look;
}

const sizeOf = (particle: ShownParticle): number => within(particle.template.size, shareOfLife(particle));

/** Adds a vertex of the current particle, at an offset from it, with these texture coordinates. */
type AddVertex = (offset: Vector3, s: number, t: number, r?: number) => void;
type ShapeWriter = (particle: ShownParticle, index: number, add: AddVertex) => void;

/** Returns a function that gives the two half sides of a quad of size 1, for a particle's angles. */
function sidesOfQuads(
  { axes, facesEye, keepsSize }: ParticleSystem,
  { toEye, toModel }: ParticleView,
): (angles: Vector3) => Range<Vector3> {
  const [fromEye, toModelTurn] = [new Matrix3().setFromMatrix4(toEye).invert(), new Matrix3().setFromMatrix4(toModel)];
  const sides = [new Vector3(), new Vector3()] as const;
  const [last, inModel, euler, turn] = [new Vector3(Number.NaN), new Vector3(), new Euler(), new Quaternion()];
  return (angles) => {
    // Most systems never turn their particles, so one pair of sides serves them all.
    if (angles.equals(last)) return sides;
    turn.setFromEuler(euler.setFromVector3(last.copy(angles), 'ZYX'));
    for (const [index, side] of sides.entries()) {
      side.fromArray(axes[index] ?? []).applyQuaternion(turn);
      if (facesEye) side.applyMatrix3(fromEye).normalize();
      if (facesEye && keepsSize) side.divideScalar(inModel.copy(side).applyMatrix3(toModelTurn).length() || 1);
    }
    return sides;
  };
}

function quadWriter(system: ParticleSystem, view: ParticleView): ShapeWriter {
  const [sidesAt, offset] = [sidesOfQuads(system, view), new Vector3()];
  return (particle, _, add) => {
    const { tiles, lifeSeconds } = particle.template;
    const sides = sidesAt(particle.angles);
    const size = sizeOf(particle);
    const tile = Math.min(tiles.count - 1, Math.floor((tiles.count * particle.ageSeconds) / lifeSeconds));
    const row = tiles.rows - 1 - Math.floor(tile / tiles.columns);
    for (const { across, up } of CORNERS) {
      offset
        .copy(sides[0])
        .multiplyScalar((2 * across - 1) * size)
        .addScaledVector(sides[1], (2 * up - 1) * size);
      add(offset, ((tile % tiles.columns) + across) / tiles.columns, (row + up) / tiles.rows);
    }
  };
}

function ribbonWriter(particles: readonly ShownParticle[], { toEye, trailSpeed }: ParticleView): ShapeWriter {
  const eye = new Vector3().setFromMatrixPosition(toEye.clone().invert());
  const [along, side] = [new Vector3(0, 0, 1), new Vector3()];
  const sOf = ({ bornSeconds, template }: ShownParticle): number =>
    (bornSeconds * trailSpeed) / (2 * template.size[0] || 1);
  // An even number is taken off, which keeps the coordinates precise and moves no texture, not even a mirrored one.
  const start = particles[0] ? 2 * Math.floor(sOf(particles[0]) / 2) : 0;
  return (particle, index, add) => {
    const next = particles[index + 1];
    if (next && !next.position.equals(particle.position)) along.subVectors(next.position, particle.position);
    side.subVectors(particle.position, eye).cross(along).setLength(sizeOf(particle));
    add(side, sOf(particle) - start, 0);
    add(side.negate(), sOf(particle) - start, 1);
  };
}

function shapeWriter(system: ParticleSystem, particles: readonly ShownParticle[], view: ParticleView): ShapeWriter {
  const none = new Vector3();
  switch (system.shape) {
    case 'quads':
      return quadWriter(system, view);
    case 'ribbon':
      return ribbonWriter(particles, view);
    case 'lines':
      return (particle, _, add) => {
        add(none, 0, 0);
        add(particle.velocity.clone().setLength(sizeOf(particle)), 1, 1);
      };
    case 'points':
      return (_particle, _, add) => add(none, 0.5, 0.5);
    // OpenSceneGraph's shader for sprites expects to be told that the particle is alive, its size, and its opacity.
    case 'sprites':
      return (particle, _, add) =>
        add(none, 1, sizeOf(particle), within(particle.template.opacity, shareOfLife(particle)));
  }
}

function inDrawingOrder(particles: ShownParticle[], { order, shape }: ParticleSystem, toEye: Matrix4): ShownParticle[] {
  if (order === 'oldest-first' || shape === 'ribbon') return particles;
  const { 2: x, 6: y, 10: z } = toEye.elements;
  const towards = new Vector3(x, y, z).multiplyScalar(order === 'farthest-first' ? 1 : -1);
  return particles.sort((a, b) => a.position.dot(towards) - b.position.dot(towards));
}

/** Fills a mesh from `meshForParticles`. Returns the box around the vertices, and how many particles' indices to draw. */
export function writeParticles(
  system: ParticleSystem,
  living: readonly ShownParticle[],
  view: ParticleView,
  mesh: Mesh,
): { box: Box3; count: number } {
  const particles = inDrawingOrder(living.slice(-system.capacity), system, view.toEye);
  const [colors, texCoords] = [mesh.colors, mesh.texCoords[0]].map((list) => list?.values) as [
    Float32Array,
    Float32Array,
  ];
  const [box, point, color, lastColor] = [new Box3(), new Vector3(), new Vector4(), new Vector4()];
  let [center, vertex] = [new Vector3(), 0];
  const add: AddVertex = (offset, s, t, r = 0) => {
    box.expandByPoint(point.addVectors(center, offset));
    point.toArray(mesh.positions.values, vertex * 3);
    point.set(s, t, r).toArray(texCoords, vertex * 3);
    color.toArray(colors, vertex++ * 4);
  };
  const write = shapeWriter(system, particles, view);
  for (const [index, particle] of particles.entries()) {
    const { template } = particle;
    const share = shareOfLife(particle);
    color.fromArray(template.color[0]).lerp(lastColor.fromArray(template.color[1]), share);
    if (system.shape !== 'sprites') color.w *= within(template.opacity, share);
    center = particle.position;
    write(particle, index, add);
  }
  return { box, count: Math.max(0, particles.length - Number(system.shape === 'ribbon')) };
}
