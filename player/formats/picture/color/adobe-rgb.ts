/** Gives a camera's Adobe RGB photograph the profile that it lacks, so that the browser converts its colours. */

const HEADER_BYTES = 128;
const D50 = [0.9642, 1, 0.8249];
/** These are the XYZ values of Adobe RGB's red, green and blue, adapted to D50. */
const PRIMARIES = [
  [0.60974, 0.31111, 0.01947],
  [0.20528, 0.62567, 0.06087],
  [0.14919, 0.06322, 0.74457],
];
const GAMMA = 563 / 256;

const letters = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));
const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >> shift) & 0xff);
const fixedPoint = (values: readonly number[]): number[] =>
  values.flatMap((value) => word(Math.round(value * 0x10000)));
const xyzTag = (xyz: readonly number[]): number[] => [...letters('XYZ '), ...word(0), ...fixedPoint(xyz)];

/** Returns a version 2 ICC profile of a display with these primaries and this gamma. */
export function matrixProfile(primaries: readonly (readonly number[])[], gamma: number): Uint8Array {
  const curve = [...letters('curv'), ...word(0), ...word(1), ...word(Math.round(gamma * 256) << 16)];
  const tags: [string, number[]][] = [['wtpt', xyzTag(D50)]];
  for (const [index, xyz] of primaries.entries())
    tags.push([`${'rgb'[index]}XYZ`, xyzTag(xyz)], [`${'rgb'[index]}TRC`, curve]);
  const start = HEADER_BYTES + 4 + 12 * tags.length;
  const [table, values]: [number[], number[]] = [word(tags.length), []];
  for (const [name, value] of tags) {
    table.push(...letters(name), ...word(start + values.length), ...word(value.length));
    values.push(...value);
  }
  const profile = new Uint8Array(start + values.length);
  profile.set([...word(profile.length), ...word(0), ...word(0x02100000), ...letters('mntrRGB XYZ ')]);
  profile.set(letters('acsp'), 36);
  profile.set(fixedPoint(D50), 68);
  profile.set([...table, ...values], HEADER_BYTES);
  return profile;
}

/** Returns a copy of the JPEG in which the profile's segment comes first. */
export function withAdobeRgbProfile(jpeg: Uint8Array): Uint8Array<ArrayBuffer> {
  const content = [...letters('ICC_PROFILE'), 0, 1, 1, ...matrixProfile(PRIMARIES, GAMMA)];
  const start = [0xff, 0xd8, 0xff, 0xe2, ...word(content.length + 2).slice(2), ...content];
  const tagged = new Uint8Array(start.length + jpeg.length - 2);
  tagged.set(start);
  tagged.set(jpeg.subarray(2), start.length);
  return tagged;
}
