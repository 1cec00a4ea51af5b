import {
  BoxGeometry,
  BufferGeometry,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineLoop,
  LineSegments,
  type Matrix4,
  Points,
  PointsMaterial,
  Vector3,
} from 'three';
import type { Color, Volume } from '../../../schema/show/show.ts';
import { sphereAround } from './geometry/region.ts';

const TAB_COLOR = 0x22cc44;
const RING_COLORS = [0xe5484d, 0x30a46c, 0x3e7bfa];
const RING_SIDES = 96;
/** A tab is this share of the slide's height wide. */
const TAB_SIZE = 0.011;

/** The tabs lie at the corners of the unit cube, and in the middles of its edges. */
const TABS = Array.from({ length: 27 }, (_, index) =>
  new Vector3(index % 3, Math.floor(index / 3) % 3, Math.floor(index / 9)).divideScalar(2),
).filter((point) => point.toArray().filter((share) => share === 0.5).length < 2);

function ringAbout(axis: number): LineLoop<BufferGeometry, LineBasicMaterial> {
  const points = Array.from({ length: RING_SIDES }, (_, index) => {
    const angle = (2 * Math.PI * index) / RING_SIDES;
    return new Vector3().setComponent((axis + 1) % 3, Math.cos(angle)).setComponent((axis + 2) % 3, Math.sin(angle));
  });
  return new LineLoop(new BufferGeometry().setFromPoints(points), new LineBasicMaterial({ color: RING_COLORS[axis] }));
}

/** Draws a volume's dragger: the edges of its region, the tabs that resize it, and perhaps the rings that turn it. */
export class DraggerShape extends Group {
  readonly #edges = new LineSegments(
    new EdgesGeometry(new BoxGeometry().translate(0.5, 0.5, 0.5)),
    new LineBasicMaterial(),
  );
  readonly #tabs = new Points(
    new BufferGeometry().setFromPoints(TABS),
    new PointsMaterial({ color: TAB_COLOR, sizeAttenuation: false }),
  );
  readonly #rings: ReturnType<typeof ringAbout>[];

  constructor(kind: NonNullable<Volume['dragger']>) {
    super();
    this.#rings = kind === 'trackball-box' ? [0, 1, 2].map(ringAbout) : [];
    for (const part of this.#parts) this.add(Object.assign(part, { matrixAutoUpdate: false, frustumCulled: false }));
  }

  get #parts(): (
    | LineSegments<BufferGeometry, LineBasicMaterial>
    | LineLoop<BufferGeometry, LineBasicMaterial>
    | Points<BufferGeometry, PointsMaterial>
  )[] {
    return [this.#edges, this.#tabs, ...this.#rings];
  }

  pose(regionToBox: Matrix4, ink: Color, opacity: number, slidePixels: number): void {
    this.#edges.material.color.fromArray(ink);
    const { center, radius } = sphereAround(regionToBox);
    for (const part of [this.#edges, this.#tabs]) part.matrix.copy(regionToBox);
    for (const { matrix } of this.#rings)
      matrix.extractRotation(regionToBox).scale(new Vector3().setScalar(radius)).setPosition(center);
    this.#tabs.material.size = Math.max(4, TAB_SIZE * slidePixels);
    for (const { material } of this.#parts) {
      if (material.transparent !== opacity < 1) material.needsUpdate = true;
      Object.assign(material, { opacity, transparent: opacity < 1 });
    }
  }

  override dispose(): void {
    for (const { geometry, material } of this.#parts) for (const each of [geometry, material]) each.dispose();
  }
}
