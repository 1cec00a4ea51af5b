import { SphereGeometry, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { splitMesh } from '../../player/formats/geometry/submeshes.ts';
import { simplify } from '../../player/formats/simplify.ts';

it.each([200, 400])(
  'each level of a ball of %i columns has fewer triangles, and strays about as far as it says',
  async (columns) => {
    const { attributes, index } = new SphereGeometry(10, columns, columns / 2);
    const [positions, normals] = [attributes.position, attributes.normal].map(({ array }) => ({
      size: 3,
      values: array,
    }));
    const levels = await simplify({ positions, normals, colors: null, texCoords: [], triangles: index.array });
    expect(levels.length).toBeGreaterThan(1);
    let before = index.count;
    for (const { triangles, error } of levels) {
      expect(triangles.length).toBeLessThan(before / 2);
      before = triangles.length;
      let deepest = 0;
      for (let at = 0; at < triangles.length; at += 3) {
        const middle = [0, 1, 2].reduce(
          (sum, corner) => sum.add(new Vector3().fromArray(positions.values, triangles[at + corner] * 3)),
          new Vector3(),
        );
        deepest = Math.max(deepest, 10 - middle.length() / 3);
      }
      // The simplifier's error is an estimate, not a bound. Here the deepest point strays 1.4 to 2.3 times as far.
      expect(deepest / error).toSatisfy((ratio) => ratio > 0.1 && ratio < 2.5);
    }
  },
);

it('a large mesh is cut into pieces that make up the whole, unless its triangles are in no order', () => {
  const { attributes, index } = new SphereGeometry(10, 400, 200);
  const inOrder = new Uint32Array(index.array);
  const pieces = splitMesh(inOrder, attributes.position.count);
  expect(pieces).toHaveLength(5);
  const joined = pieces.flatMap(({ vertices, triangles }) => [...triangles].map((own) => vertices[own]));
  expect(joined.join()).toBe(inOrder.join());
  const scattered = inOrder.map((_, at) => inOrder[((Math.floor(at / 3) * 7919 * 3) % inOrder.length) + (at % 3)]);
  expect(splitMesh(scattered, attributes.position.count)).toHaveLength(1);
});
