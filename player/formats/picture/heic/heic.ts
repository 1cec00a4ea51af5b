/** Decodes HEIC with libheif, which joins the tiles of a grid and applies the file's cropping, rotation and mirroring. */
import type { Libheif } from 'libheif-js/libheif-wasm/libheif-bundle.mjs';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Levels } from '../color/levels.ts';
import { pixelsOfRaster, type Raster, unpremultiply } from '../color/raster.ts';
import { checkSize, corruptPicture, type PictureOptions, type ReadPicture } from '../pixels.ts';
import { type Nclx, nclxToSrgb } from './nclx.ts';

/** These numbers are those of libheif's enumerations. */
const [RGB_SPACE, INTERLEAVED_CHANNEL] = [1, 10];
const CHROMAS = { rgb: 10, rgba: 11, deepRgb: 14, deepRgba: 15 };
const [UNSUPPORTED_FILE, UNSUPPORTED_FEATURE, OUT_OF_MEMORY, NO_PLUGIN] = [3, 4, 6, 11];
/** These sub-codes warn only of colour tags that the library does not know. */
const UNKNOWN_COLOR_TAGS = [133, 134, 135];
/** A `heif_error` has three words. The word after it takes a function's result. */
const ERROR_BYTES = 12;

interface PrimaryImage {
  readonly raster: Raster;
  readonly premultiplied: boolean;
  readonly nclx: Nclx | null;
  readonly imageCount: number;
}

function errorOf(code: number, path: string): ProblemError {
  if (code === OUT_OF_MEMORY) {
    const message = `The picture ${path} needs more memory than the HEIC decoder has.`;
    return new ProblemError('picture-too-large', message, 'Scale it down, or save it as JPEG.');
  }
  if ([UNSUPPORTED_FILE, UNSUPPORTED_FEATURE, NO_PLUGIN].includes(code)) {
    const message = `The picture ${path} is a kind of HEIF that is not read.`;
    return new ProblemError('picture-format', message, 'Save it as HEIC, AVIF or JPEG.');
  }
  return corruptPicture(path, 'it is cut short, or its compressed data is invalid');
}

/** Copies a decoded image out of the library's memory. `strideAt` is a free word there. */
function planesOf(heif: Libheif, image: number, channels: number, strideAt: number): Omit<Raster, 'profile'> {
  const width = heif._heif_image_get_width(image, INTERLEAVED_CHANNEL);
  const height = heif._heif_image_get_height(image, INTERLEAVED_CHANNEL);
  const bits = heif._heif_image_get_bits_per_pixel_range(image, INTERLEAVED_CHANNEL);
  const plane = heif._heif_image_get_plane_readonly(image, INTERLEAVED_CHANNEL, strideAt) >>> 0;
  const stride = heif.HEAP32[strideAt >>> 2] as number;
  const create = (length: number): Levels => (bits > 8 ? new Uint16Array(length) : new Uint8Array(length));
  const [colors, alpha] = [create(width * height * 3), channels === 4 ? create(width * height) : null];
  const scale = bits > 8 ? 0xffff / (2 ** bits - 1) : 1;
  for (let y = 0; y < height; y++) {
    const [{ buffer }, start, length] = [heif.HEAPU8, plane + y * stride, width * channels];
    const row = bits > 8 ? new Uint16Array(buffer, start, length) : new Uint8Array(buffer, start, length);
    if (scale === 1 && !alpha) colors.set(row, y * length);
    else {
      for (let pixel = y * width, from = 0; from < length; pixel++, from += channels) {
        for (let part = 0; part < 3; part++) colors[pixel * 3 + part] = (row[from + part] as number) * scale + 0.5;
        if (alpha) alpha[pixel] = (row[from + 3] as number) * scale + 0.5;
      }
    }
  }
  return { width, height, space: 'rgb', colors, alpha };
}

