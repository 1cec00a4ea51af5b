import { describe, expect, it } from 'vitest';
import { nodesUnder } from '../../player/formats/model/names.ts';
import { describeModel } from '../../player/host/check/contents/describe-model.ts';
import { BINARY_INVENTOR, ENCODINGS, FILES, inventor, readSample } from './samples.ts';

const codesOf = ({ notes }) => notes.map(({ problem }) => problem.code);
const readInventor = (text, more = {}) => readSample('a.iv', { 'a.iv': inventor(text), ...more });
const sizeOf = (model) => describeModel(model)[0];

describe("OpenSceneGraph's encodings", () => {
  it.each(ENCODINGS.slice(1))('%s gives the model that its source does', async (name) => {
    const [model, source] = [await readSample(name), await readSample('features.osg')];
    expect(model.notes).toEqual([]);
    expect(describeModel(model).slice(0, 2)).toEqual(describeModel(source).slice(0, 2));
    expect(nodesUnder(model.root).flatMap(({ name }) => name || [])).toEqual(
      expect.arrayContaining([
        'textures',
        'dds',
        'cube',
        'sequence',
        'program',
        'path',
        'proxy',
        'paged',
        'points',
        'text',
      ]),
    );
  });

  it.each(['features.osgt', 'features.osgb'])('an unknown class in %s is named and skipped', async (name) => {
    const changed = Buffer.from(FILES[name].toString('latin1').replace('osg::Sequence', 'own::Carousel'), 'latin1');
    const model = await readSample(name, { [name]: changed });
    expect(model.notes).toMatchObject([
      { problem: { code: 'model-unknown-node', message: expect.stringContaining('own::Carousel') } },
    ]);
    expect(describeModel(model, 'points')).toHaveLength(1);
  });
});

describe('Inventor', () => {
  const three = 'Cube { width 2 } Cube { width 4 } Cube { width 6 }';
  it.each([
    [
      'a transform flows to later siblings',
      'Group { Translation { translation 5 0 0 } } Cube { }',
      'from 4 -1 -1 to 6 1 1',
    ],
    ['a separator keeps it in', 'Separator { Translation { translation 5 0 0 } } Cube { }', 'from -1 -1 -1 to 1 1 1'],
    ['Y is up', 'Cube { height 8 }', '2 × 2 × 8'],
    ['USE repeats a node', 'DEF step Translation { translation 1 0 0 } USE step Cube { }', 'from 1 -1 -1 to 3 1 1'],
    ['a switch shows none', `Cube { width 1 } Switch { ${three} }`, 'Size: 1 ×'],
    ['a switch shows one', `Switch { whichChild 1 ${three} }`, 'Size: 4 ×'],
    ['a switch shows all', `Switch { whichChild -3 ${three} }`, 'Size: 6 ×'],
    ['a switch inherits', `Switch { whichChild 1 Group { } Switch { whichChild -2 ${three} } }`, 'Size: 4 ×'],
    [
      'an array numbers its copies',
      `Array { numElements1 2 separation1 10 0 0 Switch { whichChild -2 ${three} } }`,
      'from -1 -1 -1 to 12 1 1',
    ],
    [
      'so does a multiple copy',
      `MultipleCopy { matrix [ 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1, 1 0 0 0 0 1 0 0 0 0 1 0 7 0 0 1 ] Switch { whichChild -2 ${three} } }`,
      'to 9 1 1',
    ],
    ['a file is read in place', 'Scale { scaleFactor 3 1 1 } File { name "panel.iv" }', 'Size: 6 ×'],
  ])('%s', async (_, text, size) => {
    const model = await readInventor(text);
    expect(model.notes).toEqual([]);
    expect(sizeOf(model)).toContain(size);
  });

  it('has the sphere of the tree that Present3D builds, where each shape is a leaf', async () => {
    const { sphere } = await readInventor('Cube { } Translation { translation 4 0 0 } Cube { }');
    expect(sphere.center[0]).toBeCloseTo(2);
    expect(sphere.radius).toBeCloseTo(2 + Math.sqrt(3));
  });

  it('reads the binary form', async () => {
    const model = await readSample('a.iv', { 'a.iv': BINARY_INVENTOR });
    expect(model.notes).toEqual([]);
    expect(describeModel(model).join('\n')).toMatch(/to 2 0 2\n.*\n.*, 1 triangle/);
  });

  it('names an unknown node, with its line', async () => {
    const { notes } = await readInventor('Cube { }\nTeapot { lid TRUE }');
    expect(notes).toMatchObject([{ problem: { code: 'model-unknown-node' }, at: { line: 3 } }]);
  });
});

it.each([
  ['a.iv', inventor('Cube { } File { name "b.iv" }'), 'b.iv', inventor('File { name "a.iv" }')],
  [
    'a.osg',
    `Group { ${FILES['part.osg']} ProxyNode { FileNameList 1 { b.osg } } }`,
    'b.osg',
    'ProxyNode { FileNameList 1 { a.osg } }',
  ],
])('%s may not include itself', async (name, text, other, otherText) => {
  const codes = await readSample(name, { [name]: text, [other]: otherText }).then(codesOf, ({ code }) => [code]);
  expect(codes).toEqual(['model-includes-itself']);
});
