import type { FoundFile } from '../../contract.ts';
import type { Workshop } from '../body.ts';
import type { Lease } from '../cache.ts';
import { decodePicture } from '../decoder.ts';
import type { Size } from '../space.ts';
import { shrinkToFit, type UploadedTexture, uploadBitmap } from '../texture.ts';
import type { Coverage, Feed } from './feed.ts';

export interface Still extends UploadedTexture {
  readonly natural: Size;
  readonly opaque: boolean;
}

/** Resampling a picture that is only a little too large would blur it for no gain. */
const WORTH_SHRINKING = 0.7;

export function sizeToDecode(natural: Size, coverage: Coverage, { renderer }: Workshop): Size {
  const shown = coverage.scaleFor(natural);
  const wanted = shown > WORTH_SHRINKING ? Math.max(1, shown) : shown;
  const scale = wanted * shrinkToFit({ width: natural.width * wanted, height: natural.height * wanted }, renderer);
  const pixels = (length: number): number => Math.max(1, Math.round(length * scale));
  return { width: pixels(natural.width), height: pixels(natural.height) };
}

export function leaseStill(file: FoundFile, coverage: Coverage, workshop: Workshop): Promise<Lease<Still>> {
  return workshop.cache.lease(`still ${coverage.key} ${file.url}`, async () => {
    const bytes = await workshop.files.read(file);
    const { bitmap, width, height, opaque } = await decodePicture(bytes, file.path, (natural) =>
      sizeToDecode(natural, coverage, workshop),
    );
    return { ...uploadBitmap(workshop.renderer, bitmap), natural: { width, height }, opaque };
  });
}

export async function openStill(file: FoundFile, coverage: Coverage, workshop: Workshop): Promise<Feed> {
  let lease = await leaseStill(file, coverage, workshop);
  const { natural, opaque } = lease.value;
  const scalable = /\.svgz?$/i.test(file.path);
  return {
    natural,
    alpha: opaque ? 'opaque' : 'straight',
    get texture() {
      return lease.value.texture;
    },
    async refine(wanted) {
      const { width } = sizeToDecode(natural, wanted, workshop);
      const reachable = scalable ? width : Math.min(width, natural.width);
      const held = lease.value.size.width;
      if (held >= reachable && held <= 2 * reachable) return;
      const next = await leaseStill(file, wanted, workshop);
      lease.release();
      lease = next;
    },
    dispose: () => lease.release(),
  };
}
