import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  Data3DTexture,
  GLSL3,
  LinearFilter,
  Mesh,
  NoBlending,
  RawShaderMaterial,
  type Texture,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import type { Size } from '../../../schema/show/size.ts';
import { type HdrSignal, TONE_TABLE_SIZE, toneTable } from '../../protocol/media/tone-map.ts';

const VERTEX_SHADER = `
in vec3 position;
out vec2 uv;
void main() {
  uv = position.xy;
  gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}`;

const FRAGMENT_SHADER = `
precision highp float;
uniform sampler2D map;
uniform highp sampler3D table;
in vec2 uv;
out vec4 color;
void main() {
  vec4 texel = textureLod(map, uv, 0.0);
  color = vec4(texture(table, (texel.rgb * ${TONE_TABLE_SIZE - 1}.0 + 0.5) / ${TONE_TABLE_SIZE}.0).rgb, texel.a);
}`;

const TRIANGLE = new BufferGeometry().setAttribute(
  'position',
  new BufferAttribute(new Float32Array([0, 0, 0, 2, 0, 0, 0, 2, 0]), 3),
);

function signalOf({ colorSpace }: VideoFrame): HdrSignal | null {
  const [transfer, primaries]: (string | null)[] = [colorSpace.transfer, colorSpace.primaries];
  if (transfer !== 'hlg' && transfer !== 'pq') return null;
  return { transfer, primaries: primaries === 'smpte432' ? 'p3' : primaries === 'bt709' ? 'bt709' : 'bt2020' };
}

function tableTexture(signal: HdrSignal): Data3DTexture {
  const bytes = new Uint8Array(4 * TONE_TABLE_SIZE ** 3);
  toneTable(signal).forEach((value, index) => {
    bytes[index + Math.floor(index / 3)] = Math.round(255 * value);
  });
  const texture = new Data3DTexture(bytes, TONE_TABLE_SIZE, TONE_TABLE_SIZE, TONE_TABLE_SIZE);
  return Object.assign(texture, { minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true });
}

/**
 * Tone-maps the frames of one video with a shader, for `VideoFrames`. It is used for the HDR that the host does not
 * convert: streams, and files when there is no ffmpeg.
 */
export class ToneMapper {
  readonly #renderer: WebGLRenderer;
  readonly #stated: HdrSignal | null;
  readonly #tables = new Map<string, Data3DTexture>();
  readonly #targets = new Map<Texture, WebGLRenderTarget>();
  readonly #camera = new Camera();
  readonly #uniforms = { map: { value: null as Texture | null }, table: { value: null as Texture | null } };
  readonly #mesh = new Mesh(
    TRIANGLE,
    new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: this.#uniforms,
      blending: NoBlending,
      depthTest: false,
    }),
  );

  /** `stated` is what the host found in the file. Without it, each frame is asked whether it is HDR. */
  constructor(renderer: WebGLRenderer, stated: HdrSignal | null) {
    this.#renderer = renderer;
    this.#stated = stated;
    this.#mesh.frustumCulled = false;
  }

  /** Returns a texture with the frame in `source` tone-mapped, or null if the frame is not HDR. */
  apply(source: Texture, frame: VideoFrame | null, { width, height }: Size): Texture | null {
    const signal = this.#stated ?? (frame && signalOf(frame));
    if (!signal) return null;
    const key = `${signal.transfer} ${signal.primaries}`;
    const table = this.#tables.get(key) ?? tableTexture(signal);
    this.#tables.set(key, table);
    const target = this.#targets.get(source) ?? new WebGLRenderTarget(width, height, { depthBuffer: false });
    this.#targets.set(source, target);
    target.setSize(width, height);
    // A target's filter takes effect only when the target is allocated.
    if (target.texture.minFilter !== source.minFilter) target.dispose();
    Object.assign(target.texture, { generateMipmaps: source.generateMipmaps, minFilter: source.minFilter });

    this.#uniforms.map.value = source;
    this.#uniforms.table.value = table;
    const before = this.#renderer.getRenderTarget();
    this.#renderer.setRenderTarget(target);
    this.#renderer.render(this.#mesh, this.#camera);
    this.#renderer.setRenderTarget(before);
    return target.texture;
  }

  dispose(): void {
    for (const each of [...this.#tables.values(), ...this.#targets.values(), this.#mesh.material]) each.dispose();
  }
}
