import { Group, type Matrix4, type Ray, type Sphere, type Vector3 } from 'three';
import type { Box, Color, Placement, Vec3, Volume } from '../../../schema/show/show.ts';
import type { Orbit, VolumeAdjustment } from '../../protocol/snapshot.ts';
import type {
  ContentFrame,
  Detail,
  LoadContext,
  ObjectContent,
  PostureFrame,
  ViewPass,
} from '../../scene/object-content.ts';
import { ChangingValues, lastResultOf } from '../changes/changing-values.ts';
import { centeredInBox, type Values } from '../changes/values.ts';
import { type ModelPlace, type ModelPose, ownPlacedValues, poseOf } from '../model/model-poser.ts';
import { ClipWindow } from '../model/parts/clip-window.ts';
import { byNumber } from '../model/placing.ts';
import type { DraggerShape } from './dragger-shape.ts';
import { type DrawnFrame, VolumeRenderer } from './drawing/volume-renderer.ts';
import type { VoxelTexture } from './drawing/voxel-texture.ts';
import { fractionsMatrix, regionMatrix, sphereAround } from './geometry/region.ts';
import type { Hull } from './hull.ts';
import { type Probed, probe } from './probe.ts';
import type { VolumeShading } from './shading/shading.ts';

/** What has been loaded for one volume of a show. `release` hands it all back to the cache. */
export interface VolumeSources extends Pick<ModelPlace, 'place' | 'freeArea'> {
  readonly voxels: VoxelTexture;
  readonly shading: VolumeShading;
  readonly hull: Hull | null;
  readonly dragger: DraggerShape | null;
  release(): void;
}

const WHOLE_BOX: Box = [0, 0, 0, 1, 1, 1];
const WHITE: Color = [1, 1, 1, 1];

/** The content of a `<volume>`. Its coordinates are those of its box, which run from 0 to the lengths of its sides. */
export class ShownVolume implements ObjectContent {
  readonly root = new Group();
  readonly rest: Matrix4;
  readonly sphere: Sphere;
  readonly anchor: Vector3;
  readonly position: Placement['position'];
  readonly onTop: boolean | undefined;
  readonly animated: boolean;
  readonly values: ChangingValues;
  readonly window = new ClipWindow(this.root);
  readonly sources: VolumeSources;
  /** This takes the box's coordinates to the fractions that a label's `at` gives. */
  readonly toFractions: Matrix4;
  /** These are the pose and the region in which it was last drawn. */
  pose: ModelPose;
  region: Box;
  /** This is null until it has been posed. */
  drawn: DrawnFrame | null = null;
  readonly #volume: Volume;
  readonly #where: ModelPlace;
  readonly #renderer: VolumeRenderer;
  readonly #ink: Color;
  #frame: ContentFrame | null = null;
  #pixels: Detail['pixels'];

