import { describe, expect, it } from 'vitest';
import { colorNotesOf, hasColorTags } from '../../../player/formats/picture/color/color-tags.ts';
import { isFormulaCmyk } from '../../../player/formats/picture/color/formula-cmyk.ts';
import { lacksAdobeRgbProfile } from '../../../player/formats/picture/jpeg.ts';
import { makePng } from '../../support/pixels.ts';
import {
  adobeSegment,
  CYAN_INK,
  exifSegment,
  flatJpeg,
  PRESS_PROFILE,
  PRINTED_CYAN,
  profileSegments,
  SWAPPING_PROFILE,
  segment,
  withChunk,
  withProfile,
} from './color-samples.ts';
import { expectColor, expectToSurviveDamage, read } from './read.ts';
import { withOrientation } from './samples.ts';

describe('a CMYK JPEG', () => {
  const inverted = CYAN_INK.map((ink) => 255 - ink);
  const press = profileSegments(PRESS_PROFILE);

  it.each([
    ['inverted, as Photoshop stores it', inverted, [adobeSegment(0)]],
    ['stored as YCCK', [76, 85, 255, 255], [adobeSegment(2)]],
    ['stored plainly', CYAN_INK, []],
  ])('has the colours of its profile when it is %s', async (_, values, segments) => {
    const { at, codes } = await read(flatJpeg(values, [...segments, ...press]));
    expectColor(at(3, 3), [...PRINTED_CYAN, 255]);
    expect(codes).toEqual([]);
  });

  it.each([
    ['from Photoshop is taken to be for a press', [segment(0xed, 'Photoshop 3.0\0')], PRINTED_CYAN],
    ['from elsewhere is taken to come from RGB', [], [0, 255, 255]],
  ])('of pure inks with no profile %s, with a note', async (_, segments, wanted) => {
    const { at, codes } = await read(flatJpeg(inverted, [adobeSegment(0), ...segments]));
    expectColor(at(3, 3), wanted);
    expect(codes).toEqual(['picture-cmyk']);
  });

  it('has a warning if its profile is for RGB', async () => {
    const { codes } = await read(flatJpeg(CYAN_INK, profileSegments(SWAPPING_PROFILE)));
    expect(codes).toEqual(['picture-profile', 'picture-cmyk']);
  });

  it('is turned upright', async () => {
    expect(await read(withOrientation(flatJpeg(CYAN_INK, press, 24, 8), 6))).toMatchObject({ width: 8, height: 24 });
  });

  it('survives damage', () => expectToSurviveDamage(flatJpeg(inverted, [adobeSegment(0)], 64), 200));
  it('survives damage to its profile', () => expectToSurviveDamage(flatJpeg(CYAN_INK, press, 64), 20));
});

it.each([
  ['black in place of all grey', [185, 0, 162, 79], true],
  ['a dark colour with no black', [207, 175, 200, 0], true],
  ['a light colour of three inks', [28, 88, 116, 0], false],
  ['a shadow of four inks', [190, 170, 170, 200], false],
])('tells whether %s comes from the simple formula', (_, inks, wanted) => {
  for (const fromPhotoshop of [false, true]) expect(isFormulaCmyk(Uint8Array.from(inks), fromPhotoshop)).toBe(wanted);
});

it("knows a camera's Adobe RGB by its EXIF block, unless there is a profile", () => {
  const lacks = (...segments) => lacksAdobeRgbProfile(new DataView(new Uint8Array(flatJpeg([1], segments)).buffer));
  const adobe = exifSegment('ffff', 'R03');
  expect(lacks(adobe)).toBe(true);
  expect(lacks(adobe, ...profileSegments(SWAPPING_PROFILE))).toBe(false);
  expect([lacks(), lacks(exifSegment('0001', 'R03')), lacks(exifSegment('ffff', 'R98'))]).not.toContain(true);
  expect(lacks(Buffer.from(adobe).fill(0x7f, 14, 18))).toBe(false);
});

it('takes a PNG for sRGB unless it has a profile or an unusual gamma', () => {
  const png = makePng([1, 2, 3]);
  const withGamma = (hex: string) => withChunk(png, 'gAMA', Buffer.from(hex, 'hex'));
  const files = [png, withGamma('0000b18f'), withGamma('000186a0'), withProfile(png, SWAPPING_PROFILE)];
  expect(files.map((file) => hasColorTags(file, 'png'))).toEqual([false, false, true, true]);
});

it('says that the profile of an animated WebP is not applied', () => {
  const codesFor = (flags: number) =>
    colorNotesOf(Buffer.from([...Buffer.from('RIFF....WEBPVP8X....'), flags]), 'a').map(({ code }) => code);
  expect([0x22, 0x20, 0x02].map(codesFor)).toEqual([['picture-profile'], [], []]);
});
