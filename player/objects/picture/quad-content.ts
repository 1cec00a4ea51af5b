import { type Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { PictureSource, Placement } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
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
  region: Region;
  coverage(detail: Detail): Coverage;
}

/** A picture or a graph has this, so that a change can fit it into another place and a label can find a point of it. */
export interface FramedContent extends ObjectContent {
  readonly framing: {
    readonly natural: Size;
    /** The part that the object's own tag asks for, before any cropping to its place. */
    readonly region: Region;
    /** Returns the part that is showing. A graph lacks this and `showRegion`, as it is always whole. */
    shownRegion?(): Region;
    showRegion?(region: Region): void;
    restOf(placement: Placement, region: Region): Matrix4;
  };
}

/** Builds the content with one quad for each eye's image. Its local coordinates are those of the unit square. */
export function contentOf(faces: readonly Face[], rest: Matrix4, anchor: Vector3, silent?: boolean): ObjectContent {
  const quads = faces.map((face, eye) => {
    const quad = new Quad();
    if (faces.length > 1) quad.layers.set(eye === 0 ? EYE_LAYER.left : EYE_LAYER.right);
    return { face, quad };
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
      for (const { quad, face } of quads) {
        const { pixels, source, region } = face;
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
