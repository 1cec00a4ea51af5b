/**
 * Writes closed animation paths, for `path_loop_mode="LOOP"`. Those in slide coordinates are offsets from the object's
 * position, and assume a 16:9 show.
 */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { onCircle, TURN } from './mesh.ts';
import { row } from './osg.ts';
import type { Files } from './paint.ts';

type Pose = readonly [place: Vector3, turn?: Quaternion];

function path(seconds: number, keys: number, poseAt: (turns: number) => Pose): string {
  const lines = Array.from({ length: keys + 1 }, (_, key) => {
    const [position, rotation = new Quaternion()] = poseAt(key / keys);
    return `${row([(seconds * key) / keys])}  ${row(position.toArray(), 4)}  ${row(rotation.toArray(), 5)}\n`;
  });
  return lines.join('');
}

/** Flies once around the island, swooping in over the coast and out again. */
function flight(turns: number): Pose {
  const swoop = Math.cos(2 * turns * TURN);
  const eye = onCircle(turns - 0.3, 9.6 + 2.6 * swoop, 2.9 + 0.9 * swoop);
  const ahead = onCircle(turns - 0.1, 1.4 - 1.2 * swoop, 0.9);
  return [eye, new Quaternion().setFromRotationMatrix(new Matrix4().lookAt(eye, ahead, new Vector3(0, 0, 1)))];
}

export function paths(): Files {
  return {
    'paths/flight.path': path(48, 240, flight),
    'paths/eight.path': path(5, 80, (turns) => [
      new Vector3(0.075 * Math.sin(turns * TURN), 0.07 * Math.sin(2 * turns * TURN), 0),
    ]),
  };
}
