import { readdirSync, readFileSync } from 'node:fs';
import { readModel } from '../../player/formats/read-model.ts';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';

const FOLDER = new URL('./files/', import.meta.url);
export const FILES = Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));
export const ENCODINGS = [
  'features.osg',
  'features.osgt',
  'features.osgb',
  'packed.osgb',
  'schema.osgb',
  'features.ive',
  'packed.ive',
];

/** Reads a model from `files/`. The entries of `more` add to those files, or replace them. */
export async function readSample(name: string, more: Record<string, string | Uint8Array> = {}) {
  const files = { ...FILES, ...more };
  const open = async (path: string) => {
    if (!Object.hasOwn(files, path)) throw new ProblemError('file-not-found', `No ${path}`, 'Add it.');
    return { file: { url: path, path }, bytes: new Uint8Array(Buffer.from(files[path])) };
  };
  const { file, bytes } = await open(name);
  return readModel(bytes, file, '', { open });
}

export const inventor = (text: string) => `#Inventor V2.1 ascii\n${text}`;

/** Encodes a binary Inventor file. A string is written as a string, a number as an integer, and an array as floats. */
function binaryInventor(...items) {
  const word = (write, value) => {
    const bytes = Buffer.alloc(4);
    bytes[write](value);
    return bytes;
  };
  const encoded = items.flatMap((item) => {
    if (Array.isArray(item)) return item.map((value) => word('writeFloatBE', value));
    if (typeof item === 'number') return word('writeInt32BE', item);
    return [word('writeInt32BE', item.length), Buffer.from(item.padEnd(Math.ceil(item.length / 4) * 4, '\0'))];
  });
  return Buffer.concat([Buffer.from('#Inventor V2.1 binary  \n'), ...encoded]);
}

/**
 * This is a red triangle. Each node has its class, flags and field count, and each field has its name, value and flags.
 */
export const BINARY_INVENTOR = binaryInventor(
  ...['Separator', 2, 0, 3],
  ...['Material', 0, 1, 'diffuseColor', 1, [1, 0, 0], 0],
  ...['Coordinate3', 0, 1, 'point', 3, [0, 0, 0, 2, 0, 0, 0, 2, 0], 0],
  ...['IndexedFaceSet', 0, 1, 'coordIndex', 4, 0, 1, 2, -1, 0],
);
