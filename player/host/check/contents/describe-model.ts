/** Describes a model for `p3d info`: its size, its counts and its tree of nodes. */
import { Box3, Matrix4, Vector3 } from 'three';
import { matrixOfPose } from '../../../formats/model/bounds.ts';
import type { ModelDescription, ModelNode } from '../../../formats/model/description.ts';
import { matchesGlob } from '../../../formats/model/names.ts';

interface Totals {
  readonly box: Box3;
  readonly counts: Record<string, number>;
}

const MAX_LINES = 2000;
const MAX_NAME_LENGTH = 200;

type Named = Pick<ModelNode, 'name' | 'type'>;

function labelOf({ name, type }: Named): string {
  return name ? `${name.slice(0, MAX_NAME_LENGTH)} (${type})` : `(${type})`;
}

const plural = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

function ownTotals(node: ModelNode): Totals {
  const drawable = node.kind === 'drawable' ? node : null;
  const { mesh, initialBox, counts } = drawable ?? {};
  const corners = mesh?.box ?? initialBox;
  return {
    box: corners ? new Box3(new Vector3(...corners.min), new Vector3(...corners.max)) : new Box3(),
    counts: {
      nodes: 1,
      meshes: Number(Boolean(mesh ?? counts)),
      vertices: counts?.vertices ?? (mesh?.positions.values.length ?? 0) / 3,
      triangles: counts?.triangles ?? (mesh?.triangles.length ?? 0) / 3,
      lines: (mesh?.lines.length ?? 0) / 2,
      points: mesh?.points.length ?? 0,
    },
  };
}

/** Adds up a node and all that is below it. A shared node is counted once for each use. */
function totalsOf(node: ModelNode, known: Map<ModelNode, Totals>): Totals {
  const totals = known.get(node) ?? ownTotals(node);
  if (known.has(node)) return totals;
  for (const [index, child] of node.children.entries()) {
    const { box, counts } = totalsOf(child, known);
    totals.box.union(
      box.clone().translate(new Vector3(...((node.kind === 'billboard' && node.positions[index]) || []))),
    );
    for (const [name, count] of Object.entries(counts)) totals.counts[name] = (totals.counts[name] ?? 0) + count;
  }
  if (node.kind === 'transform') totals.box.applyMatrix4(new Matrix4().fromArray(node.matrix));
  if (node.kind === 'auto-transform') totals.box.applyMatrix4(matrixOfPose(node));
  known.set(node, totals);
  return totals;
}

/**
 * Returns the lines to print. With `find`, it lists only the nodes whose name or type contains that pattern, each after
 * the names of its ancestors.
 */
export function describeModel({ root, sphere, pictures, clips }: ModelDescription, find?: string): string[] {
  const known = new Map<ModelNode, Totals>();
  const { box, counts } = totalsOf(root, known);
  const lines: string[] = [];
  const listed = new Set<ModelNode>();
  const isFound = ({ name, type }: Named): boolean =>
    [name, type].some((text) => text && matchesGlob(text, `*${find ?? ''}*`));

  function list(node: ModelNode, above: readonly ModelNode[]): void {
    const triangles = known.get(node)?.counts.triangles ?? 0;
    const again = listed.has(node) && node.children.length > 0;
    const facts = `${triangles > 0 ? `  ${plural(triangles, 'triangle')}` : ''}${again ? '  (again)' : ''}`;
    if (find === undefined) lines.push(`${'  '.repeat(above.length)}${labelOf(node)}${facts}`);
    else if (isFound(node)) {
      lines.push(
        `${[...above.flatMap(({ name }) => name.slice(0, MAX_NAME_LENGTH) || []), labelOf(node)].join(' / ')}${facts}`,
      );
    }
    listed.add(node);
    if (!again) for (const child of node.children) list(child, [...above, node]);
  }
  list(root, []);
  for (const [index, { name, seconds }] of clips.entries()) {
    const clip = { name: name || `${index}`, type: 'Animation' };
    if (isFound(clip)) lines.push(`${find === undefined ? '  ' : ''}${labelOf(clip)}  ${Number(seconds.toFixed(2))} s`);
  }
  if (find !== undefined) return lines;

  const figures = (values: readonly number[], separator: string): string =>
    values.map((value) => Number(value.toPrecision(5))).join(separator);
  const { nodes = 0, meshes = 0, vertices = 0, triangles = 0, lines: segments = 0, points = 0 } = counts;
  const optionalCounts = Object.entries({ line: segments, point: points, picture: pictures.length }).flatMap(
    ([noun, count]) => (count ? plural(count, noun) : []),
  );
  return [
    `Size: ${figures(box.getSize(new Vector3()).toArray(), ' × ')}, from ${figures(box.min.toArray(), ' ')} to ${figures(box.max.toArray(), ' ')}`,
    `Sphere: radius ${figures([sphere.radius], '')} about ${figures(sphere.center, ' ')}`,
    [
      plural(nodes, 'node'),
      plural(meshes, 'mesh', 'meshes'),
      plural(vertices, 'vertex', 'vertices'),
      plural(triangles, 'triangle'),
      ...optionalCounts,
    ].join(', '),
    '',
    ...lines.slice(0, MAX_LINES),
    ...(lines.length > MAX_LINES
      ? [`… and ${plural(lines.length - MAX_LINES, 'more line')}; --find picks from all`]
      : []),
  ];
}