/** Nothing is freed here, because each picture has an instance of the library to itself. */
function decodePrimaryImage(heif: Libheif, bytes: Uint8Array, path: string): PrimaryImage {
  const allocate = (length: number): number => {
    const pointer = heif._malloc(length) >>> 0;
    if (!pointer) throw errorOf(OUT_OF_MEMORY, path);
    return pointer;
  };
  const wordAt = (pointer: number): number => heif.HEAP32[pointer >>> 2] as number;
  const error = allocate(ERROR_BYTES + 4);
  const result = error + ERROR_BYTES;
  const checkedResult = (): number => {
    if (wordAt(error)) throw errorOf(wordAt(error), path);
    return wordAt(result);
  };

  const [context, data] = [heif._heif_context_alloc(), allocate(bytes.length)];
  heif.HEAPU8.set(bytes, data);
  heif._heif_context_set_max_decoding_threads(context, 0);
  heif._heif_context_read_from_memory_without_copy(error, context, data, bytes.length, 0);
  checkedResult();
  heif._heif_context_get_primary_image_handle(error, context, result);
  const handle = checkedResult();
  checkSize(
    { width: heif._heif_image_handle_get_width(handle), height: heif._heif_image_handle_get_height(handle) },
    path,
  );

  const hasAlpha = heif._heif_image_handle_has_alpha_channel(handle) !== 0;
  const isDeep = heif._heif_image_handle_get_luma_bits_per_pixel(handle) > 8;
  const chroma = CHROMAS[isDeep ? (hasAlpha ? 'deepRgba' : 'deepRgb') : hasAlpha ? 'rgba' : 'rgb'];
  heif._heif_decode_image(error, handle, result, RGB_SPACE, chroma, 0);
  const image = checkedResult();
  // The library only warns of a tile that it cannot decode, and leaves a hole.
  if (heif._heif_image_get_decoding_warnings(image, 0, error, 1) > 0 && !UNKNOWN_COLOR_TAGS.includes(wordAt(error + 4)))
    checkedResult();
  const planes = planesOf(heif, image, hasAlpha ? 4 : 3, result);

  const profileBytes = heif._heif_image_handle_get_raw_color_profile_size(handle);
  const profileAt = allocate(profileBytes + 1);
  heif._heif_image_handle_get_raw_color_profile(error, handle, profileAt);
  const profile = profileBytes > 0 ? heif.HEAPU8.slice(profileAt, profileAt + profileBytes) : null;
  heif._heif_image_handle_get_nclx_color_profile(error, handle, result);
  return {
    raster: { ...planes, profile },
    premultiplied: heif._heif_image_handle_is_premultiplied_alpha(handle) !== 0,
    nclx: wordAt(error) ? null : { primaries: wordAt(wordAt(result) + 4), transfer: wordAt(wordAt(result) + 8) },
    imageCount: heif._heif_context_get_number_of_top_level_images(context),
  };
}

async function readPrimaryImage(bytes: Uint8Array, path: string): Promise<PrimaryImage> {
  // The library's licence is the LGPL. This import keeps it in a file of its own, which a user can replace.
  const { default: createLibheif } = await import('libheif-js/libheif-wasm/libheif-bundle.mjs');
  const heif = createLibheif({ print: () => undefined, printErr: () => undefined });
  try {
    return decodePrimaryImage(heif, bytes, path);
  } catch (error) {
    throw error instanceof ProblemError ? error : corruptPicture(path, 'it starts as HEIC but cannot be decoded');
  }
}

export async function decodeHeic(bytes: Uint8Array, options: PictureOptions): Promise<ReadPicture> {
  const { raster, premultiplied, nclx, imageCount } = await readPrimaryImage(bytes, options.path);
  if (premultiplied) unpremultiply(raster);
  const colors = nclx && !raster.profile && !options.asStored ? nclxToSrgb(raster.colors, nclx) : raster.colors;
  const picture = await pixelsOfRaster({ ...raster, colors }, options);
  if (imageCount <= 1) return picture;
  const message = `${options.path} holds ${imageCount} pictures, and only its main one is shown.`;
  const advice = 'To show another, save it as a file of its own.';
  return { ...picture, notes: [...picture.notes, { code: 'picture-pages', severity: 'note', message, advice }] };
}
