import { CHANGEABLE, FITTED, IN_BOX, MOTION, PLACE, SHAPE } from './attributes.ts';
import { get, type Values } from './checked-tag.ts';
import { composeTurns } from './rotations.ts';
import type { ObjectPath, Placement, Vec3 } from './types.ts';

/** An object's default position. As in Present3D, it is the default in the model frame too. */
export const SLIDE_CENTER: Vec3 = [0.5, 0.5, 0];

const NAMED_POSITIONS: Record<Placement['frame'], Record<'center' | 'eye', Vec3>> = {
  slide: { center: SLIDE_CENTER, eye: [0, 0, 1] },
  model: { center: [0, 1, 0], eye: [0, 0, 0] },
};

export function positionIn(frame: Placement['frame'], position: Vec3 | 'center' | 'eye'): Vec3 {
  return typeof position === 'string' ? NAMED_POSITIONS[frame][position] : position;
}

/** Reads an object's position, size, motion and fade. On a slide that `laysOut`, an object needs no place of its own. */
export function placementOf(values: Values, defaultPosition: Vec3, laysOut = false): Placement {
  const [box, fit] = [get(values, IN_BOX.box), get(values, FITTED.fit)];
  const frame = box ? 'slide' : get(values, PLACE.coordinate_frame);
  const boxCenter = box && ([(box[0] + box[2]) / 2, (box[1] + box[3]) / 2, 0] as const);
  const position = boxCenter ?? get(values, PLACE.position) ?? defaultPosition;
  const isFree = !box && frame === 'slide' && !values.has(PLACE.position) && !values.has(MOTION.camera_path);
  const scale = get(values, SHAPE.scale);
  const material = get(values, MOTION.animation_material);
  const opacity = get(values, CHANGEABLE.opacity);
  return {
    frame,
    position: positionIn(frame, position),
    scale: [
      get(values, SHAPE.scale_x) ?? get(values, SHAPE.width) ?? scale,
      get(values, SHAPE.scale_y) ?? get(values, SHAPE.height) ?? scale,
      get(values, SHAPE.scale_z) ?? scale,
    ],
    rotate: composeTurns(
      get(values, SHAPE.rotate),
      get(values, SHAPE.rotate1),
      get(values, SHAPE.rotate2),
      get(values, SHAPE.rotate3),
    ),
    spin: composeTurns(
      get(values, MOTION.rotation),
      get(values, MOTION.rotation1),
      get(values, MOTION.rotation2),
      get(values, MOTION.rotation3),
    ),
    hud: get(values, PLACE.hud),
    billboard: get(values, PLACE.billboard),
    path: pathOf(values),
    fade: material ? [] : get(values, MOTION.fade),
    material,
    materialTiming: {
      offsetSeconds: get(values, MOTION.animation_material_time_offset),
      multiplier: get(values, MOTION.animation_material_time_multiplier),
      loopMode: get(values, MOTION.animation_material_loop_mode),
    },
    ease: get(values, MOTION.ease),
    ...(box && { box }),
    ...(laysOut && isFree && { laidOut: true }),
    ...(fit && { fit }),
    ...(opacity !== null && { opacity }),
  };
}

function pathOf(values: Values): ObjectPath | null {
  const cameraFile = get(values, MOTION.camera_path);
  const file = cameraFile ?? get(values, MOTION.path);
  if (!file) return null;
  return {
    file,
    camera: cameraFile !== null,
    wheel: get(values, MOTION.animation_name) === 'wheel',
    timing: {
      offsetSeconds: get(values, MOTION.path_time_offset),
      multiplier: get(values, MOTION.path_time_multiplier),
      loopMode: get(values, MOTION.path_loop_mode),
    },
    loopsIfStill: get(values, MOTION.looping) && !values.has(MOTION.path_loop_mode),
  };
}