  constructor(volume: Volume, sources: VolumeSources, { pixels }: Detail, { show, slide, renderer }: LoadContext) {
    const { voxels, shading, hull, dragger, place, freeArea } = sources;
    const scale = volume.placement.scale.map(Math.abs) as unknown as Vec3;
    this.#volume = { ...volume, placement: { ...volume.placement, scale } };
    [this.sources, this.#pixels, this.#ink] = [sources, pixels, show.theme?.colors.text ?? WHITE];
    this.toFractions = fractionsMatrix(voxels.box, volume.placement.scale);
    this.region = volume.region ?? WHOLE_BOX;
    const sphere = sphereAround(regionMatrix(volume.regionProperties ? WHOLE_BOX : this.region, voxels.box.sides));
    this.#where = { slide, sphere, boxSphere: sphere, place, freeArea };
    const own = { ...ownPlacedValues(this.#volume.placement, this.#where), ...shading.own, region: this.region };
    this.values = new ChangingValues(show, volume.id, own, centeredInBox(slide.width / slide.height));
    this.pose = this.poseAt(own);
    ({ rest: this.rest, sphere: this.sphere, anchor: this.anchor } = this.pose);
    [this.position, this.onTop, this.animated] = [own.position, place?.onTop, hull?.animated ?? false];
    this.#renderer = new VolumeRenderer(voxels, renderer);
    this.root.add(this.#renderer.box, ...(dragger ? [dragger] : []));
  }

  /** Returns the pose for any values, without taking it. */
  poseAt(values: Values, orbit?: Orbit, { region = values.region, regionTurn }: VolumeAdjustment = {}): ModelPose {
    const pose = poseOf(this.#volume, values, orbit, null, this.#where);
    const shown = sphereAround(regionMatrix(region, this.sources.voxels.box.sides, regionTurn));
    return { ...pose, extent: shown.union(pose.sphere) };
  }

  /** The last argument holds the values of the volume's properties, since the pose must be a new one when they change. */
  readonly #takePose = lastResultOf(
    (values: Values, orbit?: Orbit, adjusted?: VolumeAdjustment, _numbers?: string): ModelPose => {
      this.pose = this.poseAt(values, orbit, adjusted);
      this.window.shape = this.pose.window;
      return this.pose;
    },
  );

  postureAt({ changes, orbit, variables, adjustment }: PostureFrame): ModelPose {
    const variable = variables && {
      ...this.sources.shading.variableValues(variables.numbers),
      region: variables.region,
    };
    return this.#takePose(
      this.values.at(changes, variable),
      orbit,
      adjustment,
      variables && `${[...variables.numbers]}`,
    );
  }

  update(frame: ContentFrame): void {
    const { look, variables, tint, draft = false, motionSeconds } = frame;
    const { voxels, hull } = this.sources;
    const adjusted = look.volumes?.[this.#volume.id] ?? {};
    const shading = this.sources.shading.at(this.pose.values, variables?.numbers, adjusted);
    this.region = adjusted.region ?? this.pose.values.region;
    const regionToBox = regionMatrix(this.region, voxels.box.sides, adjusted.regionTurn);
    const { transfer, ...numbers } = shading;
    const key = JSON.stringify([
      numbers,
      transfer?.scale,
      regionToBox.elements,
      look.light,
      this.animated && motionSeconds,
    ]);
    const boxToTexture = voxels.box.toTexture.clone().multiply(this.toFractions);
    this.drawn = {
      key,
      draft,
      shading,
      regionToBox,
      boxToTexture,
      light: look.light,
      ink: this.#ink,
      hull: hull?.group ?? null,
    };
    this.#frame = frame;
    this.#renderer.box.matrix.copy(regionToBox);
    this.#renderer.box.shade(shading, tint);
    this.sources.dragger?.pose(regionToBox, this.#ink, tint[3], this.#pixels.height);
    this.root.updateMatrixWorld(true);
    this.window.apply();
  }

  beforeView(view: ViewPass): void {
    if (!this.drawn || !this.#frame) return;
    this.sources.hull?.pose(this.#frame, this.sources.voxels.box, this.root.matrixWorld);
    this.#renderer.drawView(view, this.drawn, this.root.matrixWorld);
  }

  get sharpening(): Promise<void> | null {
    return this.#renderer.sharpening.pending;
  }

  /** Follows a ray in the box's coordinates, for at most `reach`, through the volume as it was last drawn. */
  probe(ray: Ray, reach = Infinity): Probed | null {
    const transfer = this.drawn?.shading.transfer;
    const colors = transfer ? this.#renderer.tables.colorsOf(transfer.rows) : null;
    return this.drawn && probe(ray, reach, this.drawn, this.sources.voxels.coarse, colors);
  }

  pick(ray: Ray): Vector3 | null {
    if (this.window.marginOf(ray) < 0) return null;
    const probed = this.probe(ray.clone().applyMatrix4(this.root.matrixWorld.clone().invert()));
    return probed && (probed.seen ?? probed.entry).applyMatrix4(this.root.matrixWorld);
  }

  /** Returns the placement by number that looks the same, whatever a layout, a box, a change or a drag has done. */
  byNumber(): Placement {
    const { placement } = this.pose;
    return placement.frame === 'model' ? placement : byNumber(placement, this.sphere, this.sphere, this.#where.slide);
  }

  async refine({ pixels }: Detail): Promise<void> {
    this.#pixels = pixels;
  }

  leave(): void {
    this.#renderer.leave();
  }

  dispose(): void {
    for (const each of [this.#renderer, this.sources.dragger, this.sources.hull]) each?.dispose();
    this.sources.release();
  }
}
