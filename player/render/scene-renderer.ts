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
  /** The trackball's distance divided by the slide's. It scales the separation of the eyes. */
  readonly viewScale: number;
  /** A draft may have jagged edges, and may take the 2D path. */
  readonly draft: boolean;
  /** Whether WebGL must work on the finished picture, as for a transition, which rules out the 2D path. */
  readonly blended: boolean;
}

/** The objects of each pass are drawn over those of the passes before it, whatever their depths. */
const PASSES = ['behind', 'slide', 'on top', 'labels', 'timeouts'] as const;

function passOf({ object, content, overlaid }: SceneObject): (typeof PASSES)[number] {
  if (overlaid) return 'timeouts';
  if (object.kind === 'label') return 'labels';
  return content.behind ? 'behind' : content.onTop ? 'on top' : 'slide';
}

/**
 * Owns the WebGL context, and draws posed objects into the canvas, once for each eye and viewport. The stage uses it.
 */
export class SceneRenderer {
  readonly webgl: WebGLRenderer;
  /** The index of the `--displays` window that it draws. Null ignores the displays, as a presenter's preview does. */
  window: number | null = null;
  /**
   * Where the canvas's top left corner is on the display. The interlaced stereo modes need that to tell the eyes' rows
   * apart.
   */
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
  #compilesQuads: boolean;

  /**
   * A renderer that is watched live gets `overlayCanvas`, a second canvas over the first. Without a graphics card it
   * uses that for the 2D path, and does not antialias draft frames.
   */
  constructor(canvas: HTMLCanvasElement, overlayCanvas?: HTMLCanvasElement) {
    const antialias = !(overlayCanvas && drawsInSoftware());
    // We make the context ourselves, because three always asks for an alpha channel, which would let the page show
    // through translucent objects.
    const context = canvas.getContext('webgl2', { alpha: false, antialias, powerPreference: 'high-performance' });
    if (!context) throw new Error('this browser gives no WebGL 2');
    this.webgl = new WebGLRenderer({ canvas, context });
    if (overlayCanvas && !antialias) {
      this.#antialiasPass = new AntialiasPass(this.webgl);
      this.#canvas2D = new Canvas2DRenderer(overlayCanvas);
      KEEPS_PIXELS.add(this.webgl);
      flushInBatches(context);
      // The browser would otherwise copy the empty canvas to the screen, which delays the first picture.
      canvas.style.opacity = '0';
    }
    this.webgl.outputColorSpace = LinearSRGBColorSpace;
    this.webgl.autoClear = false;
    this.#scene.matrixWorldAutoUpdate = false;
    this.#compilesQuads = overlayCanvas !== undefined;
  }

