import {
  ColorManagement,
  LinearSRGBColorSpace,
  Matrix4,
  PerspectiveCamera,
  Scene,
  Color as ThreeColor,
  WebGLRenderer,
} from 'three';
import type { Color } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import {
  distanceToRectangle,
  type EyeView,
  type PickRay,
  projectionOf,
  rayThrough,
  type ScreenPixel,
  screenViews,
} from '../camera/eye-views.ts';
import { EYE_LAYER, eyeScaleOf } from '../camera/eyes.ts';
import type { Framing, Rectangle } from '../camera/framing.ts';
import { roomViews } from '../camera/room-views.ts';
import { stereoMixOf } from '../camera/stereo-mixes.ts';
import type { Viewport } from '../protocol/displays.ts';
import type { Settings } from '../protocol/session.ts';
import { MONO, type Stereo } from '../protocol/stereo.ts';
import { Quad } from '../scene/quad.ts';
import type { SceneObject } from '../scene/scene-object.ts';
import { KEEPS_PIXELS } from '../scene/texture.ts';
import { AntialiasPass, drawsInSoftware } from './antialias-pass.ts';
import { flushInBatches } from './batched-flush.ts';
import { Canvas2DRenderer, mayNeedWebGL } from './canvas-2d-renderer.ts';
import { depthSlices, spheresSeenBy } from './depth-slices.ts';
import type { StereoMixPass } from './stereo-mix-pass.ts';
import { isWarped, WarpPass } from './warp-pass.ts';

// Present3D lights and blends display values, with no gamma step.
ColorManagement.enabled = false;

export interface DrawOptions {
  /** The trackball's distance over the slide's. */
  readonly viewScale: number;
  /** Edges may be rough. */
  readonly draft: boolean;
  /** WebGL will go on to work with the picture, as for a transition. */
  readonly blended: boolean;
}

/** Owns the graphics context, and draws posed actors into the canvas. */
export class SceneRenderer {
  readonly webgl: WebGLRenderer;
  /** Which window of the displays it paints. Null ignores them, as a presenter's preview does. */
  window: number | null = null;
  /** Where the canvas's top left is, for the interlaced modes. */
  corner: ScreenPixel = { column: 0, row: 0 };
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera();
  readonly #antialiasPass: AntialiasPass | null = null;
  readonly #canvas2D: Canvas2DRenderer | null = null;
  #size: Size = { width: 1, height: 1 };
  #stereo = MONO;
  #wantedStereo = MONO;
  #stereoMixPass: StereoMixPass | null = null;
  #warpPass: WarpPass | null = null;
  #viewScale = 1;

