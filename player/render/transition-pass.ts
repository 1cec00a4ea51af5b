import { type FramebufferTexture, Vector2, Vector4, type WebGLRenderer } from 'three';
import type { Rectangle } from '../camera/framing.ts';
import { stereoMixOf } from '../camera/stereo-mixes.ts';
import type { Settings } from '../protocol/session.ts';
import type { Leaving, Moment } from '../timeline/moment.ts';
import { easeOf } from '../timeline/tracks/easing.ts';
import { FullScreenPass } from './full-screen-pass.ts';
import type { SceneRenderer } from './scene-renderer.ts';

// In the shader, a pose is a sideways shift, in widths of the area, and a scale about the area's centre.
const FRAGMENT_SHADER = `
precision highp float;
uniform sampler2D earlier, later;
uniform vec2 earlierPose, laterPose;
uniform vec4 area;
uniform float laterShare, laterFrom;
uniform bool interlaced;
out vec4 color;
vec3 posed(sampler2D picture, vec2 pose) {
  vec2 centre = area.xy + area.zw / 2.0;
  vec2 pixel = centre + (gl_FragCoord.xy - centre - vec2(pose.x * area.z, 0.0)) / pose.y;
  float edge = interlaced ? 1.5 : 0.5;
  pixel = clamp(pixel, area.xy + edge, area.xy + area.zw - edge);
  // Moved by an even number of rows and columns, a pixel stays with its eye.
  if (interlaced) pixel = gl_FragCoord.xy + 2.0 * trunc((pixel - gl_FragCoord.xy) / 2.0);
  return texture(picture, pixel / vec2(textureSize(picture, 0))).rgb;
}
void main() {
  float share = laterShare * step(laterFrom, (gl_FragCoord.x - area.x) / area.z);
  color = vec4(mix(posed(earlier, earlierPose), posed(later, laterPose), share), 1.0);
}`;

/** How many times larger the earlier step has grown by the end of a zoom. */
const ZOOM = 1.35;

/**
 * The stage uses this to draw a transition. It blends two finished pictures, each copied from the canvas, so a step
 * fades as a whole and keeps whatever was done for stereo.
 */
export class TransitionPass {
  readonly #pass: FullScreenPass;
  readonly #kept: Record<'from' | 'to', FramebufferTexture | null> = { from: null, to: null };
  readonly #uniforms = {
    earlier: { value: null as FramebufferTexture | null },
    later: { value: null as FramebufferTexture | null },
    earlierPose: { value: new Vector2() },
    laterPose: { value: new Vector2() },
    area: { value: new Vector4() },
    laterShare: { value: 0 },
    laterFrom: { value: 0 },
    interlaced: { value: false },
  };

  constructor(renderer: WebGLRenderer) {
    this.#pass = new FullScreenPass(renderer, FRAGMENT_SHADER, this.#uniforms);
  }

  /**
   * Draws the transition. It calls `paint` to draw each step on the canvas: the steps that are leaving, oldest first,
   * and then `moment` itself.
   */
  pass(moment: Moment, renderer: SceneRenderer, settings: Settings, paint: (moment: Moment) => void): void {
    const { leaving = [] } = moment;
    const areas = renderer.views(settings).map(({ viewport }) => viewport);
    if (leaving[0]) paint(leaving[0].moment);
    for (const [index, passing] of leaving.entries()) {
      this.#kept.from = this.#pass.copy(this.#kept.from, renderer.size);
      paint(leaving[index + 1]?.moment ?? moment);
      this.#kept.to = this.#pass.copy(this.#kept.to, renderer.size);
      // A wall always fades, because sliding or zooming within each screen would tear its picture apart.
      const style = renderer.viewports(settings).length > 0 ? 'fade' : passing.transition.style;
      this.#draw(
        { ...passing, transition: { ...passing.transition, style } },
        areas,
        stereoMixOf(renderer.stereo)?.kind === 'pixels',
      );
    }
  }

  /** Blends the two pictures in `areas`, the eyes' viewports. Going back plays the forward transition in reverse. */
  #draw({ transition, progress: share, backwards }: Leaving, areas: readonly Rectangle[], interlaced: boolean): void {
    const uniforms = this.#uniforms;
    const eased = easeOf(transition.ease)(share);
    const forwards = backwards ? 1 - eased : eased;
    const slides = transition.style === 'slide';
    const zoom = transition.style === 'zoom' ? ZOOM : 1;
    uniforms.earlier.value = this.#kept[backwards ? 'to' : 'from'];
    uniforms.later.value = this.#kept[backwards ? 'from' : 'to'];
    uniforms.earlierPose.value.set(slides ? -forwards : 0, zoom ** forwards);
    uniforms.laterPose.value.set(slides ? 1 - forwards : 0, zoom ** ((forwards - 1) / 2));
    uniforms.laterShare.value = slides ? 1 : Math.max(0, Math.min(1, forwards));
    uniforms.laterFrom.value = slides ? 1 - forwards : 0;
    uniforms.interlaced.value = interlaced;
    for (const { x, y, width, height } of areas) {
      uniforms.area.value.set(x, y, width, height);
      this.#pass.draw({ x, y, width, height });
    }
  }

  /** Frees the two copied pictures, each of which is as large as the window. */
  release(): void {
    for (const side of ['from', 'to'] as const) {
      this.#kept[side]?.dispose();
      this.#kept[side] = null;
    }
  }
}
