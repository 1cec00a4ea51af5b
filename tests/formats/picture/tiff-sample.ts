/** Builds TIFF files for tests. */

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samples: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions: 292,
  resolutionUnit: 296,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileLengths: 325,
  extraSamples: 338,
  sampleFormat: 339,
  minValue: 340,
  maxValue: 341,
  jpegStart: 513,
  subsampling: 530,
  photoshop: 34377,
  profile: 34675,
  noData: 42113,
};

/** A page has its fields, and the stored bytes of its strips or tiles. By default it is two grey pixels in a row. */
export type Page = { segments: ArrayLike<number>[] } & {
  [Name in keyof typeof TAGS]?: number | number[] | Uint8Array;
};

/** Returns the bytes of typed numbers, in little-endian order. */
export const bytesOf = (values: ArrayBufferView) => Buffer.from(values.buffer);

/** The pixels come first and the directories last, so that every cut loses something that is needed. */
export function tiff(pages: Page | Page[], { little = true, big = false } = {}) {
  const wordBytes = big ? 8 : 4;
  const number = (value: number, size: number) => {
    const bytes = Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
    return little ? bytes.reverse() : bytes;
  };
  const parts = [Buffer.alloc(2 * wordBytes)];
  const end = () => parts.reduce((sum, { length }) => sum + length, 0);
  const append = (bytes) => {
    const start = end();
    parts.push(Buffer.from(bytes));
    return start;
  };
  let next = 0;
  for (const { segments, ...own } of [pages].flat().reverse()) {
    const kind = own.tileWidth ? 'tile' : 'strip';
    const fields = {
      ...{ width: 2, height: 1, bits: 8, photometric: 1 },
      [`${kind}Offsets`]: segments.map((segment) => (segment.length > 0 ? append(segment) : 0)),
      [`${kind}Lengths`]: segments.map(({ length }) => length),
      ...own,
    };
    const entries = Object.entries(TAGS).flatMap(([name, tag]) => {
      const value = fields[name];
      if (value === undefined) return [];
      const isBytes = value instanceof Uint8Array;
      const data = isBytes ? value : Buffer.concat([value].flat().map((each) => number(each, 4)));
      const held = data.length > wordBytes ? number(append(data), wordBytes) : Buffer.concat([data], wordBytes);
      const count = number(data.length / (isBytes ? 1 : 4), wordBytes);
      return Buffer.concat([number(tag, 2), number(isBytes ? 7 : 4, 2), count, held]);
    });
    next = append(Buffer.concat([number(entries.length, big ? 8 : 2), ...entries, number(next, wordBytes)]));
  }
  const version = big ? [number(43, 2), number(8, 2), number(0, 2)] : [number(42, 2)];
  parts[0] = Buffer.concat([Buffer.from(little ? 'II' : 'MM'), ...version, number(next, wordBytes)]);
  return Buffer.concat(parts);
}
