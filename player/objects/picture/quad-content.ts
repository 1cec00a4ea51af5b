import { type Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { PictureSource } from '../../../schema/show/show.ts';
import { EYE_LAYER } from '../../camera/eyes.ts';
import type { Detail, ObjectContent } from '../../scene/object-content.ts';
import { Quad, type Region } from '../../scene/quad.ts';
import type { Coverage, StillSource } from '../still/still-source.ts';
import type { FrameSource } from '../video/frame-source.ts';
import { playbackOf } from '../video/playback.ts';

/** The image that one eye sees, or that both see if the picture is mono. Two of these may share their pixels. */
export interface Face {
  readonly pixels: StillSource | FrameSource;
  /** This is null for a slide's background. */
  readonly source: PictureSource | null;
  readonly region: Region;
  coverage(detail: Detail): Coverage;
}

/** Builds the content with one quad for each eye's image. Its local coordinates are those of the unit square. */
export function contentOf(faces: readonly Face[], rest: Matrix4, anchor: Vector3, silent?: boolean): ObjectContent {
  const quads = faces.map((face, eye) => {
    const quad = new Quad();
    if (faces.length > 1) quad.layers.set(eye === 0 ? EYE_LAYER.left : EYE_LAYER.right);
    return { ...face, quad };
  });
  const distinct = faces.filter(({ pixels }, eye) => eye === 0 || pixels !== faces[0]?.pixels);
  const frameSources = distinct.flatMap(({ pixels, source }) =>
    'follow' in pixels && source ? { frameSource: pixels, source } : [],
  );
  const playback = frameSources.length > 0 ? playbackOf(frameSources, silent) : undefined;
  return {
    root: new Object3D().add(...quads.map(({ quad }) => quad)),
    rest,
    sphere: new Sphere(new Vector3(0.5, 0, 0.5), Math.SQRT1_2),
    anchor,
    animated: false,
    quads: quads.map(({ quad }) => quad),
    playback,
    textures: () => distinct.flatMap(({ pixels }) => ('follow' in pixels ? [] : pixels.texture)),
    update(frame) {
      for (const { quad, pixels, source, region } of quads) {
        const shown = 'follow' in pixels ? playback?.frameOf(pixels) : pixels;
        quad.visible = shown !== undefined;
        if (shown) quad.show(shown.texture, shown.alpha, region, source?.blending ?? false);
        quad.update(frame);
      }
    },
    async refine(detail) {
      await Promise.all(distinct.map(({ pixels, coverage }) => pixels.refine(coverage(detail))));
    },
    dispose() {
      for (const { pixels } of distinct) pixels.dispose();
      for (const { quad } of quads) quad.release();
    },
  };
}
