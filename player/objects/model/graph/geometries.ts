import { Box3, BufferAttribute, BufferGeometry, Sphere, Vector3 } from 'three';
import type { BoundingBox, Indices, Mesh, ModelNode, VertexValues } from '../../../formats/model/description.ts';
import type { SimplifiedLevel } from '../../../formats/simplify.ts';
import { simplifyMesh } from '../../../workers/decoder.ts';

/** Selects which of a mesh's primitives to draw. `edges` and `corners` are those of its triangles. */
export type PrimitiveSelection = 'triangles' | 'edges' | 'corners' | 'lines' | 'points';

/** Returns the mesh's vertex attributes under the names that the shader uses. */
function vertexValuesOf(mesh: Mesh): [string, VertexValues][] {
  const named = { position: mesh.positions, normal: mesh.normals, color: mesh.colors };
  const texCoords = mesh.texCoords.map((values, unit) => [`texCoord${unit}`, values] as const);
  const extras = (mesh.extras ?? []).map((values, location) => [`extra${location}`, values] as const);
  return [...Object.entries(named), ...texCoords, ...extras].flatMap(([name, values]) =>
    values ? [[name, values]] : [],
  );
}

/** Returns the memory that a model's meshes take, counting one copy in the page and one on the graphics card. */
export function meshBytes(root: ModelNode): number {
  const nodes = new Set([root]);
  let bytes = 0;
  for (const node of nodes) {
    for (const child of node.children) nodes.add(child);
    if (node.kind !== 'drawable' || !node.mesh) continue;
    const { triangles, lines, points, skin, morphs = [] } = node.mesh;
    bytes += triangles.byteLength + lines.byteLength + points.byteLength;
    for (const [, { values }] of vertexValuesOf(node.mesh)) bytes += values.byteLength;
    const offsets = morphs.flatMap(({ positions, normals }) => [positions, normals]);
    for (const list of [skin?.numbers, skin?.weights, ...offsets]) bytes += list?.values.byteLength ?? 0;
  }
  return 2 * bytes;
}

function edgesOf({ triangles, innerEdges }: Mesh): Indices {
  const edges = new Uint32Array(triangles.length * 2);
  let count = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    const side = corner % 3;
    if ((innerEdges[(corner - side) / 3] ?? 0) & (1 << side)) continue;
    edges[count++] = triangles[corner] as number;
    edges[count++] = triangles[side === 2 ? corner - 2 : corner + 1] as number;
  }
  return edges.slice(0, count);
}

function indicesOf(mesh: Mesh, selection: PrimitiveSelection): Indices {
  if (selection === 'edges') return edgesOf(mesh);
  if (selection !== 'corners') return mesh[selection];
  return mesh.triangles.toSorted().filter((vertex, place, sorted) => vertex !== sorted[place - 1]);
}

/**
 * Builds two triangles for each segment of a wide line, because WebGL draws lines only one pixel wide. Each of the four
 * vertices has an `otherEnd` attribute: xyz is the segment's other end, and w is the side to which the shader moves the
 * vertex.
 */
function wideLineGeometry(mesh: Mesh, segments: Indices): BufferGeometry {
  const geometry = new BufferGeometry();
  const count = segments.length * 2;
  const spread = ({ size, values }: VertexValues, toSize: number, otherEnd: 0 | 1): Float32Array => {
    const spreadValues = new Float32Array(count * toSize);
    for (let vertex = 0; vertex < count; vertex++) {
      const from = (segments[(vertex >> 1) ^ otherEnd] as number) * size;
      spreadValues.set(values.subarray(from, from + size), vertex * toSize);
    }
    return spreadValues;
  };
  for (const [name, values] of vertexValuesOf(mesh)) {
    geometry.setAttribute(name, new BufferAttribute(spread(values, values.size, 0), values.size));
  }
  const otherEnds = spread(mesh.positions, 4, 1);
  for (let vertex = 0; vertex < count; vertex++) otherEnds[vertex * 4 + 3] = vertex % 2 ? 1 : -1;
  geometry.setAttribute('otherEnd', new BufferAttribute(otherEnds, 4));
  const corners = [0, 1, 2, 1, 3, 2];
  const indices = new Uint32Array(segments.length * 3).map((_, i) => Math.floor(i / 6) * 4 + (corners[i % 6] ?? 0));
  return geometry.setIndex(new BufferAttribute(indices, 1));
}

