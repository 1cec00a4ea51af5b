/** Reads `.splat` files, which have no header, and 32 bytes for each splat. */
import { FILE_START } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { emptyCloud, nodesOfCloud, reserveSplats, turnAsTrained } from './cloud.ts';

const ROW_BYTES = 32;
/** A row has a centre and three scales as floats, and then a colour with opacity and a quaternion as bytes. */
const OFFSETS = { scales: 12, color: 24, rotation: 28 };

const isText = (byte: number): boolean => byte >= 9 && byte < 127;

export const readSplat: Reader = (bytes, context) => {
  const { builder } = context;
  const count = Math.floor(bytes.length / ROW_BYTES);
  if (count === 0) throw builder.unreadable(bytes.length > 0 ? 'it is cut short' : 'it is empty');
  // A failed download leaves a web page or a Git LFS pointer, whose letters would pass for numbers.
  if (bytes.subarray(0, 4 * ROW_BYTES).every(isText)) throw builder.unreadable('it holds text, and no splats');
  if (bytes.length % ROW_BYTES > 0) builder.warnDamaged(FILE_START, `The file is cut short after ${count} splats.`);
  reserveSplats(count, builder);
  const cloud = emptyCloud(count, 0);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let splat = 0; splat < count; splat++) {
    const row = splat * ROW_BYTES;
    for (let axis = 0; axis < 3; axis++) {
      cloud.positions[splat * 3 + axis] = view.getFloat32(row + axis * 4, true);
      cloud.scales[splat * 3 + axis] = Math.log(view.getFloat32(row + OFFSETS.scales + axis * 4, true));
    }
    for (let part = 0; part < 4; part++) {
      cloud.colors[splat * 4 + part] = view.getUint8(row + OFFSETS.color + part) / 255;
      cloud.rotations[splat * 4 + part] = view.getUint8(row + OFFSETS.rotation + part) - 128;
    }
  }
  return turnAsTrained(nodesOfCloud(cloud, builder), cloud, context);
};
