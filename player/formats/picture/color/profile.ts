/** Applies ICC colour profiles with Little CMS. */
import { instantiate, type LittleCms } from 'lcms-wasm';
import { CHANNELS, type ColorSpace, type Levels, maxLevelOf } from './levels.ts';

/** These are the `PT_` numbers of lcms2.h. */
const PIXEL_TYPES: Readonly<Record<ColorSpace, number>> = { gray: 3, rgb: 4, cmyk: 6, lab: 10 };
/** With this intent, a colour that the screen can show is shown exactly, and paper is white. */
const RELATIVE_COLORIMETRIC = 1;
/** This flag keeps the shadows of a picture with linear values accurate. */
const PRELINEARIZATION = 0x10;
/** The library copies a profile to its stack, which has 15 MB. */
const MAX_PROFILE_BYTES = 2 ** 23;
const PIXELS_AT_ONCE = 2 ** 16;
/** A profile counts as sRGB if it leaves every mixture of these shares of full intensity alone. */
const PROBES = [0, 0.04, 0.2, 0.5, 0.8, 1];

let library: Promise<LittleCms> | undefined;

const formatOf = (space: ColorSpace, bytes: number): number =>
  (PIXEL_TYPES[space] << 16) | (CHANNELS[space] << 3) | bytes;

/** Returns 0 if the profile is damaged, or describes another colour space. */
function createTransform(cms: LittleCms, format: number, profile: Uint8Array | null): number {
  const from = profile ? cms.cmsOpenProfileFromMem(profile, profile.length) : cms.cmsCreateLab4Profile();
  if (!from) return 0;
  const to = cms.cmsCreate_sRGBProfile();
  const transform = cms.cmsCreateTransform(
    from,
    format,
    to,
    formatOf('rgb', 1),
    RELATIVE_COLORIMETRIC,
    PRELINEARIZATION,
  );
  cms.cmsCloseProfile(from);
  cms.cmsCloseProfile(to);
  return transform;
}

function changesNothing(cms: LittleCms, transform: number, like: Levels): boolean {
  const shares = PROBES.flatMap((red) => PROBES.flatMap((green) => PROBES.flatMap((blue) => [red, green, blue])));
  const max = maxLevelOf(like);
  const probes = (like instanceof Uint8Array ? Uint8Array : Uint16Array).from(shares.map((share) => share * max));
  return cms
    .cmsDoTransform(transform, probes, probes.length / 3)
    .every((level, at) => Math.abs(level - ((probes[at] as number) * 255) / max) < 2);
}

/** Returns RGB levels, or null if the profile cannot be used. Only Lab needs no profile. */
export async function convertToSrgb(
  colors: Levels,
  space: ColorSpace,
  profile: Uint8Array | null,
): Promise<Levels | null> {
  if (profile && profile.length > MAX_PROFILE_BYTES) return null;
  library ??= instantiate({ print: () => undefined, printErr: () => undefined });
  const cms = await library;
  const transform = createTransform(cms, formatOf(space, colors.BYTES_PER_ELEMENT), profile);
  if (!transform) return null;
  try {
    if (space === 'rgb' && changesNothing(cms, transform, colors)) return colors;
    const channels = CHANNELS[space];
    const rgb = new Uint8Array((colors.length / channels) * 3);
    for (let pixel = 0; pixel * 3 < rgb.length; pixel += PIXELS_AT_ONCE) {
      const part = colors.subarray(pixel * channels, (pixel + PIXELS_AT_ONCE) * channels);
      rgb.set(cms.cmsDoTransform(transform, part, part.length / channels), pixel * 3);
    }
    return rgb;
  } finally {
    cms.cmsDeleteTransform(transform);
  }
}
