/** These schemas check a snapshot, and `snapshot.ts` derives its types from them. Times are in seconds. */
import * as v from 'valibot';
import type { Quaternion, Vec3 } from '../../schema/show/show.ts';
import type { TimelineState } from '../timeline/state.ts';
import { finite, integer, recordOf, shortText, step } from './fields.ts';

const vec3: v.GenericSchema<Vec3> = v.strictTuple([finite, finite, finite]);
const quaternion: v.GenericSchema<Quaternion> = v.strictTuple([finite, finite, finite, finite]);
const clocks = recordOf(v.object({ appearedAt: finite, movingSince: finite }));
const waits = recordOf(v.object({ idleSince: finite, displayedAt: v.nullable(finite) }));

const changes = v.optional(
  v.object({
    settled: v.nullable(integer),
    clocks: v.array(
      v.object({
        layer: integer,
        glides: v.boolean(),
        since: finite,
        seconds: finite,
        rate: finite,
        earlierRate: finite,
      }),
    ),
  }),
);

const properties = v.optional(v.object({ since: vec3, held: recordOf(v.array(v.strictTuple([v.string(), finite]))) }));

const departure = v.object({
  step,
  clocks,
  changes,
  properties,
  waits,
  at: finite,
  transition: v.object({ style: v.picklist(['fade', 'slide', 'zoom']), seconds: finite, ease: shortText }),
  backwards: v.boolean(),
});

/** The timeline owns this type. The annotation makes the compiler name a required field that is not checked here. */
const timelineState: v.GenericSchema<TimelineState> = v.object({
  step,
  enteredAt: finite,
  clocks,
  changes,
  properties,
  waits,
  departures: v.array(departure),
  autoRunFrom: v.nullable(finite),
  pausedAt: v.nullable(finite),
  pausedSeconds: finite,
});

const view = v.object({
  /** The view turns about this point of the world. */
  center: vec3,
  /** This rotation takes the world's axes to the eye's. */
  turn: quaternion,
  /** The eye is this far from `center`. */
  distance: v.pipe(finite, v.gtValue(0)),
  /** A view that was let go in mid-drag keeps spinning about `axis`, which is in eye space. */
  thrown: v.nullable(v.object({ axis: vec3, radiansPerSecond: finite, since: finite })),
});

/** These are the degrees by which a model has been turned to the side and up, and the factor by which it is zoomed. */
const orbit = v.object({ azimuth: finite, elevation: finite, zoom: v.pipe(finite, v.gtValue(0)) });

/** This is what keys, controls and the dragger have done to one volume. What is absent stays as the show has it. */
const volumeAdjustment = v.partial(
  v.object({
    technique: v.picklist(['standard', 'light', 'isosurface', 'mip', 'slice']),
    /** The technique is this many further on in the cycle of techniques. */
    techniqueSteps: integer,
    alpha: finite,
    cutoff: finite,
    level: finite,
    sampleDensity: finite,
    sampleRatio: finite,
    exteriorTransparencyFactor: finite,
    preset: v.picklist(['bone', 'soft-tissue', 'lung', 'mri']),
    window: v.strictTuple([finite, finite]),
    region: v.strictTuple([finite, finite, finite, finite, finite, finite]),
    /** The region is turned by this about its centre. */
    regionTurn: quaternion,
  }),
);

const renderOptions = v.object({
  /** This vector points towards the light, in eye space: x right, y up, z towards the viewer. */
  light: vec3,
  polygons: v.picklist(['fill', 'lines', 'points']),
  lighting: v.boolean(),
  textures: v.boolean(),
  backFaces: v.boolean(),
  /** The size of points is multiplied by this. */
  pointScale: finite,
  /** Unless it is null, this replaces the reference value of a model's alpha tests. */
  alphaCutOff: v.nullable(finite),
  /** Unless it is null, this replaces the alpha of a model's materials. */
  opacity: v.nullable(finite),
  /** If this is true, models with classic lighting get studio lighting, and the others get classic. */
  otherLighting: v.optional(v.boolean()),
  /** Each volume of the step is here under its item's id. A step without volumes lacks this. */
  volumes: v.optional(recordOf(volumeAdjustment)),
});

export const SNAPSHOT = v.object({
  state: timelineState,
  /** Null stands for the home view. */
  view: v.nullable(view),
  glide: v.nullable(v.object({ from: view, since: finite })),
  /** Each model that has been dragged by itself is here under its item's id, with the orbit that it is gliding to. */
  orbits: v.optional(recordOf(v.object({ from: orbit, to: orbit, since: finite, seconds: finite }))),
  viewing: v.object({
    look: renderOptions,
    /** A transition still draws the previous step with the options that it had. */
    lookBefore: v.optional(renderOptions),
    pointer: v.object({ x: finite, y: finite }),
  }),
  black: v.boolean(),
});
