import { type FramebufferTexture, Matrix3, Vector3, type WebGLRenderer } from 'three';
import type { Size } from '../../schema/show/size.ts';
import type { ScreenPixel } from '../camera/eye-views.ts';
import type { StereoMix } from '../camera/stereo-mixes.ts';
import { FullScreenPass } from './full-screen-pass.ts';

const FRAGMENT_SHADER = `
precision highp float;
precision highp int;
uniform sampler2D left, right;
uniform mat3 fromLeft, fromRight;
uniform bool byPixel, inLinearLight;
uniform ivec3 pattern;
out vec4 color;
vec3 toLight(vec3 c) { return mix(pow((c + 0.055) / 1.055, vec3(2.4)), c / 12.92, step(c, vec3(0.04045))); }
vec3 toDisplay(vec3 c) { return mix(1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, c * 12.92, step(c, vec3(0.0031308))); }
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 l = texelFetch(left, pixel, 0).rgb, r = texelFetch(right, pixel, 0).rgb;
  if (byPixel) color.rgb = ((pixel.x * pattern.x + pixel.y * pattern.y + pattern.z) & 1) == 0 ? l : r;
  else if (inLinearLight) color.rgb = toDisplay(clamp(fromLeft * toLight(l) + fromRight * toLight(r), 0.0, 1.0));
  else color.rgb = fromLeft * l + fromRight * r;
  color.a = 1.0;
}`;

/**
 * Mixes the two eyes' pictures into one, for anaglyphs and interlacing. Each eye is drawn on the canvas and copied from
 * it, which antialiases it exactly as in mono and needs no second multisampled buffer.
 */
export class StereoMixPass {
  readonly #pass: FullScreenPass;
  readonly #uniforms = {
    left: { value: null as FramebufferTexture | null },
    right: { value: null as FramebufferTexture | null },
    fromLeft: { value: new Matrix3() },
    fromRight: { value: new Matrix3() },
    byPixel: { value: false },
    inLinearLight: { value: false },
    pattern: { value: new Vector3() },
  };

  constructor(renderer: WebGLRenderer) {
    this.#pass = new FullScreenPass(renderer, FRAGMENT_SHADER, this.#uniforms);
  }

  /** Copies what the canvas shows now, as one lens's picture. */
  keep(lens: 'left' | 'right', size: Size): void {
    this.#uniforms[lens].value = this.#pass.copy(this.#uniforms[lens].value, size);
  }

  /**
   * Draws the mix. `corner` is the canvas's top left on the display, because an interlace must match the display's rows
   * and columns.
   */
  draw(mix: StereoMix, { width, height }: Size, corner: ScreenPixel): void {
    const uniforms = this.#uniforms;
    uniforms.byPixel.value = mix.kind === 'pixels';
    if (mix.kind === 'pixels') {
      const bottomRow = corner.row + height - 1;
      const shift = corner.column * mix.columns + bottomRow * mix.rows + mix.shift;
      uniforms.pattern.value.set(mix.columns, mix.rows, shift & 1);
    } else {
      uniforms.fromLeft.value.set(...mix.left);
      uniforms.fromRight.value.set(...mix.right);
      uniforms.inLinearLight.value = mix.inLinearLight;
    }
    this.#pass.draw({ x: 0, y: 0, width, height });
  }

  dispose(): void {
    this.#uniforms.left.value?.dispose();
    this.#uniforms.right.value?.dispose();
    this.#pass.dispose();
  }
}
