/** Reads a mesh's layer elements, which attach normals, colours and other values to its points, corners or faces. */
import type { FaceValues } from '../../../common/vertices.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { asNumber, childrenOf, type FbxRecord, type Numbers, numbersIn, textIn } from '../syntax/records.ts';
import { edgesOfCorners, type Topology } from './polygons.ts';

type Mapping = FaceValues['per'] | 'edge' | 'all';

const MAPPINGS = new Map<string, Mapping>([
  ['ByPolygonVertex', 'corner'],
  ['ByVertice', 'point'],
  ['ByVertex', 'point'],
  ['ByControlPoint', 'point'],
  ['ByPolygon', 'face'],
  ['ByEdge', 'edge'],
  ['AllSame', 'all'],
]);

/** This says where one kind of element keeps its values. `unset` is used where an index is negative. */
export interface ElementKind {
  readonly values: string;
  readonly indices: string;
  readonly unset: readonly number[];
}

/** Returns a mesh's elements of one kind, such as `UV`, in the order of their numbers. */
export function elementsOf(geometry: FbxRecord, kind: string): FbxRecord[] {
  const numberOf = ({ values }: FbxRecord): number => asNumber(values[0]) || 0;
  return childrenOf(geometry, `LayerElement${kind}`).sort((one, other) => numberOf(one) - numberOf(other));
}

export const mappingOf = (element: FbxRecord | undefined): Mapping | undefined =>
  MAPPINGS.get(textIn(element, 'MappingInformationType'));

/** Returns one number for each face, such as its material, or null if the element has none. */
export function numberPerFace(element: FbxRecord | undefined, name: string, { sizes }: Topology): Int32Array | null {
  const [numbers, mapping] = [numbersIn(element, name), mappingOf(element)];
  if (numbers.length === 0 || !mapping) return null;
  if (mapping === 'all') return new Int32Array(sizes.length).fill(numbers[0] as number);
  let corner = 0;
  return sizes.map((size, face) => {
    corner += size;
    return (
      numbers[mapping === 'corner' && numbers.length > sizes.length ? corner - size : face] ??
      (numbers.at(-1) as number)
    );
  });
}

/** Some exporters name the wrong mapping. If the count is too small for it, or fits another exactly, that one is used. */
function fittingMapping(stated: FaceValues['per'], count: number, topology: Topology): FaceValues['per'] {
  const counts = { corner: topology.corners.length, point: topology.points.length / 3, face: topology.sizes.length };
  if (count === counts[stated]) return stated;
  return (['corner', 'point'] as const).find((per) => counts[per] === count) ?? stated;
}

function withUnset(
  values: Numbers,
  indices: Numbers,
  unset: readonly number[],
): Pick<FaceValues, 'values' | 'indices'> {
  if (!indices.some((index) => index < 0)) return { values, indices };
  const count = Math.floor(values.length / unset.length);
  const longer = new Float32Array((count + 1) * unset.length);
  longer.set(values.subarray(0, count * unset.length));
  longer.set(unset, count * unset.length);
  return { values: longer, indices: indices.map((index) => (index < 0 ? count : index)) };
}

/** Returns null if the element is missing or empty. */
export function valuesOf(
  element: FbxRecord | undefined,
  kind: ElementKind,
  geometry: FbxRecord,
  topology: Topology,
  builder: ModelBuilder,
): FaceValues | null {
  const size = kind.unset.length;
  const values = numbersIn(element, kind.values);
  if (!element || values.length < size) return null;
  const mapping = mappingOf(element);
  if (!mapping) {
    builder.warnDamaged(element.at, `A ${element.name} does not say what its values belong to, and is left out.`);
    return null;
  }
  const isDirect = textIn(element, 'ReferenceInformationType') === 'Direct';
  const listed = isDirect ? [] : numbersIn(element, kind.indices);
  const indices = listed.length > 0 ? (listed as Numbers) : null;
  if (mapping === 'all' || mapping === 'edge') {
    const places = mapping === 'all' ? new Int32Array(topology.corners.length) : edgesOfCorners(geometry, topology);
    return {
      size,
      per: 'corner',
      ...withUnset(
        values,
        places.map((place) => indices?.[place] ?? place),
        kind.unset,
      ),
    };
  }
  const per = fittingMapping(mapping, indices?.length ?? values.length / size, topology);
  return { size, per, values, ...(indices && withUnset(values, indices, kind.unset)) };
}
