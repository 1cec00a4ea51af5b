/** Reads a picture as the page does, for tests. */
import { expect } from 'vitest';
import { identifyPicture } from '../../../player/formats/picture/identify.ts';
import { readPicture } from '../../../player/formats/read-picture.ts';
import { corruptionsOf, cutsOf, refusalOf } from '../damage.ts';
import { PRESS_PROFILE } from './color-samples.ts';

const PATH = 'some.picture';

export async function read(file: Uint8Array, asStored = false) {
  const bytes = new Uint8Array(file);
  const options = { path: PATH, asStored, pressProfile: async () => PRESS_PROFILE };
  const picture = await readPicture(bytes, identifyPicture(bytes, PATH), options);
  if (!picture) return null;
  const at = (x: number, y = 0) => [...picture.data.subarray(4 * (y * picture.width + x)).subarray(0, 4)];
  const channel = (index: number) => [...picture.data.filter((_, place) => place % 4 === index)];
  return { ...picture, at, channel, codes: picture.notes.map(({ code }) => code) };
}

/** Returns the problem of a deliberate refusal, or null if the picture is read. */
export const problemIn = (file: Uint8Array) =>
  read(file).then(
    () => null,
    (error) => refusalOf(error, PATH),
  );

/** Compares as many channels as `wanted` has. */
export function expectColor(color: number[], wanted: number[], tolerance = 3) {
  const shown = wanted.map((level, index) => (Math.abs(color[index] - level) <= tolerance ? level : color[index]));
  expect(shown).toEqual(wanted);
}

/** Checks that no cut gives a picture, and that a corrupted copy gives either all its pixels or a deliberate refusal. */
export async function expectToSurviveDamage(file: Uint8Array, count: number) {
  const pictureOf = (bytes: Uint8Array) => read(bytes).catch((error) => void refusalOf(error, PATH));
  for (const cut of cutsOf(file, count / 4)) expect(await pictureOf(cut), `cut to ${cut.length} bytes`).toBeFalsy();
  for (const corrupted of corruptionsOf(file, count)) {
    const picture = await pictureOf(corrupted);
    if (picture) expect(picture.data.length).toBe(4 * picture.width * picture.height);
  }
}