function setBounds(geometry: BufferGeometry, { origin }: Mesh, { min, max }: BoundingBox): void {
  geometry.boundingBox = new Box3(new Vector3(...min), new Vector3(...max)).translate(new Vector3(...origin).negate());
  geometry.boundingSphere = geometry.boundingBox.getBoundingSphere(new Sphere());
}

/** Owns the `BufferGeometry` objects of a model's meshes, which all its instances share. Each is made on first use. */
export class Geometries {
  readonly #geometries = new Map<Mesh, Map<string, BufferGeometry>>();
  readonly #levels = new Map<Mesh, readonly SimplifiedLevel[]>();
  readonly #boxes = new Map<Mesh, BoundingBox>();
  readonly #seen = new Set<Mesh>();
  readonly #attributes = new Map<VertexValues, BufferAttribute>();

  /** With `wide`, lines and edges are built from triangles. */
  get(mesh: Mesh, selection: PrimitiveSelection, wide: boolean): BufferGeometry {
    const ofMesh = this.#geometries.get(mesh) ?? new Map<string, BufferGeometry>();
    const key = `${selection} ${wide}`;
    const known = ofMesh.get(key);
    if (known) return known;
    const indices = indicesOf(mesh, selection);
    const geometry = wide ? wideLineGeometry(mesh, indices) : this.#indexed(mesh, indices);
    setBounds(geometry, mesh, this.#boxes.get(mesh) ?? mesh.box);
    this.#geometries.set(mesh, ofMesh.set(key, geometry));
    return geometry;
  }

  /** Uploads a mesh's vertices again, after they have been overwritten. They now lie within `box`. */
  update(mesh: Mesh, box: BoundingBox): void {
    this.#boxes.set(mesh, box);
    for (const geometry of this.#geometries.get(mesh)?.values() ?? []) setBounds(geometry, mesh, box);
    const changed = mesh.particles ? [mesh.colors, ...mesh.texCoords] : [mesh.normals];
    for (const values of [mesh.positions, ...changed]) {
      const attribute = values && this.#attributes.get(values);
      if (attribute) attribute.needsUpdate = true;
    }
  }

  /** Draws only this share of a mesh's primitives, from the first on. */
  drawFirst(mesh: Mesh, share: number): void {
    for (const geometry of this.#geometries.get(mesh)?.values() ?? [])
      geometry.setDrawRange(0, Math.round(share * (geometry.index?.count ?? 0)));
  }

  /**
   * Returns the coarsest simplification whose error is less than `error`. Simplifications are made in the background,
   * and the full mesh is returned until they are ready.
   */
  simplified(mesh: Mesh, error: number): BufferGeometry {
    const whole = this.get(mesh, 'triangles', false);
    // Simplifying waits for the second call. A model's first frame needs the processor, and may be its only one.
    if (!this.#seen.has(mesh)) this.#seen.add(mesh);
    else if (!this.#levels.has(mesh)) {
      this.#levels.set(mesh, []);
      // If simplifying fails, drawing is merely slower.
      simplifyMesh(mesh).then(
        (levels) => this.#levels.set(mesh, levels),
        () => {},
      );
    }
    const level = this.#levels.get(mesh)?.findLast((each) => each.error < error);
    if (!level) return whole;
    const [ofMesh, key] = [this.#geometries.get(mesh), `level ${level.triangles.length}`];
    const { boundingBox, boundingSphere } = whole;
    const geometry =
      ofMesh?.get(key) ?? Object.assign(this.#indexed(mesh, level.triangles), { boundingBox, boundingSphere });
    ofMesh?.set(key, geometry);
    return geometry;
  }

  #indexed(mesh: Mesh, indices: Indices): BufferGeometry {
    const geometry = new BufferGeometry().setIndex(new BufferAttribute(indices, 1));
    for (const [name, values] of vertexValuesOf(mesh)) {
      const attribute = this.#attributes.get(values) ?? new BufferAttribute(values.values, values.size);
      this.#attributes.set(values, attribute);
      geometry.setAttribute(name, attribute);
    }
    return geometry;
  }

  dispose(): void {
    for (const ofMesh of this.#geometries.values()) for (const geometry of ofMesh.values()) geometry.dispose();
  }
}
