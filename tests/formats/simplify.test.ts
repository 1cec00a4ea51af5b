import { SphereGeometry, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { simplify } from '../../player/formats/model/simplify.ts';

it('each level has fewer triangles, and strays about as far as it says', async () => {
  const { attributes, index } = new SphereGeometry(10, 200, 100);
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
    expect(deepest / error).toSatisfy((ratio) => ratio > 0.1 && ratio < 3);
  }
});
