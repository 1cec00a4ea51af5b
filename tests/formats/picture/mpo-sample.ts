/** Builds an MPO file from JPEGs, each paired with the type for its entry in the index. */
export function makeMpo(pictures: [jpeg: Uint8Array, type: number][], little = true): Buffer {
  const index = Buffer.alloc(8 + 8 + 2 + 12 + 4 + 16 * pictures.length);
  const view = new DataView(index.buffer, index.byteOffset + 8);
  index.writeUInt16BE(0xffe2, 0);
  index.writeUInt16BE(index.length - 2, 2);
  index.write(`MPF\0${little ? 'II*\0' : 'MM\0*'}`, 4, 'latin1');
  view.setUint32(4, 8, little);
  view.setUint16(8, 1, little);
  view.setUint16(10, 0xb002, little);
  view.setUint16(12, 7, little);
  view.setUint32(14, 16 * pictures.length, little);
  view.setUint32(18, 26, little);
  // Offsets are relative to the index's TIFF header, which is 10 bytes into the file.
  let offset = index.length - 10;
  for (const [entry, [jpeg, type]] of pictures.entries()) {
    view.setUint32(26 + 16 * entry, type, little);
    view.setUint32(30 + 16 * entry, jpeg.length + (entry === 0 ? index.length : 0), little);
    view.setUint32(34 + 16 * entry, entry === 0 ? 0 : offset, little);
    offset += jpeg.length;
  }
  const [[first], ...rest] = pictures;
  return Buffer.concat([first.subarray(0, 2), index, first.subarray(2), ...rest.map(([jpeg]) => jpeg)]);
}

export const DISPARITY = 0x020002;
export const THUMBNAIL = 0x010001;
