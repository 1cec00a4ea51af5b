/** Checks that the model readers read an intact file, keep what they can of a damaged one, and refuse the rest. */

import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { corruptionsOf, cutsOf, expectValid, refusalOf } from './damage.ts';
import { BINARY_INVENTOR, ENCODINGS, FILES, inventor, readSample } from './samples.ts';

const TEXT_INVENTOR = inventor(`Separator {
  DEF m Material { diffuseColor [ 1 0 0, 0 1 0 ] } Rotor { speed 1 } Complexity { value 0.3 }
  Texture2 { image 2 1 3 0xff0000 0x00ff00 } Array { numElements1 2 Switch { whichChild -2 Cone { } Sphere { } } }
  USE m MaterialBinding { value PER_FACE } Coordinate3 { point [ 0 0 0, 1 0 0, 0 1 0, 1 1 0 ] }
  QuadMesh { verticesPerRow 2 verticesPerColumn 2 } TriangleStripSet { numVertices 4 } PointSet { numPoints 3 }
  Blinker { IndexedLineSet { coordIndex [ 0, 1, -1 ] } File { name "panel.iv" } } }`);

const CORNERS = ['-1 -1 0', '1 -1 0', '1 1 0', '-1 1 0'];
const TRIANGLES = [
  [0, 1, 2],
  [0, 2, 3],
];
const floatsOf = (text) => Buffer.from(Float32Array.from(text.split(' '), Number).buffer);
const facetOf = (triangle) => triangle.map((corner) => CORNERS[corner]);
const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n` +
  'element face 2\nproperty list uchar uchar vertex_indices\nend_header\n';
const textFacetOf = (triangle) =>
  `facet normal 0 0 1\nouter loop\nvertex ${facetOf(triangle).join('\nvertex ')}\nendloop\nendfacet\n`;

const SAMPLES = {
  ...FILES,
  'binary.iv': BINARY_INVENTOR,
  'text.iv': Buffer.from(TEXT_INVENTOR),
  'gzipped.osg': gzipSync(FILES['features.osg']),
  'text.stl': Buffer.from(`solid panel\n${TRIANGLES.map(textFacetOf).join('')}endsolid panel\n`),
  'binary.stl': Buffer.concat([
    Buffer.alloc(80),
    Buffer.of(2, 0, 0, 0),
    ...TRIANGLES.flatMap((triangle) => [floatsOf(`0 0 1 ${facetOf(triangle).join(' ')}`), Buffer.alloc(2)]),
  ]),
  'text.ply': Buffer.from(`${plyHeader('ascii')}${CORNERS.join('\n')}\n3 0 1 2\n3 0 2 3\n`),
  'binary.ply': Buffer.concat([
    Buffer.from(plyHeader('binary_little_endian')),
    floatsOf(CORNERS.join(' ')),
    Buffer.from(TRIANGLES.flatMap((triangle) => [3, ...triangle])),
  ]),
};

const PANEL = { triangles: 2, lines: 0, points: 0, radius: expect.closeTo(Math.SQRT2) };
/** The source has nine squares, counting both uses of `part.osg`, and two points. */
const FEATURES = { triangles: 18, lines: 0, points: 2, radius: expect.closeTo(6.523) };
const CONTENTS = {
  ...Object.fromEntries([...ENCODINGS, 'gzipped.osg'].map((name) => [name, FEATURES])),
  'binary.iv': { ...PANEL, triangles: 1 },
  // The cone has 48 triangles and the sphere 144. The quad mesh, the strip and the included panel have 2 each.
  'text.iv': { triangles: 198, lines: 1, points: 3, radius: expect.closeTo(2.22) },
  'panel.obj': PANEL,
  'animated.glb': PANEL,
  ...Object.fromEntries(
    ['panel.3ds', 'panel.dae', 'panel.fbx', 'panel.wrl', 'text.stl', 'binary.stl', 'text.ply', 'binary.ply'].map(
      (name) => [name, PANEL],
    ),
  ),
};

/** Counts what a model draws. A shared node counts once for each use. */
function contentsOf({ root, sphere }) {
  const sum = (node, own) => node.children.reduce((total, child) => total + sum(child, own), own(node) ?? 0);
  return {
    triangles: sum(root, ({ mesh, counts }) => (mesh ? mesh.triangles.length / 3 : counts?.triangles)),
    lines: sum(root, ({ mesh }) => mesh?.lines.length) / 2,
    points: sum(root, ({ mesh }) => mesh?.points.length),
    radius: sphere.radius,
  };
}

const warningsOf = ({ notes }) => [...new Set(notes.map(({ problem }) => problem.code))];
const readAs = (name, bytes) => readSample(name, { ...SAMPLES, [name]: bytes });

function replaced(name, from, to) {
  const text = SAMPLES[name].toString('latin1');
  expect(text).toContain(from);
  return Buffer.from(text.replace(from, to), 'latin1');
}
const cutBefore = (name, text) => SAMPLES[name].subarray(0, SAMPLES[name].indexOf(text));
const cutBy = (name, count) => SAMPLES[name].subarray(0, -count);

/** Returns either a model that has been checked or the code of a deliberate refusal. */
async function outcomeOf(name, bytes) {
  const outcome = await readAs(name, bytes).then(
    (model) => ({ model }),
    (error) => ({ code: refusalOf(error, name).code }),
  );
  if (outcome.model) expectValid(outcome.model);
  return outcome;
}

describe.each(Object.entries(CONTENTS))('%s', (name, contents) => {
  const bytes = SAMPLES[name];
  const isExchangeFormat = /\.(dae|fbx|glb|3ds|stl|ply)$/.test(name);
  const refusals = ['model-empty', isExchangeFormat ? 'model-unreadable' : 'model-format'];

  it('is read in full when it is intact', async () => {
    const model = await readAs(name, bytes);
    expectValid(model);
    expect(model.notes).toEqual([]);
    expect(contentsOf(model)).toEqual(contents);
  });

  it('is refused, or read with a warning, wherever it is cut', async () => {
    for (const cut of cutsOf(bytes)) {
      const { model, code } = await outcomeOf(name, cut);
      const where = `cut to ${cut.length} bytes`;
      if (!model) expect(refusals, where).toContain(code);
      // An OBJ file has no end mark, so a cut cannot always be noticed.
      else if (!name.endsWith('.obj')) expect(warningsOf(model), where).toContain('model-damaged');
    }
  });

  it('gives a valid model or a deliberate refusal, however it is corrupted', async () => {
    let modelsRead = 0;
    for (const corrupted of corruptionsOf(bytes, 100)) {
      const { model, code } = await outcomeOf(name, corrupted);
      if (model) modelsRead++;
      else expect([...refusals, 'model-format', 'model-too-large']).toContain(code);
    }
    expect(modelsRead).toBeGreaterThan(0);
  });
});

describe('harmless damage changes nothing', () => {
  const padded = (name, padding) => Buffer.concat([SAMPLES[name], Buffer.from(padding)]);
  it.each([
    ...['features.osgb', 'features.ive', 'animated.glb', 'binary.stl', 'panel.3ds'].map((name) => [
      name,
      'padded with zeros',
      () => padded(name, '\0'.repeat(64)),
    ]),
    ...['features.osg', 'text.iv', 'panel.obj'].map((name) => [name, 'ended with Ctrl+Z', () => padded(name, '\x1a')]),
    ...['features.osg', 'features.osgt', 'features.osgb', 'features.ive'].map((name) => [
      name,
      'with a name that is not UTF-8',
      () => replaced(name, 'textures', 'te\xff\xfeures'),
    ]),
    ...['features.osgt', 'panel.obj', 'text.stl', 'text.ply'].map((name) => [
      name,
      'without its last line end',
      () => cutBy(name, 1),
    ]),
    ['panel.obj', 'with an unknown statement', () => replaced('panel.obj', 'o panel', 'zz 1 2 3')],
    ['animated.glb', 'with an unknown key', () => replaced('animated.glb', '"generator"', '"gXnerator"')],
  ])('%s %s', async (name, _, damage) => {
    const model = await readAs(name, damage());
    expect(model.notes).toEqual([]);
    expect(contentsOf(model)).toEqual(CONTENTS[name]);
  });
});

describe('local damage gives a warning, and the rest is read', () => {
  it.each([
    // Five squares come before the node named "program".
    ...['features.osg', 'features.osgt', 'features.osgb', 'schema.osgb', 'features.ive'].map((name) => [
      name,
      'cut in the middle',
      () => cutBefore(name, 'program'),
      10,
    ]),
    ['text.iv', 'cut before its last group', () => cutBefore('text.iv', 'Blinker'), 196],
    ['binary.iv', "cut in its last field's flags", () => cutBy('binary.iv', 2), 1],
    ['panel.3ds', 'cut after its mesh', () => cutBy('panel.3ds', 20), 2],
    ['animated.glb', 'cut in its binary chunk', () => cutBy('animated.glb', 20), 2],
    ['text.ply', 'cut before its last face', () => cutBefore('text.ply', '3 0 2 3'), 1],
    ['panel.obj', 'with a face of a missing vertex', () => replaced('panel.obj', 'f 1', 'f 1 2 99\nf 1'), 2],
    ['features.osg', 'with a missing vertex', () => replaced('features.osg', 'QUADS 0 4', 'QUADS 1 4'), 16],
  ])('%s %s', async (name, _, damage, triangles) => {
    const model = await readAs(name, damage());
    expect(warningsOf(model)).toEqual(['model-damaged']);
    expect(contentsOf(model).triangles).toBe(triangles);
  });

  it('an included file costs only its own part of the model, however it is damaged', async () => {
    for (const part of [...cutsOf(FILES['part.osg'], 10), ...corruptionsOf(FILES['part.osg'], 30)]) {
      const model = await readSample('features.osg', { 'part.osg': part });
      expectValid(model);
      expect(contentsOf(model).triangles).toBeGreaterThanOrEqual(FEATURES.triangles - 4);
    }
  });

  it('an embedded picture that is not base64 costs only itself', async () => {
    const model = await readAs('panel.wrl', replaced('panel.wrl', 'quarters.png', 'data:image/png;base64,?'));
    expect(contentsOf(model)).toEqual(PANEL);
    expect(model.pictures).toMatchObject([{ content: new Uint8Array() }]);
  });
});

describe('fatal damage is refused with its code and its reason', () => {
  const start = (name, length) => () => SAMPLES[name].subarray(0, length);
  const edit = (name, from, to) => () => replaced(name, from, to);
  const gltf = (json) => () => JSON.stringify(json);
  const oneNode = (node, more = {}) => gltf({ scenes: [{ nodes: [0] }], nodes: [node], ...more });
  it.each([
    ['features.osgt', 'model-format', 'does not start as an .osgt', edit('features.osgt', '#Ascii', '#Oscii')],
    ['features.osgb', 'model-format', 'does not start as an .osgt', edit('features.osgb', '\xa1\x0e', 'XX')],
    ['features.ive', 'model-format', 'does not start as an .ive', edit('features.ive', '\x04\x03', '\x04\x09')],
    ['text.iv', 'model-format', 'does not start as an Inventor', edit('text.iv', '#Inventor', '#Invented')],
    ['features.osg', 'model-empty', 'The file ends inside', () => cutBefore('features.osg', 'PrimitiveSets')],
    ['features.osgb', 'model-empty', 'damaged or cut short', start('features.osgb', 100)],
    ['packed.osgb', 'model-empty', 'The compressor "zzzz" is not known', edit('packed.osgb', 'zlib', 'zzzz')],
    ['packed.ive', 'model-empty', 'compressed data is damaged', start('packed.ive', 40)],
    ['binary.iv', 'model-empty', 'cut short', () => cutBefore('binary.iv', 'IndexedFaceSet')],
    ['panel.obj', 'model-empty', 'missing vertices', edit('panel.obj', 'f 1/', 'f 9/')],
    ['text.iv', 'model-too-large', 'nested more than', () => inventor('Separator { '.repeat(300))],
    ['binary.stl', 'model-unreadable', 'shorter than its header says', start('binary.stl', 150)],
    ['binary.stl', 'model-unreadable', 'ends within its header', start('binary.stl', 50)],
    ['text.ply', 'model-unreadable', 'shorter than its header says', edit('text.ply', 'vertex 4', 'vertex 4000000')],
    ['panel.3ds', 'model-unreadable', 'has a length of 0', edit('panel.3ds', '@A(', '@A\0')],
    ['panel.dae', 'model-unreadable', 'cut short', () => cutBefore('panel.dae', '<library_geometries')],
    ['panel.wrl', 'model-empty', 'cut short', () => cutBefore('panel.wrl', 'coordIndex')],
    ['animated.glb', 'model-unreadable', 'ends within its header', start('animated.glb', 10)],
    ['animated.glb', 'model-unreadable', 'JSON', start('animated.glb', 200)],
    ['animated.glb', 'model-unreadable', 'primitives.0.attributes', edit('animated.glb', 'attributes', 'attrXbutes')],
    ['a.gltf', 'model-unreadable', 'not a JSON object', gltf(null)],
    ['a.gltf', 'model-unreadable', 'nodes is missing or invalid', gltf({ nodes: 5 })],
    ['a.gltf', 'model-unreadable', 'buffers.0.uri', gltf({ buffers: [{ uri: 5 }] })],
    ['a.gltf', 'model-unreadable', 'nodes.0.scale', oneNode({ scale: 2 })],
    ['a.gltf', 'model-unreadable', 'holds itself', oneNode({ children: [0] })],
  ])('%s: %s, %s', async (name, code, reason, damage) => {
    const problem = await readAs(name, damage()).then(contentsOf, (error) => refusalOf(error, name));
    expect(problem).toMatchObject({ code, message: expect.stringContaining(reason) });
  });
});
