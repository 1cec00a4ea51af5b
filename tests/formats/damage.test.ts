import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCopies } from '../../player/formats/copies/read-copies.ts';
import { nodesUnder } from '../../player/formats/model/names.ts';
import { decodeDds } from '../../player/formats/picture/dds.ts';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import { BINARY_INVENTOR, ENCODINGS, FILES, inventor, readSample } from './samples.ts';

const SAMPLES = {
  ...Object.fromEntries([...ENCODINGS, 'panel.obj'].map((name) => [name, FILES[name]])),
  'binary.iv': BINARY_INVENTOR,
  'text.iv': Buffer.from(
    inventor(`Separator { DEF m Material { diffuseColor [ 1 0 0, 0 1 0 ] } Rotor { speed 1 } Complexity { value 0.3 }
      Texture2 { image 2 1 3 0xff0000 0x00ff00 } Array { numElements1 2 Switch { whichChild -2 Cone { } Sphere { } } }
      USE m MaterialBinding { value PER_FACE } Coordinate3 { point [ 0 0 0, 1 0 0, 0 1 0, 1 1 0 ] }
      QuadMesh { verticesPerRow 2 verticesPerColumn 2 } TriangleStripSet { numVertices 4 } PointSet { numPoints 3 }
      Blinker { IndexedLineSet { coordIndex [ 0, 1, -1 ] } File { name "panel.iv" } } }`),
  ),
};
const WORDS = [
  [255, 255, 255, 127],
  [127, 255, 255, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
  [...Buffer.from('99999999')],
  [125],
  [123],
];

/** The last bytes may be a checksum or white space, without which the content is whole. */
const cuts = (bytes) => fc.nat(bytes.length - 16).map((length) => bytes.subarray(0, length));
function corruptions(bytes) {
  const change = fc.tuple(
    fc.nat(bytes.length - 8),
    fc.oneof(fc.constantFrom(...WORDS), fc.array(fc.nat(255), { maxLength: 2 })),
  );
  return fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) => {
    const copy = Buffer.from(bytes);
    for (const [at, values] of changes) copy.set(values, at);
    return copy;
  });
}

function expectProblem(error): null {
  if (!(error instanceof ProblemError)) throw error;
  expect(error.advice).not.toBe('');
  return null;
}

describe.each(Object.entries(SAMPLES))('%s', (name, bytes) => {
  const read = (damaged) => readSample(name, { [name]: damaged }).catch(expectProblem);

  it('cut anywhere, says so', async () => {
    const saysSo = async (damaged) => {
      const model = await read(damaged);
      // An OBJ file has no end mark.
      if (model && !name.endsWith('.obj')) expect(model.notes.length).toBeGreaterThan(0);
    };
    await fc.assert(fc.asyncProperty(cuts(bytes), saysSo), { seed: 7, numRuns: 60, endOnFailure: true });
  });

  it('corrupted, gives a diagnostic or a model of modest size', async () => {
    const isModest = async (damaged) => {
      const model = await read(damaged);
      if (!model) return;
      expect(Number.isFinite(model.sphere.radius)).toBe(true);
      const numbers = nodesUnder(model.root).reduce((sum, { mesh }) => sum + (mesh?.positions.values.length ?? 0), 0);
      expect(numbers).toBeLessThan(2 ** 24);
    };
    await fc.assert(fc.asyncProperty(corruptions(bytes), isModest), { seed: 7, numRuns: 150, endOnFailure: true });
  });
});

it.each([
  ['DDS', FILES['quarters.dds'], (bytes) => expect(decodeDds(bytes, 'a.dds').width).toBeLessThan(2 ** 12)],
  [
    'a table of copies',
    Buffer.from('x;y;scale;color\n1,5;2;1;#f00\n"3";4;2;#00ff00\n'),
    (bytes) => expect(readCopies(bytes, 'a.csv').values.some(Number.isNaN)).toBe(false),
  ],
])('%s is read or refused, however damaged', (_, bytes, check) => {
  const survives = (damaged) => {
    try {
      check(new Uint8Array(damaged));
    } catch (error) {
      expectProblem(error);
    }
  };
  fc.assert(fc.property(fc.oneof(cuts(bytes), corruptions(bytes)), survives), { seed: 7, numRuns: 400 });
});
