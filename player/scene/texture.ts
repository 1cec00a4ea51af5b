import { Texture, type WebGLRenderer } from 'three';
import type { Size } from '../../schema/show/size.ts';
import type { Resource } from './cache.ts';

export interface UploadedTexture extends Resource {
  readonly texture: Texture;
  readonly size: Size;
}

const LARGEST_SIDE = 8192;
const LARGEST_AREA = 40_000_000;

/** The largest factor up to 1 that makes `size` fit in one texture. */
export function shrinkToFit({ width, height }: Size, renderer: WebGLRenderer): number {
  const side = Math.min(LARGEST_SIDE, renderer.capabilities.maxTextureSize);
  return Math.min(1, side / width, side / height, Math.sqrt(LARGEST_AREA / (width * height)));
}

/** The renderers whose textures keep their pixels in the page, for a `Collage`, and get them only when they draw them. */
export const KEEPS_PIXELS = new WeakSet<WebGLRenderer>();

export interface HeldPixels extends Size {
  readonly pixels: ImageBitmap | VideoFrame;
}

/** Null unless the page still has them. */
export function heldPixels(texture: Texture | null): HeldPixels | null {
  const pixels = texture?.image;
  if (pixels instanceof ImageBitmap && pixels.width > 0) return { pixels, width: pixels.width, height: pixels.height };
  if (!('VideoFrame' in globalThis && pixels instanceof VideoFrame && pixels.displayWidth > 0)) return null;
  return { pixels, width: pixels.displayWidth, height: pixels.displayHeight };
}

/** Takes over the bitmap. A graphics card gets the pixels at once, and they are then held only there. */
export function uploadBitmap(renderer: WebGLRenderer, bitmap: ImageBitmap): UploadedTexture {
  const size = { width: bitmap.width, height: bitmap.height };
  const texture = new Texture(bitmap);
  texture.flipY = false;
  texture.needsUpdate = true;
  const kept = KEEPS_PIXELS.has(renderer);
  if (!kept) {
    renderer.initTexture(texture);
    bitmap.close();
  }
  const withMipmaps = 4 / 3;
  return {
    texture,
    size,
    bytes: Math.ceil(size.width * size.height * 4 * (withMipmaps + Number(kept))),
    dispose() {
      texture.dispose();
      bitmap.close();
    },
  };
}
