import {
  AddEquation,
  BackSide,
  BoxGeometry,
  CustomBlending,
  FrontSide,
  GLSL3,
  MaxEquation,
  Mesh,
  OneFactor,
  OneMinusSrcAlphaFactor,
  RawShaderMaterial,
  type Texture,
  Vector4,
} from 'three';
import type { Color } from '../../../../schema/show/show.ts';
import type { Rectangle } from '../../../camera/framing.ts';
import type { Shading } from '../shading/shading.ts';

const VERTEX_SHADER = `in vec3 position;
uniform mat4 modelViewMatrix, projectionMatrix;
void main() { gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0)); }`;

const FRAGMENT_SHADER = `precision highp float;
uniform sampler2D picture;
uniform vec4 viewport, tint;
uniform float cutoff;
out vec4 color;
void main() {
  color = texture(picture, (gl_FragCoord.xy - viewport.xy) / viewport.zw) * vec4(tint.rgb, 1.0) * tint.a;
  color *= step(cutoff, color.a);
}`;

/** Whether other objects meet the volume at their true depth. Otherwise it has the depth of its far faces. */
export function hasTrueDepth({ renderer, technique }: Shading): boolean {
  return renderer !== 'RayTraced' || technique === 'slice';
}

/** The mesh that puts a volume's picture on the screen. It is the unit cube, which its matrix takes to the region. */
export class RegionBox extends Mesh<BoxGeometry, RawShaderMaterial> {
  readonly #uniforms;

  constructor() {
    const uniforms = {
      picture: { value: null as Texture | null },
      viewport: { value: new Vector4() },
      tint: { value: new Vector4() },
      cutoff: { value: 0 },
    };
    const shaders = { glslVersion: GLSL3, vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER, uniforms };
    const blending = {
      transparent: true,
      blending: CustomBlending,
      blendSrc: OneFactor,
      blendDst: OneMinusSrcAlphaFactor,
    };
    super(
      new BoxGeometry().translate(0.5, 0.5, 0.5),
      new RawShaderMaterial({ ...shaders, ...blending, depthWrite: false }),
    );
    this.#uniforms = uniforms;
    [this.matrixAutoUpdate, this.frustumCulled] = [false, false];
  }

  shade(shading: Shading, tint: Color): void {
    const { renderer, technique, cutoff } = shading;
    this.#uniforms.tint.value.fromArray(tint);
    // The rays have applied the cutoff already, but Present3D applies it after the fade.
    const isCutByFade = renderer === 'RayTraced' && technique !== 'isosurface' && technique !== 'slice' && tint[3] < 1;
    this.#uniforms.cutoff.value = isCutByFade ? cutoff : 0;
    this.material.blendEquation = renderer === 'FixedFunction' && technique === 'mip' ? MaxEquation : AddEquation;
  }

  /** With `depth` set to `none`, the far faces are drawn over everything, which suits an eye that is inside the box. */
  show(picture: Texture | null, { x, y, width, height }: Rectangle, depth: 'near' | 'far' | 'none'): void {
    this.visible = picture !== null;
    this.#uniforms.picture.value = picture;
    this.#uniforms.viewport.value.set(x, y, width, height);
    this.material.side = depth === 'near' ? FrontSide : BackSide;
    this.material.depthTest = depth !== 'none';
  }

  override dispose(): void {
    this.geometry.dispose();
    this.material.dispose();
  }
}
