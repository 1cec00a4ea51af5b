import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  DoubleSide,
  FramebufferTexture,
  GLSL3,
  Mesh,
  RawShaderMaterial,
  RGBFormat,
  Scene,
  type Texture,
  Vector2,
  type WebGLRenderer,
} from 'three';

const VERTEX_SHADER = 'in vec3 position; void main() { gl_Position = vec4(position, 1.0); }';
const FRAGMENT_SHADER = `precision highp float;
uniform sampler2D picture;
uniform float opacity;
out vec4 color;
void main() { color = vec4(texelFetch(picture, ivec2(gl_FragCoord.xy), 0).rgb, opacity); }`;

/**
 * Fades splats as one object. Dozens of them cover each pixel, so fading each one would hardly show until the end, and
 * would reveal the inner ones. Instead, the picture from before they were drawn is blended back over them.
 */
export class Backdrop {
  readonly mesh: Mesh<BufferGeometry, RawShaderMaterial>;
  readonly #uniforms = { picture: { value: null as Texture | null }, opacity: { value: 0 } };
  #copy: FramebufferTexture | null = null;

  constructor() {
    const corners = new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3);
    const shaders = { glslVersion: GLSL3, vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER };
    const blended = { transparent: true, depthTest: false, depthWrite: false, side: DoubleSide };
    this.mesh = new Mesh(
      new BufferGeometry().setAttribute('position', corners),
      new RawShaderMaterial({ ...shaders, ...blended, uniforms: this.#uniforms }),
    );
    Object.assign(this.mesh, { frustumCulled: false, renderOrder: 1, raycast() {} });
  }

  /** Sets how much of the splats shows, from 0 to 1. */
  fadeTo(splatOpacity: number): void {
    this.#uniforms.opacity.value = 1 - splatOpacity;
    this.mesh.visible = splatOpacity < 1;
    if (!this.mesh.visible) this.#dropCopy();
  }

  /** Keeps what has been drawn so far, if the splats are faded. Call it just before they are drawn. */
  capture(renderer: WebGLRenderer): void {
    if (!this.mesh.visible) return;
    const target = renderer.getRenderTarget();
    // A multisampled target cannot be copied, but three resolves it into its texture after any render call.
    if (target) renderer.render(new Scene(), new Camera());
    this.#uniforms.picture.value = target?.texture ?? this.#copyOfCanvas(renderer);
  }

  #copyOfCanvas(renderer: WebGLRenderer): Texture {
    const { width, height } = renderer.getDrawingBufferSize(new Vector2());
    if (this.#copy?.width !== width || this.#copy.height !== height) this.#dropCopy();
    // The canvas has no alpha channel, so its copy may have none.
    this.#copy ??= Object.assign(new FramebufferTexture(width, height), { format: RGBFormat, internalFormat: 'RGB8' });
    renderer.copyFramebufferToTexture(this.#copy);
    return this.#copy;
  }

  #dropCopy(): void {
    this.#copy?.dispose();
    this.#copy = null;
  }

  dispose(): void {
    this.#dropCopy();
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
  }
}
