import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { itSurvivesDamage } from './damaged.ts';
import { drawn, drawnAt, drawnCleanly, saying } from './drawn.ts';

const vrml = (text) => `#VRML V2.0 utf8\n${text}`;
const read = (text, more) => drawnCleanly('a.wrl', vrml(text), more);
const shape = (geometry, appearance = 'material Material { diffuseColor 1 0 0 }') =>
  `Shape { appearance Appearance { ${appearance} } geometry ${geometry} }`;
const BOX = shape('Box { }');
const DOT = shape('PointSet { coord Coordinate { point 1 0 0 } }');
const fold = (fields) =>
  shape(
    `IndexedFaceSet { coord Coordinate { point [0 0 0, 1 0 0, 0 1 0, 0 0 1] } coordIndex [0 1 2 -1 0 2 3] ${fields} }`,
  );

it('takes a no-break space for a space', async () => {
  expect((await read(shape('Box { size 2 4 6 }').replaceAll(' ', '\u00a0'))).box).toEqual([-1, -3, -2, 1, 3, 2]);
});

describe('geometry', () => {
  it.each([
    ['Box { size 2 4 6 }', [-1, -3, -2, 1, 3, 2], 88],
    ['Sphere { radius 2 }', [-2, -2, -2, 2, 2, 2], 50],
    ['Cone { height 4 bottom FALSE }', [-1, -1, -2, 1, 1, 2], 13],
    ['Cylinder { top FALSE }', [-1, -1, -1, 1, 1, 1], 16],
    ['ElevationGrid { xDimension 3 zDimension 2 xSpacing 2 height [1 1 1 1 1 1] }', [0, -1, 1, 4, 0, 1], 4],
    ['Extrusion { spine [0 0 0, 0 3 0] scale [2 1] }', [-2, -1, 0, 2, 1, 3], 52],
    [
      'IndexedFaceSet { convex FALSE coord Coordinate { point [4 0 0, 1 1 0, 0 4 0, 0 0 0] } coordIndex [0 1 2 3] }',
      [0, 0, 0, 4, 0, 4],
      4,
    ],
    ['IndexedLineSet { coord Coordinate { point [0 0 0, 1 2 0] } coordIndex [0 1] }', [0, 0, 0, 1, 0, 2], 0],
  ])('draws %s', async (geometry, box, area) => {
    expect(await read(shape(geometry))).toMatchObject({ box, area: expect.closeTo(area, 0) });
  });

  it('follows the crease angle and the winding', async () => {
    const normalsWith = async (fields) => (await read(fold(fields))).surface.normals;
    expect(await normalsWith('')).toEqual(['0 0 1', '1 0 0']);
    expect(await normalsWith('ccw FALSE')).toEqual(['-1 0 0', '0 0 -1']);
    expect(await normalsWith('creaseAngle 2')).toContain('0.71 0 0.71');
  });

  it('lets the colours of faces replace that of the material', async () => {
    const { surface } = await read(
      fold('color Color { color [0 1 0, 0 0 1, 1 1 0] } colorPerVertex FALSE colorIndex [2 1]'),
    );
    expect(surface).toMatchObject({ diffuse: [1, 1, 1, 1], colors: ['0 0 1 1', '1 1 0 1'] });
  });

  it.each([
    ['1 1 3 0x00ff00', [1, 1, 1, 1]],
    ['1 1 1 0x80', [1, 0, 0, 1]],
  ])('under the texture %s the diffuse colour is %j', async (image, diffuse) => {
    const appearance = `material Material { diffuseColor 1 0 0 } texture PixelTexture { image ${image} }`;
    expect((await read(shape('Box { }', appearance))).surface.diffuse).toEqual(diffuse);
  });
});

describe('grouping', () => {
  it('applies the fields of a Transform in their order, and keeps names', async () => {
    const { points, surface } = await read(
      `DEF arm Transform { translation 10 0 0 center 0 1 0 rotation 0 0 1 1.5708 scale 2 2 2 children ${DOT} }`,
    );
    expect([points, surface.path]).toEqual([['12 0 3'], 'arm']);
  });

  it('shows the choice of a Switch, the finest level of an LOD, and the children of other groups', async () => {
    const { surfaces } = await read(`
      Switch { whichChoice 1 choice [ DEF a ${BOX} DEF b ${BOX} ] } Switch { choice USE a }
      LOD { range 5 level [ DEF c ${BOX} USE a ] }
      Anchor { url "x" children Collision { proxy USE a children Billboard { children USE b } } }
      WorldInfo { title "} # not a comment" } Viewpoint { } NavigationInfo { } TouchSensor { }`);
    expect(surfaces.map(({ path }) => path)).toEqual(['b', 'c', 'b']);
  });

  const PROTOTYPES = `
    PROTO Paint [ field SFColor color 0 0 1 ] { Material { diffuseColor IS color } }
    PROTO Block [ exposedField SFVec3f at 0 0 0 field SFColor tint 0 1 0 ] {
      Transform { translation IS at children ${shape('Box { }', 'material Paint { color IS tint }')} } }`;

  it('expands prototypes within prototypes, with their defaults', async () => {
    const { surfaces, box } = await read(`${PROTOTYPES} Block { } Block { at 5 0 0 tint 1 1 0 }`);
    expect(surfaces.map(({ diffuse }) => diffuse.join())).toEqual(['0,1,0,1', '1,1,0,1']);
    expect(box).toEqual([-1, -1, -1, 6, 1, 1]);
  });

  it('reads an EXTERNPROTO and a gzipped Inline from the first address that works', async () => {
    const { box } = await read(
      'EXTERNPROTO B [ exposedField SFVec3f at ] ["urn:x" "parts.wrl#Block"] B { at 0 5 0 } Inline { url ["none.wrl" "dot.wrz"] }',
      { 'parts.wrl': vrml(PROTOTYPES), 'dot.wrz': gzipSync(vrml(DOT)) },
    );
    expect(box).toEqual([-1, -1, 0, 1, 1, 6]);
  });

  it('names what it leaves out', async () => {
    const { area, warnings } = await drawn(
      'a.wrl',
      vrml(`${BOX} Script { } Teapot { } Inline { url "a.wrl" } USE none`),
    );
    expect([area, warnings]).toEqual([24, saying('none', 'Script', 'Teapot', 'includes itself')]);
  });

  const SLIDING = `DEF t Transform { children ${DOT} } DEF p PositionInterpolator { key [0 1] keyValue [0 0 0, 8 0 0] }
    DEF c TimeSensor { cycleInterval 4 loop % } ROUTE c.fraction_changed TO p.set_fraction ROUTE p.value_changed TO t.translation`;

  it('plays a timer that loops, and warns of one that waits for an event', async () => {
    expect(drawnAt((await read(SLIDING.replace('%', 'TRUE'))).model, 5).points).toEqual(['3 0 0']);
    expect((await drawn('a.wrl', vrml(SLIDING.replace('%', 'FALSE')))).warnings).toEqual(saying('not played'));
  });

  const WHOLE = `Group { children [ ${PROTOTYPES} Block { } ${SLIDING.replace('%', 'TRUE')} SpotLight { } ${fold('')}
    ${shape('Extrusion { spine [0 0 0, 0 1 0, 1 2 0] }', 'texture PixelTexture { image 1 1 1 9 }')} ] }`;
  itSurvivesDamage('a.wrl', vrml(WHOLE), { corruptions: 300 });
});
