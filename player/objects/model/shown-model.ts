import { Matrix4, type Object3D, Quaternion, type Ray, type Sphere, type Vector3 } from 'three';
import { partNamesOf } from '../../../schema/show/part-names.ts';
import type { Model, Placement, Show } from '../../../schema/show/show.ts';
import { HOME_VIEW, turnFor } from '../../camera/space.ts';
import type { Orbit } from '../../protocol/snapshot.ts';
import type { ContentFrame, Detail, ObjectContent, PostureFrame } from '../../scene/object-content.ts';
import { ChangingValues, changesOf, lastResultOf } from '../changes/changing-values.ts';
import { centeredInBox, type Values } from '../changes/values.ts';
import { type CopySet, instancingOf } from './graph/instancing.ts';
import type { LoadedModel, ModelInstance } from './graph/loaded-model.ts';
import { type ModelPlace, type ModelPose, ownValuesOf, poseOf } from './model-poser.ts';
import { type ModelHit, ModelProbe } from './model-probe.ts';
import { PartDisplay, type PartUses } from './part-display.ts';
import { ClipWindow } from './parts/clip-window.ts';
import { meantHit } from './parts/raycast.ts';
import { Shadow } from './parts/shadow.ts';
import { byNumber } from './placing.ts';
import type { Environment } from './studio/environments.ts';

/** What has been loaded for one model of a show. `release` hands it all back to the cache. */
export interface ModelSources extends ModelPlace {
  readonly loaded: LoadedModel;
  readonly copies: CopySet | null;
  readonly environment: Environment | null;
  release(): void;
}

/** How near a ray must pass to hit a model's lines and points, as a fraction of the model's radius. */
const POINT_TOLERANCE = 0.02;

/** Returns what the show does to a model's parts, or null if the model is always drawn in the same way. */
function partUsesOf(model: Model, show: Show): PartUses | null {
  const changed = changesOf(show, model.id).map(({ to }) => to);
  const uses = partNamesOf(show, model.id).filter(({ kind }) => kind !== 'label');
  const explodes = [model, ...changed].some(({ explode }) => explode);
  const isCut = model.region !== null || changed.some(({ region }) => region);
  const isRearranged = model.regionProperties || changed.some(({ parts, hide, region }) => parts || hide || region);
  const hasUses = uses.some(({ attribute }) => attribute !== 'parts' && attribute !== 'hide');
  if (!explodes && !isRearranged && !hasUses && !(isCut && model.cap)) return null;
  return {
    names: uses.flatMap(({ attribute, patterns }) => (attribute === 'focus' ? [] : [patterns])),
    explodes,
    isCut,
  };
}

function rotationOf(matrix: Readonly<Matrix4>): Quaternion {
  return new Quaternion().setFromRotationMatrix(new Matrix4().extractRotation(matrix)).normalize();
}

/** The content of a `<model>`. Labels, part buttons, dragging and the inspector use what it has beyond any other content. */
export class ShownModel implements ObjectContent {
  readonly root: Object3D;
  readonly rest: Matrix4;
  readonly sphere: Sphere;
  readonly anchor: Vector3;
  readonly position: Placement['position'];
  readonly onTop: boolean | undefined;
  readonly animated: boolean;
  readonly values: ChangingValues;
  readonly window: ClipWindow;
  /** This is the pose in which it was last drawn. */
  pose: ModelPose;
  readonly pick?: ObjectContent['pick'];
  readonly #model: Model;
  readonly #sources: ModelSources;
  readonly #instance: ModelInstance;
  readonly #shadow: Shadow | null;
  #display: PartDisplay | null = null;
  #probe: ModelProbe | null = null;
  #pixels: Detail['pixels'];
  #shadowTurn = new Quaternion();

