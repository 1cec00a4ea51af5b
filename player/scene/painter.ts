import {
  ColorManagement,
  LinearSRGBColorSpace,
  PerspectiveCamera,
  Ray,
  Scene,
  Color as ThreeColor,
  Vector3,
  WebGLRenderer,
} from 'three';
import type { Color } from '../../schema/show.ts';
import type { Settings } from '../contract.ts';
import type { Actor } from './actor.ts';
import { depthSlices } from './depth-slices.ts';
import { EYE_LAYER, type Eye } from './eyes.ts';
import { type Framing, frameSlide, pointerOn, type Rectangle } from './framing.ts';
import type { Size } from './space.ts';

// Present3D lights and blends display values, with no gamma step.
ColorManagement.enabled = false;

/** What lies under a pixel. */
export interface Sight {
  /** In eye space, which is that of the point between the eyes. */
  readonly ray: Ray;
  readonly eye: Eye;
}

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
    this.#camera.layers.enable(EYE_LAYER.left);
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

  /** Through a place on the canvas, in device pixels from its lower left. Null outside the picture. */
  rayAt(settings: Settings, pixelX: number, pixelY: number): Sight | null {
    const framing = this.framing(settings);
    const { x, y, width, height } = framing.viewport;
    if (pixelX < x || pixelY < y || pixelX > x + width || pixelY > y + height) return null;
    const [pointer, { slide }] = [pointerOn(framing, pixelX, pixelY), settings];
    const towards = new Vector3((pointer.x * slide.width) / 2, (pointer.y * slide.height) / 2, -slide.distance);
    return { ray: new Ray(new Vector3(), towards.normalize()), eye: 'left' };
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
