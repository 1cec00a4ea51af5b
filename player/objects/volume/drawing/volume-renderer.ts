import { type Matrix4, type Object3D, PerspectiveCamera, type WebGLRenderer } from 'three';
import type { ViewPass } from '../../../scene/object-content.ts';
import { isLiveInSoftware } from '../../../scene/texture.ts';
import { sphereAround } from '../geometry/region.ts';
import { DepthPasses, occludersOf } from './depth-passes.ts';
import { finished } from './finished.ts';
import { LookupTextures } from './lookup-textures.ts';
import { RayBudget } from './ray-budget.ts';
import { RayCaster } from './ray-caster.ts';
import { rayUniforms, stepLengthOf, type VolumeFrame } from './ray-uniforms.ts';
import { hasTrueDepth, RegionBox } from './region-box.ts';
import { Sharpening } from './sharpening.ts';
import { type Sighting, sightingOf } from './sighting.ts';
import { ViewPicture } from './view-picture.ts';
import type { VoxelTexture } from './voxel-texture.ts';

export interface DrawnFrame extends VolumeFrame {
  /** Two frames with the same key differ only in where the volume is. */
  readonly key: string;
  readonly draft: boolean;
  /** The matrices of these meshes are brought up to date by whoever draws the frame. */
  readonly hull: Object3D | null;
}

/** A driver may reset the card if one command takes seconds, so an exact picture is cast in pieces of this many rays. */
const RAYS_PER_COMMAND = 250_000;
/** A picture that is coarser than this also takes only every other sample. */
const THINNED_SCALE = 0.51;

/**
 * Draws one volume. It casts the rays of each view into a texture, which `box` then puts on the screen. That texture is
 * kept for as long as nothing in it changes, so a fade, or a movie beside the volume, casts no rays.
 */
export class VolumeRenderer {
  readonly box = new RegionBox();
  readonly tables: LookupTextures;
  readonly sharpening: Sharpening;
  readonly #renderer: WebGLRenderer;
  readonly #voxels: VoxelTexture;
  readonly #caster: RayCaster;
  readonly #depthPasses: DepthPasses;
  readonly #budget: RayBudget;
  readonly #pictures = new Map<number, ViewPicture>();
  readonly #camera = new PerspectiveCamera();
  #isTiming = false;

  constructor(voxels: VoxelTexture, renderer: WebGLRenderer) {
    [this.#voxels, this.#renderer] = [voxels, renderer];
    this.tables = new LookupTextures(voxels);
    this.#caster = new RayCaster(renderer);
    this.#depthPasses = new DepthPasses(renderer);
    this.#budget = new RayBudget(isLiveInSoftware(renderer));
    this.sharpening = new Sharpening(this.#pictures, this.#budget, renderer);
  }

  /** Makes `box` ready to be drawn in this view. */
  drawView(view: ViewPass, frame: DrawnFrame, boxToEye: Matrix4): void {
    const sighting = sightingOf(view, frame.regionToBox, boxToEye);
    const picture = sighting && this.#pictureOf(view, frame, boxToEye, sighting);
    if (picture && !frame.draft) this.#castExact(picture);
    const trueDepth = sighting?.isClose ? 'none' : 'near';
    this.box.show(picture?.texture ?? null, view.viewport, hasTrueDepth(frame.shading) ? trueDepth : 'far');
  }

  /** Returns the view's picture, which it begins anew if anything in it has changed. */
  #pictureOf(
    view: ViewPass,
    frame: DrawnFrame,
    boxToEye: Matrix4,
    { projection, boxToClip, area }: Sighting,
  ): ViewPicture {
    const { shading, regionToBox, hull } = frame;
    const sphere = sphereAround(regionToBox).applyMatrix4(boxToEye);
    const occluders = hasTrueDepth(shading) ? occludersOf(sphere, view.objects) : [];
    const size = { width: view.viewport.width, height: view.viewport.height };
    const versions = occluders.map(({ group, version }) => [group.id, version]);
    const key = JSON.stringify([frame.key, size, boxToClip.elements, versions]);
    const picture = this.#pictures.get(view.index) ?? new ViewPicture(this.#caster);
    this.#pictures.set(view.index, picture);
    if (picture.subject?.key === key) return picture;

    const { renderer, technique, transfer } = shading;
    const variant = {
      renderer,
      technique,
      isColored: this.#voxels.isColored,
      hasTransfer: transfer !== null,
      hasSceneDepth: occluders.length > 0,
      hasHull: hull !== null,
    };
    this.#camera.position.copy(view.position);
    this.#camera.projectionMatrix.copy(projection);
    this.#camera.layers.mask = view.layers.mask;
    const uniforms = {
      ...rayUniforms(frame, this.#voxels, boxToEye, boxToClip, view.position),
      ...this.tables.uniformsFor(shading),
      ...this.#depthPasses.draw(picture, size, this.#camera, occluders, hull),
      stepLength: stepLengthOf(frame, this.#voxels, false),
      thinning: 1,
    };
    picture.begin({ key, size, area, cast: { variant, uniforms } });
    if (frame.draft) this.#castDraft(picture, frame, area.width * area.height);
    return picture;
  }

  #castExact(picture: ViewPicture): void {
    while (!picture.isExact) {
      picture.castExact(RAYS_PER_COMMAND);
      this.#renderer.getContext().flush();
    }
  }

  #castDraft(picture: ViewPicture, frame: DrawnFrame, pixels: number): void {
    // A slice takes one sample for each pixel, which is never too slow.
    const scale = frame.shading.technique === 'slice' ? 1 : this.#budget.scaleFor(pixels);
    const stepLength = stepLengthOf(frame, this.#voxels, true);
    if (scale === 1 && stepLength === stepLengthOf(frame, this.#voxels, false)) this.#castExact(picture);
    else picture.castCoarse(scale, { stepLength, thinning: scale < THINNED_SCALE ? 2 : 1 });
    this.sharpening.restart();
    if (this.#isTiming || frame.shading.technique === 'slice') return;
    this.#isTiming = true;
    void finished(this.#renderer).then((milliseconds) => {
      this.#budget.note(pixels * scale * scale, milliseconds);
      this.#isTiming = false;
    });
  }

  /** Frees the pictures, because the volume is no longer drawn. */
  leave(): void {
    for (const picture of this.#pictures.values()) picture.dispose();
    this.#pictures.clear();
    this.sharpening.restart();
  }

  dispose(): void {
    this.leave();
    for (const each of [this.box, this.tables, this.#caster, this.#depthPasses]) each.dispose();
  }
}
