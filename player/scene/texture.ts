import { Texture, type WebGLRenderer } from 'three';
import type { Size } from '../../schema/show/size.ts';
import type { Resource } from './cache.ts';

export interface UploadedTexture extends Resource {
  readonly texture: Texture;
  readonly size: Size;
}

const LARGEST_SIDE = 8192;
const LARGEST_AREA = 40_000_000;

/** Returns the largest factor, up to 1, by which `size` can be multiplied and still fit in one texture. */
export function shrinkToFit({ width, height }: Size, renderer: WebGLRenderer): number {
  const side = Math.min(LARGEST_SIDE, renderer.capabilities.maxTextureSize);
  return Math.min(1, side / width, side / height, Math.sqrt(LARGEST_AREA / (width * height)));
}

/**
 * These renderers have a 2D path. Their textures keep their pixels in the page for it, and are uploaded only when WebGL
 * draws them.
 */
export const KEEPS_PIXELS = new WeakSet<WebGLRenderer>();

/** Whether the renderer is watched live on a machine without a graphics card. Exactly those have the 2D path. */
export function isLiveInSoftware(renderer: WebGLRenderer): boolean {
  return KEEPS_PIXELS.has(renderer);
}

export interface HeldPixels extends Size {
  readonly pixels: ImageBitmap | VideoFrame;
}

/** Returns the texture's pixels if the page still has them, and otherwise null. */
export function heldPixels(texture: Texture | null): HeldPixels | null {
  const pixels = texture?.image;
  if (pixels instanceof ImageBitmap && pixels.width > 0) return { pixels, width: pixels.width, height: pixels.height };
  if (!('VideoFrame' in globalThis && pixels instanceof VideoFrame && pixels.displayWidth > 0)) return null;
  return { pixels, width: pixels.displayWidth, height: pixels.displayHeight };
}

/**
 * Makes a texture, which takes ownership of the bitmap. With a graphics card the pixels are uploaded at once, and the
 * page's copy is freed.
 */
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
