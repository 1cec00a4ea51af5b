/** Prefilters the panoramas that light models, and keeps them in the cache. */
import {
  DataTexture,
  EquirectangularReflectionMapping,
  FloatType,
  LinearFilter,
  PMREMGenerator,
  type RenderTarget,
  RGBAFormat,
  type Texture,
  type WebGLRenderer,
} from 'three';
import { problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { FileName } from '../../../../schema/show/show.ts';
import type { Panorama } from '../../../formats/panorama.ts';
import type { Lease, Resource } from '../../../scene/cache.ts';
import type { LoadContext } from '../../../scene/object-content.ts';
import { decodePanorama } from '../../../workers/decoder.ts';

/** A cube of six faces of 256 by 256 pixels, with eight bytes to a pixel and a third more for its mipmaps. */
const PREFILTERED_BYTES = 6 * 256 * 256 * 8 * (4 / 3);

/** A prefiltered panorama. It is made when it is first used, since a model seldom needs both kinds of lighting. */
export class Environment implements Resource {
  readonly bytes = PREFILTERED_BYTES;
  readonly #make: () => RenderTarget;
  #target: RenderTarget | null = null;

  constructor(renderer: WebGLRenderer, prefilter: (generator: PMREMGenerator) => RenderTarget) {
    this.#make = (): RenderTarget => {
      const generator = new PMREMGenerator(renderer);
      const target = prefilter(generator);
      generator.dispose();
      return target;
    };
  }

  get texture(): Texture {
    this.#target ??= this.#make();
    return this.#target.texture;
  }

  dispose(): void {
    this.#target?.dispose();
  }
}

export function environmentOf(renderer: WebGLRenderer, panorama: () => Panorama): Environment {
  return new Environment(renderer, (generator) => {
    const { values, width, height } = panorama();
    const texture = new DataTexture(values, width, height, RGBAFormat, FloatType, EquirectangularReflectionMapping);
    // Not every graphics card can filter full floats, so they are converted to half floats as they are uploaded.
    Object.assign(texture, {
      internalFormat: 'RGBA16F',
      minFilter: LinearFilter,
      magFilter: LinearFilter,
      needsUpdate: true,
    });
    const target = generator.fromEquirectangular(texture);
    texture.dispose();
    return target;
  });
}

/** Loads a model's `environment`. If that fails, it reports why and returns null, and the built-in light is used. */
export async function loadEnvironment(
  { name, at }: FileName,
  { files, cache, renderer, report }: LoadContext,
): Promise<Lease<Environment> | null> {
  try {
    const file = await files.find(name);
    const lease = await cache.lease(`environment ${file.url}`, async () => {
      const panorama = await decodePanorama(await files.read(file), file.path);
      return environmentOf(renderer, () => panorama);
    });
    files.onLoaded?.(file);
    return lease;
  } catch (error) {
    const advice = 'Name an .hdr or .exr panorama. The model has the built-in light instead.';
    report(problemOf(error, { code: 'environment-unreadable', message: `Cannot read ${name}`, advice }), at);
    return null;
  }
}
