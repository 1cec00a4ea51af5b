import fc from 'fast-check';
import { Box3, BoxGeometry, CylinderGeometry, Matrix4, SphereGeometry, TorusGeometry, Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { capsOf, solidsOf } from '../../../player/objects/model/cuts/caps.ts';
import { ModelParts } from '../../../player/objects/model/parts/model-parts.ts';
import { SEEDED } from '../../schema/reading.ts';

const ROOT = { name: 'all', parent: null };
const nodeNamed = (name, parent = ROOT) => ({ name, parent });

function pieceOf(geometry, parent = nodeNamed('part'), matrix = new Matrix4()) {
  return {
    node: nodeNamed('', parent),
    triangles: geometry.index.array,
    isDeformed: false,
    positions: () => geometry.attributes.position.array,
    matrix: () => matrix.clone(),
  };
}
const cubeAt = (x, parent) => pieceOf(new BoxGeometry().translate(x, 0, 0), parent);

describe('exploding', () => {
  it('moves the children of the first node that has several, each with all that it holds', () => {
    const [left, right] = [nodeNamed('left'), nodeNamed('right')];
    const parts = new ModelParts([
      cubeAt(-4, left),
      cubeAt(0, nodeNamed('a', right)),
      cubeAt(2, nodeNamed('b', right)),
    ]);
    expect(parts.partCount).toBe(2);
    // The model's centre is at −1, and those of its parts are at −4 and 1.
    expect([0, 1, 2].map((piece) => parts.offsetOf(piece, 0.5).x)).toEqual([-1.5, 1, 1]);
    expect([['RIGHT'], ['?'], ['left', 'b'], []].map((names) => parts.chosenBy(names))).toEqual([
      [1, 2],
      [1, 2],
      [0, 2],
      [0, 1, 2],
    ]);
    const { center, radius } = parts.sphereOf([0, 1, 2], 1);
    expect([center.x, radius]).toEqual([-1.5, expect.closeTo(Math.hypot(6, 0.5, 0.5))]);
  });
});

describe('a cap', () => {
  /** Returns the area of the faces that close the cut at z, with the model kept below it. */
  function areaOf(pieces, z = 0.013) {
    const parts = new ModelParts(pieces);
    const box = pieces.reduce((all, _, index) => all.union(parts.boxOf(index)), new Box3());
    const region = new Box3(box.min.clone(), box.max.clone().setZ(z));
    let area = 0;
    for (const { corners } of capsOf(solidsOf(parts), parts, region, box, false))
      for (let at = 0; at < corners.length; at += 3) {
        const triangle = new Triangle(...corners.slice(at, at + 3));
        area += triangle.getArea() * triangle.getNormal(new Vector3()).z;
      }
    return area;
  }
  const insideOut = (geometry) => geometry.setIndex([...geometry.index.array].reverse());

  it('fills a solid, and leaves its hole open', () => {
    expect(areaOf([pieceOf(new BoxGeometry(2, 3, 1))])).toBeCloseTo(6);
    expect(areaOf([pieceOf(new TorusGeometry(2, 0.5, 64, 256))])).toBeCloseTo(Math.PI * (2.5 ** 2 - 1.5 ** 2), 1);
    const hollow = nodeNamed('hollow');
    const walls = [new BoxGeometry(3, 3, 3), insideOut(new BoxGeometry())].map((each) => pieceOf(each, hollow));
    expect(areaOf(walls)).toBeCloseTo(8);
  });

  it('is the same for a solid that is mirrored or inside out', () => {
    expect(areaOf([pieceOf(new BoxGeometry(), undefined, new Matrix4().makeScale(-2, 1, 1))])).toBeCloseTo(2);
    expect(areaOf([pieceOf(insideOut(new BoxGeometry()))])).toBeCloseTo(1);
  });

  it('is not made for an open tube or a bowl', () => {
    expect(areaOf([pieceOf(new CylinderGeometry(1, 1, 2, 24, 1, true).rotateX(Math.PI / 2))])).toBe(0);
    const bowl = new SphereGeometry(1, 24, 12, 0, 2 * Math.PI, 1, Math.PI - 1).rotateX(Math.PI / 2);
    expect(areaOf([pieceOf(bowl)])).toBe(0);
  });

  it('of a ball is its circle, however the ball is turned and wherever it is cut', () => {
    const ball = new SphereGeometry(1, 48, 24);
    const angle = fc.integer({ min: 0, max: 24 }).map((step) => (step * Math.PI) / 12);
    fc.assert(
      fc.property(angle, angle, fc.integer({ min: -8, max: 8 }), (a, b, tenths) => {
        const turn = new Matrix4().makeRotationX(a).multiply(new Matrix4().makeRotationZ(b));
        const circle = Math.PI * (1 - (tenths / 10) ** 2);
        expect(Math.abs(areaOf([pieceOf(ball, undefined, turn)], tenths / 10) - circle)).toBeLessThan(0.03);
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });
});
