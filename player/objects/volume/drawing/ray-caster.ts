import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  GLSL3,
  Mesh,
  NoBlending,
  RawShaderMaterial,
  Vector2,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import type { Rectangle } from '../../../camera/framing.ts';
import { rayShader, type ShaderVariant } from '../shaders/ray-shader.ts';
import { drawInto } from './offscreen.ts';

/** All that is needed to cast the rays of one view, now or between later frames. */
export interface Cast {
  readonly variant: ShaderVariant;
  readonly uniforms: Readonly<Record<string, unknown>>;
}

const VERTEX_SHADER = 'in vec3 position; void main() { gl_Position = vec4(position, 1.0); }';

/** Runs the ray shader over part of a texture. It keeps each variant of the shader that its volume has used. */
export class RayCaster {
  readonly #renderer: WebGLRenderer;
  readonly #materials = new Map<string, RawShaderMaterial>();
  readonly #camera = new Camera();
  readonly #mesh = new Mesh(
    new BufferGeometry().setAttribute(
      'position',
      new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3),
    ),
  );

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
    this.#mesh.frustumCulled = false;
  }

  /** Casts a ray for each pixel of `area`. With `clears`, the rest of the target becomes clear. */
  cast(
    { variant, uniforms }: Cast,
    target: WebGLRenderTarget,
    { x, y, width, height }: Rectangle,
    clears: boolean,
  ): void {
    const key = Object.values(variant).join();
    const material =
      this.#materials.get(key) ??
      new RawShaderMaterial({
        glslVersion: GLSL3,
        vertexShader: VERTEX_SHADER,
        fragmentShader: rayShader(variant),
        blending: NoBlending,
        depthTest: false,
      });
    this.#materials.set(key, material);
    for (const [name, value] of Object.entries({ ...uniforms, pictureSize: new Vector2(target.width, target.height) }))
      material.uniforms[name] = { value };
    this.#mesh.material = material;
    drawInto(this.#renderer, target, {
      scene: this.#mesh,
      camera: this.#camera,
      area: [x, y, width, height],
      ...(clears && { clearDepth: 1 }),
    });
  }

  dispose(): void {
    this.#mesh.geometry.dispose();
    for (const material of this.#materials.values()) material.dispose();
  }
}
