/** Stand-ins that let the object store and the stage run without a browser. */
import { Matrix4, Object3D, Sphere, Vector3 } from 'three';
import { vi } from 'vitest';

export const SLIDE = { width: 0.325, height: 0.26, distance: 0.5 };
export const PIXELS = { width: 500, height: 400 };

/** Returns content that draws nothing, as a ball of radius 0.1 in the middle of the slide. */
export function fakeContent(parts = {}) {
  return {
    root: new Object3D(),
    rest: new Matrix4().makeTranslation(0, SLIDE.distance, 0),
    sphere: new Sphere(new Vector3(), 0.1),
    anchor: new Vector3(0, SLIDE.distance, 0),
    animated: false,
    update: vi.fn(),
    dispose: vi.fn(),
    ...parts,
  };
}

export function fakePlayback(parts = {}) {
  return { follow: vi.fn(() => false), lengthSeconds: 1, settled: true, pending: null, leave: vi.fn(), ...parts };
}

/** Returns a promise together with the functions that settle it. */
export function deferred() {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
}
