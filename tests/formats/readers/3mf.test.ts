import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { itSurvivesDamage, refusalFor } from './damaged.ts';
import { drawn, drawnCleanly, saying } from './drawn.ts';

const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';
const model = (resources, build = '<item objectid="1"/>', attributes = '') =>
  `<model xmlns="${SCHEMAS}/core/2015/02" xmlns:m="${SCHEMAS}/material/2015/02" xmlns:p="${SCHEMAS}/production/2015/06" ${attributes}>
  <resources>${resources}</resources><build>${build}</build></model>`;

/** This is a square of 2 units. Each of its two triangles can be given more attributes. */
const square = (attributes = '', first = '', second = '') =>
  `<object id="1" ${attributes}><mesh><vertices>
  <vertex x="0" y="0" z="0"/><vertex x="2" y="0" z="0"/><vertex x="2" y="2" z="0"/><vertex x="0" y="2" z="0"/></vertices>
  <triangles><triangle v1="0" v2="1" v3="2" ${first}/><triangle v1="0" v2="2" v3="3" ${second}/></triangles></mesh></object>`;

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])), { level: 0 });
const pack = (root, more = {}) => zip({ '3D/3dmodel.model': root, ...more });
const read = (...parts) => drawnCleanly('a.3mf', pack(...parts));
const moved = (x) => `transform="1 0 0 0 1 0 0 0 1 ${x} 0 0"`;

const ASSEMBLY = zip({
  '_rels/.rels': `<Relationships><Relationship Target="/3D/main%20one.model" Type="${SCHEMAS}/2013/01/3dmodel"/></Relationships>`,
  '3D/Objects/tile.model': model(square('name="tile"'), '', 'unit="centimeter"'),
  '3D/main one.model': model(
    `<object id="1" name="floor"><components>
    <component objectid="1" p:path="/3D/Objects/tile.model" ${moved(1)}/></components></object>`,
    `<item objectid="1"/><item objectid="1" ${moved(10)}/>`,
    'unit="centimeter"',
  ),
});

it('places named components from other parts of the package, in millimetres', async () => {
  const { surfaces, box } = await drawnCleanly('a.3mf', ASSEMBLY);
  expect(surfaces.map(({ path }) => path)).toEqual(['floor/tile', 'floor/tile']);
  expect(box).toEqual([10, 0, 0, 130, 20, 0]);
});

it("gives a triangle its own material, or else its object's, and never an invisible one", async () => {
  const materials =
    '<basematerials id="5"><base name="a" displaycolor="#FF000000"/><base name="b" displaycolor="#0000FF80"/></basematerials>';
  const { surfaces } = await read(model(materials + square('pid="5" pindex="0"', '', 'p1="1"')));
  expect(surfaces.map(({ diffuse }) => diffuse.join())).toEqual(['1,0,0,1', '0,0,1,0.5']);
});

it('gives a part without a colour the grey of an STL file', async () => {
  expect((await read(model(square()))).surface.diffuse).toEqual([0.8, 0.8, 0.8, 1]);
});

it('draws black as charcoal, in a material and at a corner', async () => {
  const materials = '<basematerials id="5"><base name="a" displaycolor="#000000"/></basematerials>';
  expect((await read(model(materials + square('pid="5" pindex="0"')))).surface.diffuse).toEqual([0.25, 0.25, 0.25, 1]);
  const colors = '<m:colorgroup id="5"><m:color color="#000000"/><m:color color="#00FF00"/></m:colorgroup>';
  const { surface } = await read(model(colors + square('pid="5" pindex="0"', 'pid="5" p1="0" p2="1" p3="1"')));
  expect(surface.colors).toEqual(['0 1 0 1', '0.25 0.25 0.25 1']);
});

it('colours corners', async () => {
  const colors = '<m:colorgroup id="5"><m:color color="#FF0000"/><m:color color="#00FF00"/></m:colorgroup>';
  const { surface } = await read(model(colors + square('pid="5" pindex="0"', 'pid="5" p1="0" p2="1" p3="1"')));
  expect(surface.colors).toEqual(['0 1 0 1', '1 0 0 1']);
});

const TEXTURED = pack(
  model(
    `<m:texture2d id="4" path="/3D/wall.png"/>
    <m:texture2dgroup id="5" texid="4"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.5"/></m:texture2dgroup>
    ${square('pid="5" pindex="0"', 'pid="5" p1="0" p2="1" p3="1"')}`,
  ),
  { '3D/wall.png': 'pixels' },
);

it('takes textures from the package', async () => {
  const { surface, model: read } = await drawnCleanly('a.3mf', TEXTURED);
  expect(surface.texCoords).toEqual([['0 0', '1 0.5']]);
  expect(Buffer.from(read.pictures[0].content).toString()).toBe('pixels');
});

it("takes names, filaments and paint from a slicer's project", async () => {
  const { surfaces } = await read(model(square('', 'paint_color="401"')), {
    'Metadata/project_settings.config': '{ "filament_colour": ["#FF0000", "#0000FF"] }',
    'Metadata/model_settings.config':
      '<config><object id="1"><metadata key="name" value="Lid"/><metadata key="extruder" value="2"/></object></config>',
  });
  expect(surfaces).toMatchObject([
    { path: 'Lid', diffuse: [0, 0, 1, 1], area: 3 },
    { path: 'Lid', diffuse: [1, 0, 0, 1], area: 1 },
  ]);
});

it("leaves out a slicer's modifiers", async () => {
  const volumes = `<volume firstid="0" lastid="0"/>
    <volume firstid="1" lastid="1"><metadata key="volume_type" value="ParameterModifier"/></volume>`;
  const config = { 'Metadata/Slic3r_PE_model.config': `<config><object id="1">${volumes}</object></config>` };
  expect((await read(model(square()), config)).area).toBe(2);
});

it.each([
  [model(`<s:slicestack id="2"/>${square()}`, undefined, `xmlns:s="${SCHEMAS}/slice/2015/07"`), 'Slices are not drawn'],
  [model(square(), undefined, 'xmlns:x="urn:new" requiredextensions="x"'), 'needs the extension urn:new'],
  [model(square('', 'pid="9" p1="3"')), 'missing or invalid'],
  [model(square(), ''), 'nothing to build'],
])('warns of what it cannot draw: %#', async (root, words) => {
  expect(await drawn('a.3mf', pack(root))).toMatchObject({ area: 4, warnings: saying(words) });
});

it('refuses an archive without a model', async () => {
  expect(await refusalFor('a.3mf', zip({ 'a.txt': '' }))).toContain('holds no 3D model');
});

itSurvivesDamage('assembly.3mf', ASSEMBLY, { corruptions: 200 });
itSurvivesDamage('textured.3mf', TEXTURED, { corruptions: 200 });