  /** A renderer that is watched live compiles the quads' shader ahead, when the first flat object starts to load. */
  expectQuads(): void {
    // This quad is never released, so the program stays.
    if (this.#compilesQuads) this.webgl.compile(new Quad(), this.#camera);
    this.#compilesQuads = false;
  }

  /** The canvas that holds the last picture, which is the overlay if the 2D path drew it. */
  get canvas(): HTMLCanvasElement {
    const overlayCanvas = this.#canvas2D?.canvas;
    return overlayCanvas && !overlayCanvas.hidden ? overlayCanvas : this.webgl.domElement;
  }

  /** Uploads the textures of a step that will need WebGL, so that the step's first frame does not wait for that. */
  prepare(sceneObjects: readonly SceneObject[], settings: Settings, blended: boolean): void {
    if (this.#isPlain(settings, blended) && !sceneObjects.some(mayNeedWebGL)) return;
    for (const texture of sceneObjects.flatMap(({ content }) => content.textures?.() ?? []))
      this.webgl.initTexture(texture);
  }

  /** Whether the picture is finished once its objects are drawn, with no transition, stereo mix or warp to follow. */
  #isPlain(settings: Settings, blended: boolean): boolean {
    return !blended && !stereoMixOf(this.#stereo) && !this.viewports(settings).some(isWarped);
  }

  /** The canvas's size in device pixels. */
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

  /** Sets the stereo mode, and loads the pass that mixes the eyes if the mode needs it. The renderer starts in mono. */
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

  /** Returns this window's viewports. The list is empty without `--displays`. */
  viewports({ displays }: Settings): readonly Viewport[] {
    return displays?.windows[this.window ?? -1]?.viewports ?? [];
  }

  /** Applies keystone correction and edge blending to the finished picture. */
  warp(settings: Settings): void {
    const warped = this.viewports(settings).filter(isWarped);
    if (warped.length === 0) return;
    this.#warpPass ??= new WarpPass(this.webgl);
    this.#warpPass.pass(warped, this.#size);
  }

  /** Returns where the slide lies in the first view. */
  framing(settings: Settings): Framing {
    return this.views(settings)[0] as EyeView;
  }

  /** Returns the view that contains a pixel of the canvas, or else the view nearest to it. */
  viewNear(settings: Settings, pixelX: number, pixelY: number): EyeView {
    const away = ({ viewport }: EyeView): number => distanceToRectangle(viewport, pixelX, pixelY);
    return this.views(settings).reduce((nearest, view) => (away(view) < away(nearest) ? view : nearest));
  }

  /**
   * Returns the ray through a pixel of the last frame, counted in device pixels from the lower left. Returns null
   * outside the picture.
   */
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
    const passes = PASSES.map((pass) => shown.filter((sceneObject) => passOf(sceneObject) === pass));
    const views = this.views(settings);
    if (this.#canvas2D) {
      const frame = { size: this.#size, views, passes, viewScale, slideColor, marginColor: settings.clearColor };
      const drawn = draft && this.#isPlain(settings, blended) && this.#canvas2D.draw(frame);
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
          for (const pass of passes) this.#paintView(view, views.indexOf(view), pass);
        }
      };
      if (this.#antialiasPass && !draft && shown.length > 0) this.#antialiasPass.pass(this.#size, paintLens);
      else paintLens();
      this.#stereoMixPass?.keep(lens, this.#size);
    }
    if (mix) this.#stereoMixPass?.draw(mix, this.#size, this.corner);
    this.#scene.children = [];
  }

  #paintView(view: EyeView, index: number, sceneObjects: readonly SceneObject[]): void {
    const camera = this.#camera;
    this.#scene.children = sceneObjects.map(({ group }) => group);
    camera.layers.set(0);
    camera.layers.enable(EYE_LAYER[view.eye]);
    camera.position.copy(view.position).multiplyScalar(this.#viewScale);
    // All objects must be drawn in one pass for depth and blending to work. So an object with a different eye
    // separation, such as a `hud` object, is shifted by the difference instead of getting its own camera.
    const shifted = view.position.lengthSq() === 0 ? [] : sceneObjects;
    for (const { object, group } of shifted) {
      const by = view.position.clone().multiplyScalar(this.#viewScale - eyeScaleOf(object, this.#viewScale));
      if (by.lengthSq() === 0) continue;
      group.matrixWorld.multiplyMatrices(new Matrix4().makeTranslation(by), group.matrix);
      for (const child of group.children) child.updateMatrixWorld(true);
    }
    const projection = (near: number, far: number): Matrix4 => projectionOf(view, near, far);
    const { viewport, rotation } = view;
    const pass = {
      index,
      viewport,
      position: camera.position,
      rotation,
      layers: camera.layers,
      projection,
      objects: sceneObjects,
    };
    for (const { content } of sceneObjects) content.beforeView?.(pass);
    for (const { near, far } of depthSlices(spheresSeenBy(view, sceneObjects, this.#viewScale))) {
      camera.projectionMatrix.copy(projection(near, far));
      this.webgl.clearDepth();
      this.webgl.render(this.#scene, camera);
    }
    for (const { group } of shifted) if (!group.matrixWorld.equals(group.matrix)) group.updateMatrixWorld(true);
  }

  #fill({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void {
    this.webgl.setViewport(x, y, width, height);
    this.webgl.setScissor(x, y, width, height);
    this.webgl.setScissorTest(true);
    // To draw glass, three switches to a target of its own, and then takes these values from the one that it returns to.
    const target = this.webgl.getRenderTarget();
    for (const rectangle of target ? [target.viewport, target.scissor] : []) rectangle.set(x, y, width, height);
    if (target) target.scissorTest = true;
    this.webgl.setClearColor(new ThreeColor(red, green, blue), 1);
    this.webgl.clearColor();
  }
}
