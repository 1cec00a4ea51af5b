import { Group, Matrix4, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { Geometries } from '../../player/objects/model/graph/geometries.ts';
import { GraphInstance } from '../../player/objects/model/graph/instance.ts';
import { NO_PROGRAMS } from '../../player/objects/model/graph/materials.ts';
import { Textures } from '../../player/objects/model/graph/textures.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../player/scene/render-options.ts';
import { geode, group, MEDLEY, moved, read, square } from '../formats/osg/samples.ts';

/** Returns a function that poses the model upright, `distance` in front of the eye, and lists what would be drawn. */
async function instantiate(text: string) {
  const { root } = await read(text);
  const instance = new GraphInstance(
    { root, clips: [], geometries: new Geometries(), textures: new Textures([]), programs: NO_PROGRAMS },
    { parts: null, hide: [] },
    null,
  );
  const holder = new Group().add(instance.root);
  holder.matrixAutoUpdate = false;
  return ({ distance = 10, radians = 0, alpha = 1, look = {}, focalPixels = 1000 } = {}) => {
    holder.matrix.makeRotationX(-Math.PI / 2).multiply(new Matrix4().makeRotationZ(radians));
    holder.matrix.setPosition(0, 0, -distance);
    holder.updateMatrixWorld(true);
    instance.update({ seconds: 0, tint: [1, 1, 1, alpha], look: { ...DEFAULT_RENDER_OPTIONS, ...look }, focalPixels });
    const drawn = [];
    instance.root.traverseVisible((object) => {
      expect(object.isGroup).toBeUndefined();
      if (object.material) drawn.push(object);
    });
    return drawn.sort((a, b) => a.renderOrder - b.renderOrder);
  };
}

const reds = (objects) => objects.map(({ material }) => material.uniforms.color.value[0]);
const leaf = (red: number, stateText = '') => geode(square({ color: `${red} 0 0 1`, stateText }));

describe('a model instance', () => {
  it('draws by bin, then in the order of the file, and leaves out what is masked or switched off', async () => {
    const draw = await instantiate(
      group(
        leaf(4, 'rendering_hint TRANSPARENT_BIN'),
        leaf(2),
        leaf(3),
        leaf(1, 'renderBinMode USE binNumber -1 binName RenderBin'),
        group('nodeMask 0x2', leaf(9)),
        `Switch { value ALL_CHILDREN_OFF ${leaf(9)} }`,
      ),
    );
    expect(reds(draw())).toEqual([1, 2, 3, 4]);
    expect(draw().map(({ material }) => material.transparent)).toEqual([false, false, false, true]);
  });

  it('chooses a level of detail by distance, or by size in pixels', async () => {
    const byDistance = await instantiate(`LOD { RangeList 2 { 0 20 20 99 } ${leaf(1)} ${leaf(2)} }`);
    expect([10, 30, 100].map((distance) => reds(byDistance({ distance })))).toEqual([[1], [2], []]);
    const bySize = await instantiate(
      `LOD { RangeMode PIXEL_SIZE_ON_SCREEN Ranges { 0 400 1e9 } ${leaf(1)} ${leaf(2)} }`,
    );
    expect([1000, 2000].map((focalPixels) => reds(bySize({ focalPixels })))).toEqual([[1], [2]]);
  });

  it.each([
    `Billboard { Mode AXIAL_ROT ${square()} }`,
    `Billboard { Mode POINT_ROT_EYE ${square()} }`,
    `Billboard { Mode POINT_ROT_WORLD ${square()} }`,
  ])('keeps a billboard upright and facing the eye (%#)', async (text) => {
    const [{ matrixWorld }] = (await instantiate(text))({ radians: 2 });
    expect(new Vector3(0, -1, 0).transformDirection(matrixWorld).z).toBeCloseTo(1);
    expect(new Vector3(0, 0, 1).transformDirection(matrixWorld).y).toBeCloseTo(1);
  });

  it('keeps an auto-scaled node at one size on the screen', async () => {
    const draw = await instantiate(`AutoTransform { autoScaleToScreen TRUE ${leaf(1)} }`);
    for (const distance of [10, 500]) {
      expect((draw({ distance })[0].matrixWorld.getMaxScaleOnAxis() * 1000) / distance).toBeCloseTo(1, 1);
    }
  });

  it('places an absolute transform in eye space', async () => {
    const [, fixed] = (await instantiate(group(leaf(1), moved('1 2 -3', 'referenceFrame ABSOLUTE', leaf(2)))))();
    expect(new Vector3().setFromMatrixPosition(fixed.matrixWorld).toArray()).toEqual([1, 2, -3]);
  });

  it('shares a material between equal surfaces, and a program between unequal values', async () => {
    const [a, b, c] = (
      await instantiate(group(leaf(1, 'GL_BLEND ON'), leaf(1, 'GL_BLEND ON'), leaf(2, 'GL_BLEND ON')))
    )();
    expect(b.material).toBe(a.material);
    expect(c.material).not.toBe(a.material);
    expect(c.material.vertexShader + c.material.fragmentShader).toBe(
      a.material.vertexShader + a.material.fragmentShader,
    );
  });

  it('draws a quad as four edges or four corners', async () => {
    const draw = await instantiate(leaf(1));
    const drawnAs = (polygons) =>
      draw({ look: { polygons } }).map(({ type, geometry }) => [type, geometry.index.count]);
    expect(['lines', 'points', 'fill'].flatMap(drawnAs)).toEqual([
      ['LineSegments', 8],
      ['Points', 4],
      ['Mesh', 6],
    ]);
  });

  it('takes the opacity, cut-off and point size from the render options', async () => {
    const draw = await instantiate(leaf(1, 'Material { } AlphaFunc { comparisonFunc GREATER } Point { size 2 }'));
    const [{ material }] = draw({ look: { opacity: 0.25, alphaCutOff: 0.2, pointScale: 3, polygons: 'points' } });
    const { front, alphaReference, pixels } = material.uniforms;
    expect([front.value.diffuse[3], alphaReference.value, pixels.value]).toEqual([0.25, 51, 6]);
  });

  it('draws nothing when faded out, and is as before after a fade', async () => {
    const draw = await instantiate(MEDLEY);
    const count = draw().length;
    expect(draw({ alpha: 0 })).toEqual([]);
    expect(draw({ alpha: 0.5 }).length).toBe(2 * count);
    expect(draw().length).toBe(count);
  });
});