  /**
   * A live painter has a `cover`: a second canvas, over the first. Without a graphics card it draws there what it can,
   * and leaves edges rough unless it is told to smooth a picture.
   */
  constructor(canvas: HTMLCanvasElement, overlayCanvas?: HTMLCanvasElement) {
    const antialias = !(overlayCanvas && drawsInSoftware());
    // three always asks for an alpha channel, through which a translucent object would show the page.
    const context = canvas.getContext('webgl2', { alpha: false, antialias, powerPreference: 'high-performance' });
    if (!context) throw new Error('this browser gives no WebGL 2');
    this.webgl = new WebGLRenderer({ canvas, context });
    if (overlayCanvas && !antialias) {
      this.#antialiasPass = new AntialiasPass(this.webgl);
      this.#canvas2D = new Canvas2DRenderer(overlayCanvas);
      KEEPS_PIXELS.add(this.webgl);
      flushInBatches(context);
      // Else the empty canvas is copied to the screen, which holds up the first picture.
      canvas.style.opacity = '0';
    }
    this.webgl.outputColorSpace = LinearSRGBColorSpace;
    this.webgl.autoClear = false;
    this.#scene.matrixWorldAutoUpdate = false;
    // While the first picture is decoded. It is never released, so the program stays.
    if (overlayCanvas) this.webgl.compile(new Quad(), this.#camera);
  }

  /** The one that holds the last picture. */
  get canvas(): HTMLCanvasElement {
    const overlayCanvas = this.#canvas2D?.canvas;
    return overlayCanvas && !overlayCanvas.hidden ? overlayCanvas : this.webgl.domElement;
  }

  /** Gives WebGL the pixels of a step that will need it, so that the step does not wait for that. */
  prepare(sceneObjects: readonly SceneObject[], settings: Settings, blended: boolean): void {
    if (this.#isPlain(settings, blended) && !sceneObjects.some(mayNeedWebGL)) return;
    for (const texture of sceneObjects.flatMap(({ content }) => content.textures?.() ?? []))
      this.webgl.initTexture(texture);
  }

  /** Whether the picture is finished once its objects are drawn. */
  #isPlain(settings: Settings, blended: boolean): boolean {
    return !blended && !stereoMixOf(this.#stereo) && !this.viewports(settings).some(isWarped);
  }

  /** In device pixels. */
  get size(): Size {
    return this.#size;
  }

  resize({ width, height }: Size): void {
    this.#size = { width: Math.max(1, width), height: Math.max(1, height) };
    this.webgl.setSize(this.#size.width, this.#size.height, false);
  }

  get stereo(): Stereo {
    return this.#stereo;
  }

  /** A painter draws in mono until it is told otherwise. */
  async useStereo(stereo: Stereo): Promise<void> {
    this.#wantedStereo = stereo;
    if (!stereoMixOf(stereo)) {
      this.#stereoMixPass?.dispose();
      this.#stereoMixPass = null;
    } else if (!this.#stereoMixPass) {
      const { StereoMixPass } = await import('./stereo-mix-pass.ts');
      if (this.#wantedStereo !== stereo) return;
      this.#stereoMixPass ??= new StereoMixPass(this.webgl);
    }
    this.#stereo = stereo;
  }

  views(settings: Settings): EyeView[] {
    const viewports = this.viewports(settings);
    return settings.displays && viewports.length > 0
      ? roomViews(this.#size, settings.displays, viewports, settings.slide, this.#stereo)
      : screenViews(this.#size, settings, this.#stereo);
  }

  /** None without displays. */
  viewports({ displays }: Settings): readonly Viewport[] {
    return displays?.windows[this.window ?? -1]?.viewports ?? [];
  }

  /** Fits the finished picture to its projectors. */
  warp(settings: Settings): void {
    const warped = this.viewports(settings).filter(isWarped);
    if (warped.length === 0) return;
    this.#warpPass ??= new WarpPass(this.webgl);
    this.#warpPass.pass(warped, this.#size);
  }

  /** That of the first view. */
  framing(settings: Settings): Framing {
    return this.views(settings)[0] as EyeView;
  }

  /** The view that holds a place on the canvas, or else is nearest to it. */
  viewNear(settings: Settings, pixelX: number, pixelY: number): EyeView {
    const away = ({ viewport }: EyeView): number => distanceToRectangle(viewport, pixelX, pixelY);
    return this.views(settings).reduce((nearest, view) => (away(view) < away(nearest) ? view : nearest));
  }

  /** Through a place on the canvas as last painted, in device pixels from its lower left. Null outside the picture. */
  rayAt(settings: Settings, pixelX: number, pixelY: number): PickRay | null {
    const under = this.views(settings).filter(({ viewport }) => distanceToRectangle(viewport, pixelX, pixelY) === 0);
    const views = this.#stereoMixPass ? under : under.slice(0, 1);
    const viewScale = this.#viewScale;
    if (!views[0]) return null;
    return {
      ray: rayThrough(views, pixelX, pixelY, viewScale),
      eye: views[0].eye,
      rayFor: (object) => rayThrough(views, pixelX, pixelY, eyeScaleOf(object, viewScale)),
    };
  }

  paint(
    sceneObjects: readonly SceneObject[],
    slideColor: Color,
    settings: Settings,
    { viewScale, draft, blended }: DrawOptions,
  ): void {
    const shown = sceneObjects.filter(({ group }) => group.visible);
    const mix = stereoMixOf(this.#stereo);
    this.#viewScale = viewScale;
    const passes = [shown.filter(({ overlaid }) => !overlaid), shown.filter(({ overlaid }) => overlaid)];
    const views = this.views(settings);
    if (this.#canvas2D) {
      const picture = { size: this.#size, views, passes, viewScale, slideColor, marginColor: settings.clearColor };
      const drawn = draft && this.#isPlain(settings, blended) && this.#canvas2D.draw(picture);
      this.#canvas2D.canvas.hidden = !drawn;
      if (drawn) return;
      this.webgl.domElement.style.opacity = '';
    }
    for (const lens of ['left', 'right'] as const) {
      const own = views.filter((view) => (view.lens ?? 'left') === lens);
      if (own.length === 0) continue;
      const paintLens = (): void => {
        const { width, height } = this.#size;
        const filled = own.some(({ viewport }) => viewport.width === width && viewport.height === height);
        if (!filled) this.#fill({ x: 0, y: 0, width, height }, settings.clearColor);
        for (const view of own) {
          this.#fill(view.viewport, slideColor);
          for (const pass of passes) this.#paintView(view, pass);
        }
      };
      if (this.#antialiasPass && !draft && shown.length > 0) this.#antialiasPass.pass(this.#size, paintLens);
      else paintLens();
      this.#stereoMixPass?.keep(lens, this.#size);
    }
    if (mix) this.#stereoMixPass?.draw(mix, this.#size, this.corner);
    this.#scene.children = [];
  }

  #paintView(view: EyeView, sceneObjects: readonly SceneObject[]): void {
    const camera = this.#camera;
    this.#scene.children = sceneObjects.map(({ group }) => group);
    camera.layers.set(0);
    camera.layers.enable(EYE_LAYER[view.eye]);
    camera.position.copy(view.position).multiplyScalar(this.#viewScale);
    // One pass must draw all, for depth and blending. So an object with other eyes moves by the difference.
    const shifted = view.position.lengthSq() === 0 ? [] : sceneObjects;
    for (const { object, group } of shifted) {
      const by = view.position.clone().multiplyScalar(this.#viewScale - eyeScaleOf(object, this.#viewScale));
      if (by.lengthSq() === 0) continue;
      group.matrixWorld.multiplyMatrices(new Matrix4().makeTranslation(by), group.matrix);
      for (const child of group.children) child.updateMatrixWorld(true);
    }
    for (const { near, far } of depthSlices(spheresSeenBy(view, sceneObjects, this.#viewScale))) {
      camera.projectionMatrix.copy(projectionOf(view, near, far));
      this.webgl.clearDepth();
      this.webgl.render(this.#scene, camera);
    }
    for (const { group } of shifted) if (!group.matrixWorld.equals(group.matrix)) group.updateMatrixWorld(true);
  }

  #fill({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void {
    this.webgl.setViewport(x, y, width, height);
    this.webgl.setScissor(x, y, width, height);
    this.webgl.setScissorTest(true);
    this.webgl.setClearColor(new ThreeColor(red, green, blue), 1);
    this.webgl.clearColor();
  }
}
