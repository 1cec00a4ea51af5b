/** Runs a fragment shader over a finished picture. */
import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  FramebufferTexture,
  GLSL3,
  type IUniform,
  LinearFilter,
  Mesh,
  RawShaderMaterial,
  RGBFormat,
  type WebGLRenderer,
} from 'three';
import type { Size } from '../../schema/show/size.ts';
import type { Rectangle } from '../camera/framing.ts';

const VERTEX_SHADER = 'in vec3 position; void main() { gl_Position = vec4(position, 1.0); }';

/** Draws one triangle that covers a viewport. The transition, stereo, warp and antialias passes are built on it. */
export class FullScreenPass {
  readonly #renderer: WebGLRenderer;
  readonly #camera = new Camera();
  readonly #mesh: Mesh<BufferGeometry, RawShaderMaterial>;

  constructor(renderer: WebGLRenderer, fragmentShader: string, uniforms: Record<string, IUniform>) {
    this.#renderer = renderer;
    const corners = new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3);
    const shaders = { glslVersion: GLSL3, vertexShader: VERTEX_SHADER, fragmentShader, uniforms };
    this.#mesh = new Mesh(
      new BufferGeometry().setAttribute('position', corners),
      new RawShaderMaterial({ ...shaders, depthTest: false, depthWrite: false }),
    );
    this.#mesh.frustumCulled = false;
  }

  /** Copies the canvas into `texture` and returns it. If `texture` has the wrong size, a new one replaces it. */
  copy(texture: FramebufferTexture | null, { width, height }: Size): FramebufferTexture {
    let kept = texture;
    if (kept?.image.width !== width || kept.image.height !== height) {
      kept?.dispose();
      // The texture is RGB, because WebGL refuses to copy into a channel that the canvas lacks.
      const layout = { format: RGBFormat, internalFormat: 'RGB8', minFilter: LinearFilter, magFilter: LinearFilter };
      kept = Object.assign(new FramebufferTexture(width, height), layout);
    }
    this.#renderer.copyFramebufferToTexture(kept);
    return kept;
  }

  draw({ x, y, width, height }: Rectangle): void {
    this.#renderer.setViewport(x, y, width, height);
    this.#renderer.setScissor(x, y, width, height);
    this.#renderer.render(this.#mesh, this.#camera);
  }

  dispose(): void {
    this.#mesh.geometry.dispose();
    this.#mesh.material.dispose();
  }
}
