import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  FramebufferTexture,
  GLSL3,
  Matrix3,
  Mesh,
  RawShaderMaterial,
  RGBFormat,
  Vector3,
  type WebGLRenderer,
} from 'three';
import type { ScreenPixel } from '../painter.ts';
import type { Size } from '../space.ts';
import type { Mix } from './mixes.ts';

const VERTEX_SHADER = `
in vec3 position;
void main() { gl_Position = vec4(position, 1.0); }`;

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
 * Makes one picture of two. Each eye is drawn on the canvas and copied from it, which smooths its edges exactly as in
 * mono and needs no second multisampled buffer.
 */
export class Mixer {
  readonly #renderer: WebGLRenderer;
  readonly #camera = new Camera();
  readonly #cover: Mesh<BufferGeometry, RawShaderMaterial>;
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
    this.#renderer = renderer;
    const corners = new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3);
    this.#cover = new Mesh(
      new BufferGeometry().setAttribute('position', corners),
      new RawShaderMaterial({
        glslVersion: GLSL3,
        vertexShader: VERTEX_SHADER,
        fragmentShader: FRAGMENT_SHADER,
        uniforms: this.#uniforms,
        depthTest: false,
        depthWrite: false,
      }),
    );
    this.#cover.frustumCulled = false;
  }

  /** Keeps what the canvas shows now, for one lens. */
  keep(lens: 'left' | 'right', { width, height }: Size): void {
    const slot = this.#uniforms[lens];
    if (slot.value?.image.width !== width || slot.value.image.height !== height) {
      slot.value?.dispose();
      // WebGL refuses to copy into a channel that the canvas lacks.
      slot.value = Object.assign(new FramebufferTexture(width, height), { format: RGBFormat, internalFormat: 'RGB8' });
    }
    this.#renderer.copyFramebufferToTexture(slot.value);
  }

  /** `corner` is the canvas's top left on the display, whose rows and columns the pattern must keep to. */
  draw(mix: Mix, { width, height }: Size, corner: ScreenPixel): void {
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
    this.#renderer.setViewport(0, 0, width, height);
    this.#renderer.setScissor(0, 0, width, height);
    this.#renderer.render(this.#cover, this.#camera);
  }

  dispose(): void {
    this.#uniforms.left.value?.dispose();
    this.#uniforms.right.value?.dispose();
    this.#cover.geometry.dispose();
    this.#cover.material.dispose();
  }
}
