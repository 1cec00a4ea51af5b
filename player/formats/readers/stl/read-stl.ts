/** Reads an STL file into the tree that OpenSceneGraph would build, with a leaf for each solid. It is not rotated. */
import { decodeText } from '../../../../schema/text/decode.ts';
import { scannable } from '../../common/text-scanner.ts';
import type { Reader } from '../../model/reader.ts';
import { hasBinaryLength, readBinarySolid } from './binary.ts';
import { meshOfSolid } from './solid.ts';
import { readTextSolids } from './text.ts';

const SNIFFED_BYTES = 1024;

/** Many binary files start with "solid" too, so that word alone decides nothing. */
function isText(bytes: Uint8Array): boolean {
  if (hasBinaryLength(bytes)) return false;
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const text = decodeText(head);
  return /outer\s*loop|vertex\s+[-+.\d]/i.test(text) || (!head.includes(0) && /^\s*solid/i.test(text));
}

export const readStl: Reader = (bytes, { builder }) => {
  const solids = isText(bytes) ? readTextSolids(scannable(bytes), builder) : [readBinarySolid(bytes, builder)];
  return solids.flatMap((solid) => {
    const mesh = meshOfSolid(solid, builder);
    if (!mesh) return [];
    const drawable = builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry' });
    return builder.createNode({ kind: 'leaf' }, { type: 'Mesh', name: solid.name, children: [drawable] });
  });
};
