/** The textured rectangle with which every text, picture and movie is drawn. */

import {
  BufferAttribute,
  BufferGeometry,
  type Camera,
  DoubleSide,
  GLSL3,
  Matrix3,
  Matrix4,
  Mesh,
  RawShaderMaterial,
  type Texture,
  Vector3,
  Vector4,
  type WebGLRenderer,
} from 'three';
import type { Color } from '../../schema/show/show.ts';
import { type HeldPixels, heldPixels } from './texture.ts';

export type AlphaKind = 'opaque' | 'straight' | 'premultiplied';

/** A part of a texture, in fractions of its size from its lower left corner. */
export type Region = readonly [x0: number, y0: number, x1: number, y1: number];
export const WHOLE: Region = [0, 0, 1, 1];

/** What a quad shows, in the form that the 2D path needs to draw it without WebGL. */
export interface QuadImage extends HeldPixels {
  readonly region: Region;
  readonly brightness: number;
  readonly opacity: number;
}

/** How much nearer each rank brings a quad. It is a few steps of a 24-bit depth buffer. */
const DEPTH_PER_RANK = 2 ** -22;

const SQUARE = new BufferGeometry()
  .setAttribute('position', new BufferAttribute(new Float32Array([0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1]), 3))
  .setIndex([0, 1, 2, 0, 2, 3]);

const VERTEX_SHADER = `
uniform mat4 modelViewMatrix, projectionMatrix;
uniform vec4 region;
in vec3 position;
out vec2 uv;
void main() {
  uv = mix(region.xy, region.zw, position.xz);
  uv.y = 1.0 - uv.y;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

// Depth comes from the plane's equation, not from the corners. Rectangles in one plane then have the very same depth at
// each pixel, from any angle, and their rank alone decides between them.
const FRAGMENT_SHADER = `
precision highp float;
uniform sampler2D map;
uniform vec4 tint, plane;
uniform bool opaque, premultiplied;
in vec2 uv;
out vec4 color;
void main() {
  vec4 texel = texture(map, uv, -0.5);
  if (opaque) texel.a = 1.0;
  if (!premultiplied) texel.rgb *= texel.a;
  color = texel * vec4(tint.rgb, 1.0) * tint.a;
  gl_FragDepth = dot(plane.xyz, vec3(gl_FragCoord.xy, 1.0)) - plane.w;
}`;

/**
 * Returns a, b and c such that the XZ plane, transformed by `toClip`, has the depth a·x + b·y + c at the pixel x, y.
 */
function depthPlane(toClip: Matrix4, viewport: Vector4): Vector3 {
  const [u, v, o] = [0, 8, 12].map((column) => new Vector4().fromArray(toClip.elements, column)) as [
    Vector4,
    Vector4,
    Vector4,
  ];
  const inClip = new Vector3(u.z, v.z, o.z).applyMatrix3(
    new Matrix3(u.x, u.y, u.w, v.x, v.y, v.w, o.x, o.y, o.w).invert(),
  );
  const [a, b] = [inClip.x / viewport.width, inClip.y / viewport.height];
  return new Vector3(a, b, (inClip.z - inClip.x - inClip.y + 1) / 2 - a * viewport.x - b * viewport.y);
}

/** A quad spans 0 to 1 in X and Z. The textures that it shows must hold their top row first. */
export class Quad extends Mesh<BufferGeometry, RawShaderMaterial> {
  readonly #uniforms = {
    map: { value: null as Texture | null },
    region: { value: new Vector4(...WHOLE) },
    tint: { value: new Vector4(1, 1, 1, 1) },
    plane: { value: new Vector4() },
    opaque: { value: false },
    premultiplied: { value: false },
  };
  #ignoresAlpha = false;

  constructor() {
    super(SQUARE);
    this.matrixAutoUpdate = false;
    this.material = new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: this.#uniforms,
      side: DoubleSide,
      premultipliedAlpha: true,
    });
  }

  /** Shows a region of a texture. Without `blending`, translucent pixels show their colour at full strength. */
  show(texture: Texture, alpha: AlphaKind, region: Region = WHOLE, blending = true): void {
    this.#ignoresAlpha = !blending && alpha !== 'opaque';
    this.#uniforms.map.value = texture;
    this.#uniforms.region.value.set(...region);
    this.#uniforms.opaque.value = !blending || alpha === 'opaque';
    this.#uniforms.premultiplied.value = alpha === 'premultiplied';
  }

  /** What the quad shows, or null if only its shader can draw that, as with a coloured tint. */
  get image(): QuadImage | null {
    const held = heldPixels(this.#uniforms.map.value);
    const [red, green, blue, opacity] = this.#uniforms.tint.value.toArray();
    const region = this.#uniforms.region.value.toArray();
    const [x0, y0, x1, y1] = region;
    const isWithin = 0 <= x0 && x0 < x1 && x1 <= 1 && 0 <= y0 && y0 < y1 && y1 <= 1;
    const isPlain = !this.#ignoresAlpha && red === green && red === blue && red >= 0 && opacity <= 1;
    return held && isWithin && isPlain ? { ...held, region, brightness: red, opacity } : null;
  }

  /** Applies a frame's tint and rank. `ContentFrame` explains them. */
  update({ tint, rank }: { tint: Color; rank: number }): void {
    const solid = this.#uniforms.opaque.value && tint[3] >= 1;
    this.#uniforms.tint.value.set(...tint);
    this.#uniforms.plane.value.w = rank * DEPTH_PER_RANK;
    this.material.transparent = !solid;
    this.material.depthWrite = solid;
  }

  override onBeforeRender(renderer: WebGLRenderer, _scene: unknown, camera: Camera): void {
    const toClip = new Matrix4()
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(this.matrixWorld);
    const { x, y, z } = depthPlane(toClip, renderer.getCurrentViewport(new Vector4()));
    const plane = this.#uniforms.plane.value;
    plane.set(x, y, z, plane.w);
    this.material.uniformsNeedUpdate = true;
  }

  release(): void {
    this.material.dispose();
  }
}
