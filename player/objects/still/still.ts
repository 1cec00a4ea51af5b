/** Loads still images into cached textures, at about the size at which they appear on screen. */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../schema/show/size.ts';
import { type AnimatedType, animatedTypeOf } from '../../formats/picture/animated/type.ts';
import { mpoViews } from '../../formats/picture/mpo.ts';
import { type FoundFile, isSvgName } from '../../protocol/files.ts';
import type { Lease } from '../../scene/cache.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { shrinkToFit, type UploadedTexture, uploadBitmap } from '../../scene/texture.ts';
import { decodePicture } from '../../workers/decoder.ts';
import type { Coverage, StillSource } from './still-source.ts';

export interface Still extends UploadedTexture {
  readonly natural: Size;
  readonly opaque: boolean;
  /** The media type, if the file may be an animation of which this is only the first frame. */
  readonly animatedType: AnimatedType | null;
  /** These say what was guessed or left out. */
  readonly notes?: readonly Problem[];
}

type OpenStill = StillSource & Pick<Still, 'animatedType' | 'notes'>;

/** A picture shown at more than this scale keeps its full size. Resampling would blur it and save little. */
const MAX_SHRINK_SCALE = 0.7;

export function sizeToDecode(natural: Size, coverage: Coverage, { renderer }: LoadContext): Size {
  const shown = coverage.scaleFor(natural);
  const wanted = shown > MAX_SHRINK_SCALE ? Math.max(1, shown) : shown;
  const scale = wanted * shrinkToFit({ width: natural.width * wanted, height: natural.height * wanted }, renderer);
  const pixels = (length: number): number => Math.max(1, Math.round(length * scale));
  return { width: pixels(natural.width), height: pixels(natural.height) };
}

/** Leases the picture's texture from the cache. `view` selects one of the pictures in an MPO file. */
export function leaseStill(file: FoundFile, coverage: Coverage, context: LoadContext, view = 0): Promise<Lease<Still>> {
  // The files that an SVG links may have changed while its own URL has not, so each loading of a show draws it afresh.
  const showId = isSvgName(file.path) ? context.id : '';
  return context.cache.lease(`still ${showId} ${coverage.key} ${view} ${file.url}`, async () => {
    const whole = await context.files.read(file);
    const bytes = (view > 0 && mpoViews(new Uint8Array(whole))[view]?.slice().buffer) || whole;
    const animatedType = animatedTypeOf(new Uint8Array(bytes));
    const { bitmap, width, height, opaque, notes } = await decodePicture(
      bytes,
      file.path,
      (natural) => sizeToDecode(natural, coverage, context),
      { links: { file, files: context.files } },
    );
    return { ...uploadBitmap(context.renderer, bitmap), natural: { width, height }, opaque, animatedType, notes };
  });
}

interface StillLoader {
  lease(coverage: Coverage): Promise<Lease<Still>>;
  /** True for vector art, which can be drawn sharply at more than its natural size. */
  readonly scalable: boolean;
}

export async function stillSourceOf(source: StillLoader, coverage: Coverage, context: LoadContext): Promise<OpenStill> {
  let lease = await source.lease(coverage);
  const { natural, opaque, animatedType, notes } = lease.value;
  return {
    natural,
    animatedType,
    notes,
    alpha: opaque ? 'opaque' : 'straight',
    get texture() {
      return lease.value.texture;
    },
    async refine(wanted) {
      const { width } = sizeToDecode(natural, wanted, context);
      const reachable = source.scalable ? width : Math.min(width, natural.width);
      const held = lease.value.size.width;
      if (held >= reachable && held <= 2 * reachable) return;
      const next = await source.lease(wanted);
      lease.release();
      lease = next;
    },
    dispose: () => lease.release(),
  };
}

export function openStill(file: FoundFile, coverage: Coverage, context: LoadContext, view = 0): Promise<OpenStill> {
  const lease = (wanted: Coverage): Promise<Lease<Still>> => leaseStill(file, wanted, context, view);
  return stillSourceOf({ lease, scalable: isSvgName(file.path) }, coverage, context);
}
