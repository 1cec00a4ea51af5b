/** Tells whether a picture that the browser decodes says that its colours are not sRGB. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { wordAt } from '../animated/animation.ts';
import { animatedTypeOf } from '../animated/type.ts';

const WEBP_PROFILE_FLAG = 0x20;
const BMP_COLOR_SPACE = 70;
const PNG_SIGNATURE_BYTES = 8;
/** PNG stores these numbers times 100,000. The chromaticities are those of white, red, green and blue. */
const SRGB_NUMBERS: Readonly<Record<string, readonly number[]>> = {
  gAMA: [45455],
  cHRM: [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000],
};
const TOLERANCE = 1000;

/**
 * Many programs write a gamma of 1/2.2 and the primaries of sRGB to mean sRGB. Taken literally, that gamma would darken
 * the shadows, so only other values count.
 */
function pngHasColorTags(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [differs, saysSrgb] = [false, false];
  for (let at = PNG_SIGNATURE_BYTES; at + 12 + 4 <= bytes.length; at += 12 + view.getUint32(at)) {
    const type = wordAt(bytes, at + 4);
    if (type === 'iCCP' || type === 'cICP') return true;
    if (type === 'IDAT') break;
    saysSrgb ||= type === 'sRGB';
    for (const [index, usual] of SRGB_NUMBERS[type]?.entries() ?? []) {
      const offset = at + 8 + 4 * index;
      differs ||= offset + 4 <= bytes.length && Math.abs(view.getUint32(offset) - usual) > TOLERANCE;
    }
  }
  return differs && !saysSrgb;
}

/** `format` is a `PictureFormat`, or the last part of a media type. */
export function hasColorTags(bytes: Uint8Array, format: string): boolean {
  if (format === 'png') return pngHasColorTags(bytes);
  if (format === 'webp') return wordAt(bytes, 12) === 'VP8X' && ((bytes[20] ?? 0) & WEBP_PROFILE_FLAG) !== 0;
  // A BMP with a profile has `MBED` as its colour space, stored backwards.
  return format === 'bmp' ? wordAt(bytes, BMP_COLOR_SPACE) === 'DEBM' : format === 'avif';
}

/** Returns a note if the browser will ignore the picture's profile, as it does in an animated WebP. */
export function colorNotesOf(bytes: Uint8Array, path: string): Problem[] {
  if (!hasColorTags(bytes, 'webp') || animatedTypeOf(bytes) !== 'image/webp') return [];
  const message = `The colour profile in ${path} is not applied, because it is an animated WebP.`;
  return [
    { code: 'picture-profile', severity: 'note', message, advice: 'If its colours look wrong, save it as sRGB.' },
  ];
}
