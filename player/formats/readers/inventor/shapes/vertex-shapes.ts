/**
 * Builds face, strip, mesh, line and point sets, and applies the bindings of their normals, colours and texture
 * coordinates.
 */
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { MeshProperties } from '../state/properties.ts';
import { type IvNode, numberOf, numbersOf, vec3At } from '../syntax/tree.ts';
import { type Corners, NUMBERS_PER_CORNER, noCorners, pointAt } from './corners.ts';
import { type Face, facesOf } from './faces.ts';
import { smoother, trianglesOf } from './polygons.ts';

export const VERTEX_SHAPE = /^(Indexed)?((Face|Line|Point|Marker|TriangleStrip)Set|TriangleMesh|QuadMesh)$/;

/**
 * Returns a function that gives a vertex's index into a list of normals, materials or texture coordinates under
 * `binding`. `field` names the field in which an indexed shape keeps such indices.
 */
function binder(node: IvNode, binding: string, field: string): (face: Face, place: number) => number {
  const indexed = node.type.startsWith('Indexed') && binding.endsWith('_INDEXED');
  const given = numbersOf(node, field);
  const own = indexed && (given[0] ?? -1) >= 0 ? given : null;
  if (binding.startsWith('PER_VERTEX')) {
    const indices = own ?? numbersOf(node, 'coordIndex');
    return indexed ? (_, place) => indices[place] ?? 0 : ({ gaps }, place) => place - gaps;
  }
  if (!binding.startsWith('PER_')) return () => 0;
  const counted = binding.startsWith('PER_FACE') ? 'face' : 'part';
  return (face) => (own ? (own[face[counted]] ?? 0) : face[counted]);
}

export function vertexCorners(node: IvNode, form: MeshProperties, builder: ModelBuilder): Corners {
  const { type } = node;
  const pointCount = Math.floor(form.points.length / form.pointSize);
  const indices = type.startsWith('Indexed') ? numbersOf(node, 'coordIndex') : null;
  const start = Math.max(0, Math.floor(numberOf(node, 'startIndex', 0)));
  const indexAt = (place: number): number => indices?.[place] ?? start + place;
  const all = facesOf(node, Math.max(0, pointCount - start), builder);
  builder.reserve(all.reduce((sum, { places }) => sum + Math.max(3, 3 * (places.length - 2)), 0) * NUMBERS_PER_CORNER);
  const faces = all.filter(({ places }) => places.every((place) => indexAt(place) < pointCount));
  if (faces.length < all.length) builder.warnDamaged(node, 'Primitives that name missing vertices are left out.');

  const corners = noCorners(/Face|Triangle|Quad/.test(type) ? 'TRIANGLES' : type.includes('Line') ? 'LINES' : 'POINTS');
  const solid = corners.mode === 'TRIANGLES';
  const turned = (places: readonly number[]): readonly number[] =>
    solid && form.ordering === 'CLOCKWISE' ? [...places.slice(0, 1), ...places.slice(1).reverse()] : places;
  const polygons = faces.map(({ places }) => turned(places).map((place) => pointAt(form, indexAt(place))));

  const normalCount = Math.floor(form.normals.length / 3);
  const crease = type === 'QuadMesh' ? Math.PI : form.creaseRadians;
  const madeNormal =
    solid && normalCount === 0 ? smoother(polygons, form.normalBinding.startsWith('PER_VERTEX') ? crease : 0) : null;
  const normalAt = binder(node, form.normalBinding, 'normalIndex');
  const materialAt = form.materialBinding.startsWith('PER_') && binder(node, form.materialBinding, 'materialIndex');
  const texCoordAt = form.texCoords.length > 0 && binder(node, form.texBinding, 'textureCoordIndex');

  for (const [index, face] of faces.entries()) {
    const places = turned(face.places);
    const polygon = polygons[index] as Vec3[];
    for (const corner of solid ? trianglesOf(polygon) : places.keys()) {
      const [place, point] = [places[corner] as number, polygon[corner] as Vec3];
      corners.positions.push(...point);
      if (madeNormal) corners.normals.push(...madeNormal(index, point));
      else if (normalCount)
        corners.normals.push(...vec3At(form.normals, Math.min(normalAt(face, place), normalCount - 1)));
      if (materialAt) corners.materials.push(materialAt(face, place));
      if (texCoordAt) {
        const entry = texCoordAt(face, place) * 2;
        corners.texCoords.push(form.texCoords[entry] ?? 0, form.texCoords[entry + 1] ?? 0);
      }
    }
  }
  return corners;
}
