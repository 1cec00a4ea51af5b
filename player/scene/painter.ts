import {
  ColorManagement,
  LinearSRGBColorSpace,
  PerspectiveCamera,
  Scene,
  Color as ThreeColor,
  WebGLRenderer,
} from 'three';
import type { Color } from '../../schema/show.ts';
import type { Settings } from '../contract.ts';
import type { Actor } from './actor.ts';
import { depthSlices } from './depth-slices.ts';
import { type Framing, frameSlide, type Rectangle } from './framing.ts';
import type { Size } from './space.ts';

// Present3D lights and blends display values, with no gamma step.
ColorManagement.enabled = false;

/** Owns the graphics context, and draws posed actors into the canvas. */
export class Painter {
  readonly renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera();
  #size: Size = { width: 1, height: 1 };

  constructor(canvas: HTMLCanvasElement) {
    // three always asks for an alpha channel, through which a translucent object would show the page.
    const context = canvas.getContext('webgl2', { alpha: false, antialias: true, powerPreference: 'high-performance' });
    if (!context) throw new Error('this browser gives no WebGL 2');
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.autoClear = false;
    this.#scene.matrixWorldAutoUpdate = false;
  }

  /** In device pixels. */
  get size(): Size {
    return this.#size;
  }

  resize({ width, height }: Size): void {
    this.#size = { width: Math.max(1, width), height: Math.max(1, height) };
    this.renderer.setSize(this.#size.width, this.#size.height, false);
  }

  framing({ slide, fit }: Settings): Framing {
    return frameSlide({ x: 0, y: 0, ...this.#size }, slide, fit);
  }

  paint(actors: readonly Actor[], slideColor: Color, settings: Settings): void {
    const framing = this.framing(settings);
    const shown = actors.filter(({ group }) => group.visible);
    this.#scene.children = shown.map(({ group }) => group);
    this.#fill({ x: 0, y: 0, ...this.#size }, settings.clearColor);
    this.#fill(framing.viewport, slideColor);

    const { width, height, distance } = settings.slide;
    const halfWidth = (width / distance / 2) * (framing.viewport.width / framing.slide.width);
    const halfHeight = (height / distance / 2) * (framing.viewport.height / framing.slide.height);
    for (const { near, far } of depthSlices(shown.map(({ sphere }) => sphere))) {
      const [right, top] = [halfWidth * near, halfHeight * near];
      this.#camera.projectionMatrix.makePerspective(-right, right, top, -top, near, far);
      this.renderer.clearDepth();
      this.renderer.render(this.#scene, this.#camera);
    }
    this.#scene.children = [];
  }

  #fill({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void {
    this.renderer.setViewport(x, y, width, height);
    this.renderer.setScissor(x, y, width, height);
    this.renderer.setScissorTest(true);
    this.renderer.setClearColor(new ThreeColor(red, green, blue), 1);
    this.renderer.clearColor();
  }
}