  constructor(model: Model, show: Show, sources: ModelSources, { pixels }: Detail) {
    const { loaded, copies, slide } = sources;
    [this.#model, this.#sources, this.#pixels] = [model, sources, pixels];
    const uses = partUsesOf(model, show);
    this.#instance = loaded.instantiate(
      model,
      copies,
      uses
        ? (pieces, root) => {
            this.#probe = new ModelProbe(pieces, root, loaded.box(), copies, model.cap === true);
            this.#display = new PartDisplay(this.#probe.parts, root, this.#probe.box, uses);
            return this.#display.groups;
          }
        : undefined,
    );
    ({ root: this.root, animated: this.animated } = this.#instance);
    if (uses) this.pick = (ray): Vector3 | null => this.hitBy(ray)?.shownAt.applyMatrix4(this.root.matrixWorld) ?? null;
    this.values = new ChangingValues(
      show,
      model.id,
      ownValuesOf(model, sources),
      centeredInBox(slide.width / slide.height),
    );
    this.pose = this.poseAt(this.values.own);
    ({ rest: this.rest, sphere: this.sphere, anchor: this.anchor } = this.pose);
    [this.position, this.onTop] = [this.values.own.position, sources.place?.onTop];
    this.window = new ClipWindow(this.root);
    this.#shadow = model.shadow && !copies ? new Shadow(this.probe.parts, this.probe.box) : null;
    if (this.#shadow) this.root.add(this.#shadow.quad);
  }

  /** Measuring the parts visits every vertex, so it waits until something asks about them. */
  get probe(): ModelProbe {
    const { loaded, copies } = this.#sources;
    this.#probe ??= new ModelProbe(this.#instance.pieces(), this.root, loaded.box(), copies, false);
    this.#probe.animated = this.animated;
    return this.#probe;
  }

  /** Returns the pose for any values, without taking it. */
  poseAt(values: Values, orbit?: Orbit): ModelPose {
    const fitting = this.#display && this.probe.fittingAt(values.explode, values.focus);
    const pose = poseOf(this.#model, values, orbit, fitting, this.#sources);
    const { reach } = this.#instance;
    if (reach && !reach.isEmpty()) pose.extent?.union(this.#sources.copies?.sphereAround(reach) ?? reach);
    return pose;
  }

  readonly #takePose = lastResultOf((values: Values, orbit?: Orbit, pressed?: readonly string[]): ModelPose => {
    this.pose = this.poseAt(values, orbit);
    this.window.shape = this.pose.window;
    this.#display?.arrange(this.probe.arrangementAt(values), pressed);
    return this.pose;
  });

  postureAt({ changes, orbit, pressedParts, variables }: PostureFrame): ModelPose {
    return this.#takePose(this.values.at(changes, variables && { region: variables.region }), orbit, pressedParts);
  }

  /** Returns the part that a ray in eye space points at, as the model was last drawn. */
  hitBy(ray: Ray): ModelHit | null {
    if (!this.root.visible || this.window.marginOf(ray) < 0) return null;
    const own = ray.clone().applyMatrix4(this.root.matrixWorld.clone().invert());
    const options = { pointTolerance: POINT_TOLERANCE * this.pose.sphere.radius };
    return meantHit(this.probe.hitsAlong(own, this.probe.arrangementAt(this.pose.values), options));
  }

  /** Returns the placement by number that looks the same, whatever a layout, a box, a change or a drag has done. */
  byNumber(): Placement {
    const { loaded, copies, sphere, slide } = this.#sources;
    const { placement } = this.pose;
    if (placement.frame === 'model') return placement;
    return byNumber(placement, sphere, copies?.sphereAround(loaded.sphere) ?? loaded.sphere, slide);
  }

  update({ motionSeconds: seconds, tint, look, draft, view }: ContentFrame): void {
    const { slide, environment, copies, sphere } = this.#sources;
    // This is the turn of the floor on which the model stands. The light and the shadow stay with it as the model spins.
    const floor = rotationOf(view).multiply(turnFor(this.pose.seenFrom ?? [0, 0]));
    const isStudio = (this.#model.lighting === 'studio') !== (look.otherLighting === true);
    const studio = isStudio
      ? { environment: environment?.texture ?? null, toEye: floor.clone().multiply(rotationOf(HOME_VIEW).invert()) }
      : null;
    const focalPixels = (this.#pixels.height * slide.distance) / slide.height;
    this.#instance.update({ seconds, tint, look, draft, focalPixels, studio });
    if (tint[3] <= 0) return;
    const animationSeconds = this.animated ? seconds : null;
    this.#display?.finish((mesh) => instancingOf(this.root, null, copies, sphere).applyTo(mesh), animationSeconds);
    if (this.#shadow) {
      const upright = floor.invert().multiply(rotationOf(this.root.matrixWorld));
      // Rounding changes the turn slightly whenever the view moves, which is no reason to cast the shadow again.
      if (upright.angleTo(this.#shadowTurn) > 1e-5) this.#shadowTurn = upright;
      const { explode, region, parts, hide, highlight } = this.pose.values;
      this.#castShadow(this.#shadowTurn, animationSeconds, explode, region, parts, hide, highlight);
      this.#shadow.tint(tint);
    }
    this.window.apply();
  }

  /** The arguments after the first two are all the other things that the shadow depends on. */
  readonly #castShadow = lastResultOf(
    (upright: Quaternion, animationSeconds: number | null, ..._causes: unknown[]): void => {
      const { values } = this.pose;
      const caster = {
        arrangement: this.probe.arrangementAt(values),
        sphere: this.probe.sphereAt(values.explode),
        upright,
      };
      this.#shadow?.cast(caster, animationSeconds !== null);
    },
  );

  async refine({ pixels }: Detail): Promise<void> {
    this.#pixels = pixels;
  }

  dispose(): void {
    for (const each of [this.#display, this.#shadow, this.#instance]) each?.dispose();
    this.#sources.release();
  }
}
