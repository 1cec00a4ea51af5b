import type { Matrix4 } from 'three';
import { sampleTransform, sampleWeight } from '../../../common/sample-animation.ts';
import type { Channel } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { FbxObject } from '../document/document.ts';
import { type Pose, poseAt, timesOf } from './pose.ts';
import type { Take } from './takes.ts';

/** These are the properties that a value depends on. */
export type Inputs = readonly (readonly [object: FbxObject, property: string])[];

/** A constant channel that is this close to the value at rest is left out. Curves have only 32-bit floats. */
const TOLERANCE = 1e-5;
/** A take that holds one pose lasts this long. */
const STILL_SECONDS = 1;

const isClose = (one: number, other: number): boolean =>
  Math.abs(one - other) <= TOLERANCE * Math.max(1, Math.abs(one));

/** Samples a model's transforms and morph weights in each of the file's takes, and makes a clip of each take. */
export class Animator {
  readonly #channels: Map<Take, Channel[]>;
  readonly #builder: ModelBuilder;

  constructor(takes: readonly Take[], builder: ModelBuilder) {
    this.#channels = new Map(takes.map((take) => [take, []]));
    this.#builder = builder;
  }

  /** Returns whether any take sets one of these properties. */
  sets(inputs: Inputs): boolean {
    return [...this.#channels.keys()].some(({ tracks }) =>
      inputs.some(([object, name]) => tracks.get(object)?.has(name)),
    );
  }

  /** Returns whether one of these properties changes in the course of any take. */
  varies(inputs: Inputs): boolean {
    return [...this.#channels.keys()].some((take) => timesOf(take, inputs).length > 1);
  }

  /** Animates the transform node with this `id`, which has the matrix `rest`. Returns whether any take moves it. */
  addTransform(id: number, inputs: Inputs, rest: Matrix4, matrixOf: (pose: Pose) => Matrix4): boolean {
    const isAtRest = (pose: Pose): boolean =>
      matrixOf(pose).elements.every((value, at) => isClose(value, rest.elements[at] as number));
    return this.#add(inputs, isAtRest, (take, times) =>
      sampleTransform(id, times, (seconds) => matrixOf(poseAt(take, seconds)), this.#builder),
    );
  }

  /** Animates the morph target with this `id`, as `addTransform` does a node. */
  addWeight(id: number, inputs: Inputs, rest: number, weightOf: (pose: Pose) => number): boolean {
    return this.#add(
      inputs,
      (pose) => isClose(weightOf(pose), rest),
      (take, times) => sampleWeight(id, times, (seconds) => weightOf(poseAt(take, seconds)), this.#builder),
    );
  }

  #add(inputs: Inputs, isAtRest: (pose: Pose) => boolean, sample: (take: Take, times: number[]) => Channel): boolean {
    let added = false;
    for (const [take, channels] of this.#channels) {
      const times = timesOf(take, inputs);
      if (times.length <= 1 && isAtRest(poseAt(take, 0))) continue;
      channels.push(sample(take, times.length > 0 ? times : [0]));
      added = true;
    }
    return added;
  }

  /** Adds the clips to the model. A take that changes nothing, as many programs write by default, makes no clip. */
  finish(): void {
    for (const [{ name, start, stop, tracks }, channels] of this.#channels) {
      if (channels.length > 0) this.#builder.addClip({ name, seconds: stop - start || STILL_SECONDS, channels });
      for (const [{ kind, record }, properties] of tracks) {
        const varies = [...properties.values()].flat().some(({ times }) => times.length > 0);
        if (varies && /Material|Texture/.test(kind)) {
          this.#builder.warnUnsupported(record.at, 'Animations of materials and textures are not played.');
        }
      }
    }
  }
}
