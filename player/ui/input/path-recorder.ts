import { Quaternion, Vector3 } from 'three';
import { viewMatrix } from '../../camera/view.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';

export interface Recorder {
  start(): void;
  /** Saves the recording and resolves with the file's path, or with null if nothing was being recorded. */
  stop(): Promise<string | null>;
}

/** A longer gap between frames means that the view stood still, and is not recorded as a slow move. */
const REST_SECONDS = 0.25;
const FRAME_SECONDS = 1 / 60;
const KEYS_PER_MESSAGE = 4000;

/** Records the camera's position and rotation over time, in the form that a `camera_path` file holds. */
export function createRecorder(host: HostLink, player: Player): Recorder {
  let keys: number[][] | null = null;
  let beganAt = 0;
  player.listen({
    frameDrawn({ view, now: seconds }) {
      if (!keys) return;
      const [position, rotation] = [new Vector3(), new Quaternion()];
      viewMatrix(view, seconds).invert().decompose(position, rotation, new Vector3());
      const pose = [...position.toArray(), ...rotation.toArray()];
      const [lastSeconds = 0, ...last] = keys.at(-1) ?? [];
      if (pose.every((value, index) => value === last[index])) return;
      const at = keys.length > 0 ? seconds - beganAt : 0;
      if (at - lastSeconds > REST_SECONDS) keys.push([at - FRAME_SECONDS, ...last]);
      keys.push([at, ...pose]);
    },
  });
  return {
    start() {
      [keys, beganAt] = [[], now()];
      player.redraw();
    },
    async stop() {
      const recorded = keys;
      keys = null;
      if (!recorded?.length) return null;
      recorded.push([now() - beganAt, ...(recorded.at(-1) ?? []).slice(1)]);
      let path: string | null = null;
      for (let offset = 0; offset < recorded.length; offset += KEYS_PER_MESSAGE) {
        const last = offset + KEYS_PER_MESSAGE >= recorded.length;
        path = await host.ask('record', { offset, keys: recorded.slice(offset, offset + KEYS_PER_MESSAGE), last });
      }
      return path;
    },
  };
}
