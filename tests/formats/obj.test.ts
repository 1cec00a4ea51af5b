import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nodesUnder } from '../../player/formats/model/names.ts';
import { readModel } from '../../player/formats/read-model.ts';
import { FILES } from './samples.ts';

const read = (bytes, path = 'a.obj') => readModel(bytes, { url: path, path }, 'noRotation');
const meshesOf = async (text) => nodesUnder((await read(Buffer.from(text))).root).flatMap(({ mesh }) => mesh ?? []);

function streamed(bytes, chunkBytes) {
  return {
    length: bytes.length,
    head: bytes.slice(0, 256),
    readAll: async () => bytes,
    async *chunks() {
      const buffer = new Uint8Array(chunkBytes);
      for (let at = 0; at < bytes.length; at += chunkBytes) {
        const chunk = bytes.subarray(at, at + chunkBytes);
        buffer.set(chunk);
        yield buffer.subarray(0, chunk.length);
      }
    },
  };
}

const SQUARE = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';

test('corners with the same three indices are one vertex', async () => {
  const [mesh] = await meshesOf(`${SQUARE}vt 0 0\nvt 1 1\nf 1/1 2/1 3/1\nf 1/1 3/2 4/1\n`);
  expect([...mesh.triangles]).toEqual([0, 1, 2, 0, 3, 4]);
  expect([...mesh.texCoords[0].values]).toEqual([0, 0, 0, 0, 0, 0, 1, 1, 0, 0]);
});

test('each group has only its own vertices, though groups take turns', async () => {
  const [a, b] = await meshesOf(`${SQUARE}g a\nf 1 2 3\ng b\nf 4 3 2\ng a\nf 2 3 1\n`);
  expect([[...a.triangles], [...a.positions.values]]).toEqual([
    [0, 1, 2, 1, 2, 0],
    [0, 0, 0, 1, 0, 0, 1, 1, 0],
  ]);
  expect([[...b.triangles], [...b.positions.values]]).toEqual([
    [0, 1, 2],
    [0, 1, 0, 1, 1, 0, 1, 0, 0],
  ]);
});

test('a file that arrives in pieces of any size reads as it does whole, with the same lines in its notes', async () => {
  const statement = fc.constantFrom(
    'v 1.5 -2 3e1',
    'v 4 5 6',
    'vn 0 0 1',
    'f 1 2 3',
    'f -1//1 2//1',
    '4',
    'g é',
    '# x',
    '',
  );
  const ending = fc.constantFrom('\n', '\r\n', '\r', ' \\\n', ' \\\r\n', '\\\r');
  const texts = fc.array(fc.tuple(statement, ending), { maxLength: 30, size: 'max' });
  const encodings = fc.constantFrom('utf8', 'latin1', 'latin1', 'utf16le');
  await fc.assert(
    fc.asyncProperty(texts, encodings, fc.integer({ min: 1, max: 40 }), async (lines, encoding, chunkBytes) => {
      const bytes = new Uint8Array(Buffer.from(`${SQUARE}f 1 2 3\n${lines.flat().join('')}f 2 3 99`, encoding));
      expect(await read(streamed(bytes, chunkBytes))).toEqual(await read(bytes));
    }),
    { seed: 7, numRuns: 400 },
  );
});

test('other formats wait for the whole file', async () => {
  const bytes = new Uint8Array(FILES['panel.3ds']);
  expect((await read(streamed(bytes, 10), 'a.3ds')).sphere).toEqual((await read(bytes, 'a.3ds')).sphere);
});
