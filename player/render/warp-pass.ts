/** Applies keystone correction and edge blending to the finished picture, to fit it to projectors. */
import { type FramebufferTexture, Matrix3, Vector4, type WebGLRenderer } from 'three';
import type { Size } from '../../schema/show/size.ts';
import { pixelsOf } from '../camera/room-views.ts';
import { SQUARE, type Viewport } from '../protocol/displays.ts';
import { FullScreenPass } from './full-screen-pass.ts';

// Where two projectors overlap, their ramps run in opposite directions and add up to 1 in linear light.
const FRAGMENT_SHADER = `precision highp float;
uniform sampler2D picture;
uniform vec4 area, ramps;
uniform mat3 toSquare;
uniform float gamma;
out vec4 color;
void main() {
  vec3 mapped = toSquare * vec3((gl_FragCoord.xy - area.xy) / area.zw, 1.0);
  vec2 st = mapped.xy / mapped.z;
  vec4 shares = smoothstep(vec4(0.0), max(ramps, 1e-6), vec4(st, 1.0 - st));
  vec2 pixel = area.xy + clamp(st * area.zw, vec2(0.5), area.zw - 0.5);
  float light = shares.x * shares.y * shares.z * shares.w;
  color = vec4(light > 0.0 ? texture(picture, pixel / vec2(textureSize(picture, 0))).rgb * pow(light, 1.0 / gamma) : vec3(0.0), 1.0);
}`;

/** Returns the projective map from the unit square to four corners. */
function squareTo([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Viewport['keystone']): Matrix3 {
  const [sumX, sumY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const [g, h] = [(sumX * (y3 - y2) - (x3 - x2) * sumY) / area, ((x1 - x2) * sumY - sumX * (y1 - y2)) / area];
  return new Matrix3(x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1);
}

export function isWarped({ keystone, blend: { left, right, bottom, top } }: Viewport): boolean {
  return left + right + bottom + top > 0 || String(keystone) !== String(SQUARE);
}

/** The scene renderer runs this last, on each viewport that has a keystone or a blend. */
export class WarpPass {
  readonly #pass: FullScreenPass;
  readonly #uniforms = {
    picture: { value: null as FramebufferTexture | null },
    area: { value: new Vector4() },
    ramps: { value: new Vector4() },
    toSquare: { value: new Matrix3() },
    gamma: { value: 1 },
  };

  constructor(renderer: WebGLRenderer) {
    this.#pass = new FullScreenPass(renderer, FRAGMENT_SHADER, this.#uniforms);
  }

  pass(viewports: readonly Viewport[], canvas: Size): void {
    const { picture, area, ramps, toSquare, gamma } = this.#uniforms;
    picture.value = this.#pass.copy(picture.value, canvas);
    for (const viewport of viewports) {
      const [pixels, { blend }] = [pixelsOf(viewport, canvas), viewport];
      area.value.set(pixels.x, pixels.y, pixels.width, pixels.height);
      ramps.value.set(blend.left, blend.bottom, blend.right, blend.top);
      toSquare.value = squareTo(viewport.keystone).invert();
      gamma.value = blend.gamma;
      this.#pass.draw(pixels);
    }
  }
}
