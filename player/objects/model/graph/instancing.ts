/** Implements a model's `instances` and `region` attributes, as GLSL functions that every model shader calls. */
import {
  Box3,
  type BufferGeometry,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  type IUniform,
  Matrix4,
  type Object3D,
  Sphere,
  Vector3,
} from 'three';
import { COPY_LENGTH, type Copies } from '../../../formats/copies/copies.ts';
import type { Resource } from '../../../scene/cache.ts';

const ATTRIBUTES = ['copyRow0', 'copyRow1', 'copyRow2', 'copyColor'];

/** Holds the table of an `instances` file on the graphics card. Each row is the matrix and colour of one copy. */
export class CopySet implements Resource {
  readonly copies: Copies;
  readonly bytes: number;
  readonly #buffer: InstancedInterleavedBuffer;
  readonly #geometries = new Map<BufferGeometry, InstancedBufferGeometry>();

  constructor(copies: Copies) {
    this.copies = copies;
    this.bytes = 2 * copies.values.byteLength;
    this.#buffer = new InstancedInterleavedBuffer(copies.values, COPY_LENGTH);
  }

  /** Returns a geometry that shares the given one's buffers, and is drawn once for each copy. */
  instancedGeometry(geometry: BufferGeometry): BufferGeometry {
    const known = this.#geometries.get(geometry);
    if (known) return known;
    const { index, attributes, morphAttributes, morphTargetsRelative, groups, boundingBox, boundingSphere } = geometry;
    const instanced = Object.assign(new InstancedBufferGeometry(), {
      index,
      morphAttributes,
      morphTargetsRelative,
      groups,
      drawRange: geometry.drawRange,
      boundingBox,
      boundingSphere,
    });
    instanced.attributes = { ...attributes };
    for (const [place, name] of ATTRIBUTES.entries())
      instanced.setAttribute(name, new InterleavedBufferAttribute(this.#buffer, 4, place * 4));
    instanced.instanceCount = this.#buffer.count;
    this.#geometries.set(geometry, instanced);
    geometry.addEventListener('dispose', () => {
      instanced.dispose();
      this.#geometries.delete(geometry);
    });
    return instanced;
  }

  /** Lists the matrix of each copy. It hands over the same object each time, as does `spheres`. */
  *matrices(): Generator<Matrix4> {
    const matrix = new Matrix4();
    for (let at = 0; at < this.copies.values.length; at += COPY_LENGTH) {
      matrix.fromArray(this.copies.values, at).elements.fill(0, 12, 15).fill(1, 15);
      yield matrix.transpose();
    }
  }

  *spheres(one: Sphere): Generator<Sphere> {
    const sphere = new Sphere();
    for (const matrix of this.matrices()) yield sphere.copy(one).applyMatrix4(matrix);
  }

  /** Returns the bounding sphere that a group holding all the copies would have, given the sphere of one. */
  sphereAround(one: Sphere): Sphere {
    const [box, own] = [new Box3(), new Box3()];
    for (const sphere of this.spheres(one)) box.union(sphere.getBoundingBox(own));
    const all = new Sphere(box.getCenter(new Vector3()), 0);
    for (const { center, radius } of this.spheres(one))
      all.radius = Math.max(all.radius, center.distanceTo(all.center) + radius);
    return all;
  }

  dispose(): void {
    for (const geometry of this.#geometries.values()) geometry.dispose();
  }
}

/** The shader code and uniforms that position each copy of a model, and clip the model to its region. */
export interface Instancing {
  readonly copies: CopySet | null;
  readonly uniforms: Record<string, IUniform>;
  /**
   * GLSL that defines `applyInstancePosition` and `applyInstanceNormal`, which map eye space to eye space, and
   * `setInstanceVaryings`, which takes the eye-space position from before that mapping.
   */
  readonly vertex: string;
  /** GLSL that defines `applyInstanceColor`, which applies the copy's colour and discards what is outside `region`. */
  readonly fragment: string;
  /** Makes a three.js mesh, line or point set draw every copy. */
  applyTo(object: Object3D & { geometry: BufferGeometry }): void;
}

/**
 * A shader must declare `viewMatrix` before the returned `vertex` code. That matrix is only ever a translation here.
 * `region` is as `PieceGroup.toRegion`, and `sphere` holds one copy.
 */
export function instancingOf(
  root: Object3D,
  region: Matrix4 | null,
  copies: CopySet | null,
  sphere: Sphere,
): Instancing {
  const when = (condition: unknown, source: string, otherwise = ''): string => (condition ? source : otherwise);
  const varyings = (direction: string): string =>
    `${when(region, `${direction} vec3 regionPoint;`)} ${when(copies, `${direction} vec4 copyTint;`)}`;
  const inverse = new Matrix4();
  /** Identifies the latest raycast, so that only the first mesh that it reaches tests the copies. */
  let lastPick: unknown = null;
  return {
    copies,
    uniforms: {
      rootToWorld: { value: root.matrixWorld },
      worldToRoot: {
        get value() {
          return inverse.copy(root.matrixWorld).invert();
        },
      },
      rootToRegion: { value: region ?? new Matrix4() },
    },
    vertex: `uniform mat4 rootToWorld, worldToRoot, rootToRegion;
${when(copies, `in vec4 ${ATTRIBUTES.join(', ')};`)} ${varyings('out')}
vec4 inRoot(vec4 eye) { return worldToRoot * vec4(eye.xyz - viewMatrix[3].xyz * eye.w, eye.w); }
void setInstanceVaryings(vec4 eye) { ${when(region, 'regionPoint = (rootToRegion * inRoot(eye)).xyz;')} ${when(copies, 'copyTint = copyColor;')} }
vec4 applyInstancePosition(vec4 eye) {
  return ${when(copies, 'viewMatrix * (rootToWorld * vec4(inRoot(eye) * mat3x4(copyRow0, copyRow1, copyRow2), eye.w))', 'eye')};
}
vec3 applyInstanceNormal(vec3 n) {
  ${when(
    copies,
    `mat3 rows = mat3(copyRow0.xyz, copyRow1.xyz, copyRow2.xyz);
  n = ((n * mat3(rootToWorld)) / (rows[0] * rows[0] + rows[1] * rows[1] + rows[2] * rows[2])) * rows * mat3(worldToRoot);`,
  )}
  return n;
}
`,
    fragment: `${varyings('in')}
vec4 applyInstanceColor(vec4 color) {
  ${when(region, 'if (any(greaterThan(abs(regionPoint - 0.5), vec3(0.5)))) discard;')}
  return color${when(copies, ' * copyTint')};
}
`,
    applyTo(object) {
      if (!copies) return;
      object.geometry = copies.instancedGeometry(object.geometry);
      object.frustumCulled = false;
      // Picking tests each copy's bounding sphere rather than its triangles.
      object.raycast = ({ ray }, found) => {
        if (found === lastPick) return;
        lastPick = found;
        const local = ray.clone().applyMatrix4(root.matrixWorld.clone().invert());
        for (const copy of copies.spheres(sphere)) {
          const point =
            local.intersectsSphere(copy) && local.intersectSphere(copy, new Vector3())?.applyMatrix4(root.matrixWorld);
          if (point) found.push({ object, point, distance: point.distanceTo(ray.origin) });
        }
      };
    },
  };
}
