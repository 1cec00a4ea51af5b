/** Antialiases single frames on machines where antialiasing every frame would be too slow. */
import { Camera, Scene, type WebGLRenderer, WebGLRenderTarget } from 'three';
import type { Size } from '../../schema/show/size.ts';
import { FullScreenPass } from './full-screen-pass.ts';

const FRAGMENT_SHADER = `precision highp float;
uniform sampler2D picture;
out vec4 color;
void main() { color = vec4(texelFetch(picture, ivec2(gl_FragCoord.xy), 0).rgb, 1.0); }`;

/** Whether WebGL is emulated on the CPU, as it is on a machine without a graphics card. */
export function drawsInSoftware(): boolean {
  const probe = new OffscreenCanvas(1, 1).getContext('webgl2', {
    antialias: false,
    depth: false,
    powerPreference: 'high-performance',
  });
  const names = probe?.getExtension('WEBGL_debug_renderer_info');
  const name = names ? String(probe?.getParameter(names.UNMASKED_RENDERER_WEBGL)) : '';
  probe?.getExtension('WEBGL_lose_context')?.loseContext();
  return /swiftshader|llvmpipe|softpipe|basic render|software/i.test(name);
}

/** The scene renderer uses this to draw a frame with smooth edges once the picture is at rest. */
export class AntialiasPass {
  readonly #renderer: WebGLRenderer;
  readonly #picture = { value: null as unknown };
  readonly #pass: FullScreenPass;

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
    this.#pass = new FullScreenPass(renderer, FRAGMENT_SHADER, { picture: this.#picture });
  }

  /**
   * Runs `paint` into a multisampled target, and copies the result to the canvas. The target takes ten times the
   * canvas's memory, so it is not kept.
   */
  pass(size: Size, paint: () => void): void {
    const target = new WebGLRenderTarget(size.width, size.height, { samples: 4, resolveDepthBuffer: false });
    this.#renderer.setRenderTarget(target);
    paint();
    // three resolves the samples only after a render call, and only within the scissor. This empty render makes it
    // resolve everything, including areas that were only cleared.
    this.#renderer.setScissor(0, 0, size.width, size.height);
    this.#renderer.render(new Scene(), new Camera());
    this.#renderer.setRenderTarget(null);
    this.#picture.value = target.texture;
    this.#pass.draw({ x: 0, y: 0, ...size });
    this.#picture.value = null;
    target.dispose();
  }
}
