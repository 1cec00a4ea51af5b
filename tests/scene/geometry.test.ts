import { Sphere, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { frameSlide } from '../../player/camera/framing.ts';
import { homeView, panView, rotateView, trackballRotation, viewMatrix, zoomView } from '../../player/camera/view.ts';
import { depthSlices } from '../../player/render/depth-slices.ts';
import { poseAt } from '../../player/scene/path-pose.ts';
import { SLIDE } from '../support/scene.ts';

const rounded = (vector) => vector.toArray().map((value) => Math.round(value * 1e6) / 1e6 + 0);

describe('framing', () => {
  const area = { x: 0, y: 0, width: 1920, height: 1080 };
  const whole = { x: 285, y: 0, width: 1350, height: 1080 };

  it('centres the whole slide, draws in the margins, or stretches', () => {
    expect(frameSlide(area, SLIDE, 'whole')).toEqual({ slide: whole, viewport: whole });
    expect(frameSlide(area, SLIDE, 'extend')).toEqual({ slide: whole, viewport: area });
    expect(frameSlide(area, SLIDE, 'stretch')).toEqual({ slide: area, viewport: area });
  });

  it('leaves no margin for a rounding error', () => {
    const almost = { x: 0, y: 0, width: 1366, height: 768 };
    expect(frameSlide(almost, { ...SLIDE, width: (0.26 * 16) / 9 }, 'whole').viewport).toEqual(almost);
  });
});

describe('depth slices', () => {
  const at = (depth, radius) => new Sphere(new Vector3(0, 0, -depth), radius);

  it('are one for a slide, and none for what is behind the eye', () => {
    expect(depthSlices([at(0.5, 0.2), at(0.5, 1.8)])).toHaveLength(1);
    expect(depthSlices([at(-2, 1)])).toEqual([]);
  });

  it('reach from a caption to a planet without a gap', () => {
    const slices = depthSlices([at(0.5, 0.1), at(1e8, 6e6)]);
    expect(slices[0].far).toBeGreaterThan(1.06e8);
    expect(slices.at(-1).near).toBeLessThan(0.4);
    for (const [n, { near, far }] of slices.entries()) {
      expect(far / near).toBeLessThan(4100);
      expect(slices[n + 1]?.far ?? near).toBeGreaterThanOrEqual(near);
    }
  });
});

describe('the trackball', () => {
  const home = homeView(SLIDE);
  const seen = (view, point, now = 0) => rounded(new Vector3(...point).applyMatrix4(viewMatrix(view, now)));

  it('starts with the eye at the origin, looking along +Y', () => {
    expect(seen(home, [1, 2, 3])).toEqual([1, 3, -2]);
  });

  it("turns about the slide's centre, the near side following the pointer", () => {
    const view = rotateView(home, trackballRotation({ x: 0, y: 0 }, { x: 0.3, y: 0 }));
    expect(seen(view, [0, 0.5, 0])).toEqual([0, 0, -0.5]);
    expect(seen(view, [0, 0.4, 0])[0]).toBeGreaterThan(0);
  });

  it('pans the slide with the pointer, and zooms through the centre', () => {
    expect(seen(panView(home, SLIDE, { x: 1, y: -1 }), [0, 0.5, 0])).toEqual([0.1625, -0.13, -0.5]);
    expect(seen(zoomView(home, 0.5), [0, 0.5, 0])).toEqual([0, 0, -0.25]);
    expect(zoomView(home, 0.001).center[1]).toBeGreaterThan(0.5);
  });

  it('keeps a throw turning, as exactly after a month as at first', () => {
    const view = { ...home, thrown: { axis: [0, 0, 1], radiansPerSecond: Math.PI / 2, since: 0 } };
    expect(seen(view, [1, 0.5, 0], 1)).toEqual([0, 1, -0.5]);
    expect(seen(view, [1, 0.5, 0], 30 * 86_400 + 1)).toEqual([0, 1, -0.5]);
  });
});

describe('path poses', () => {
  const timing = { offsetSeconds: 0, multiplier: 1, loopMode: 'none' };
  const moved = (kind, track, seconds, point) =>
    rounded(new Vector3(...point).applyMatrix4(poseAt({ kind, track }, timing, seconds, (place) => place)));

  it('go all the way round in a .rotation_path', () => {
    const track = [
      [0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
      [4, 0, 0, 0, 0, 0, 0, 360, 0, 3],
    ];
    expect(moved('rotation_path', track, 2, [1, 0, 0])).toEqual([-2, 0, 0]);
  });

  it('turn the pivot twice', () => {
    const quarterTurn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
    expect(moved('pivot_path', [[0, 1, 0, 0, 0, 0, 5, ...quarterTurn, 1]], 0, [0, 0, 0])).toEqual([-1, 0, 5]);
  });
});
