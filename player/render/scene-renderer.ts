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
  type EyeView,
  pixelsFrom,
  projectionOf,
  rayThrough,
  type ScreenPixel,
  type Sight,
  screenViews,
} from '../camera/eye-views.ts';
import { EYE_LAYER, eyeScaleOf } from '../camera/eyes.ts';
import type { Framing, Rectangle } from '../camera/framing.ts';
import { roomViews } from '../camera/room-views.ts';
import { mixOf } from '../camera/stereo-mixes.ts';
import type { Viewport } from '../protocol/displays.ts';
import type { Settings } from '../protocol/messages.ts';
import { MONO, type Stereo } from '../protocol/stereo.ts';
import { Flat } from '../scene/quad.ts';
import type { Actor } from '../scene/scene-object.ts';
import { KEEPS_PIXELS } from '../scene/texture.ts';
import { drawsInSoftware, Smoother } from './antialias-pass.ts';
import { drawInPortions } from './batched-flush.ts';
import { Collage, mayLeaveThePlane } from './canvas-2d-renderer.ts';
import { depthSlices, spheresSeenBy } from './depth-slices.ts';
import type { Mixer } from './stereo-mix-pass.ts';
import { isWarped, Warper } from './warp-pass.ts';

// Present3D lights and blends display values, with no gamma step.
ColorManagement.enabled = false;

export interface Manner {
  /** The trackball's distance over the slide's. */
  readonly viewScale: number;
  /** Edges may be rough. */
  readonly hurried: boolean;
  /** WebGL will go on to work with the picture, as for a transition. */
  readonly blended: boolean;
}

/** Owns the graphics context, and draws posed actors into the canvas. */
export class Painter {
  readonly renderer: WebGLRenderer;
  /** Which window of the displays it paints. Null ignores them, as a presenter's preview does. */
  window: number | null = null;
  /** Where the canvas's top left is, for the interlaced modes. */
  corner: ScreenPixel = { column: 0, row: 0 };
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera();
  readonly #smoother: Smoother | null = null;
  readonly #collage: Collage | null = null;
  #size: Size = { width: 1, height: 1 };
  #stereo = MONO;
  #wantedStereo = MONO;
  #mixer: Mixer | null = null;
  #warper: Warper | null = null;
  #viewScale = 1;

  /**
   * A live painter has a `cover`: a second canvas, over the first. Without a graphics card it draws there what it can,
   * and leaves edges rough unless it is told to smooth a picture.
   */
  constructor(canvas: HTMLCanvasElement, cover?: HTMLCanvasElement) {
    const antialias = !(cover && drawsInSoftware());
    // three always asks for an alpha channel, through which a translucent object would show the page.
    const context = canvas.getContext('webgl2', { alpha: false, antialias, powerPreference: 'high-performance' });
    if (!context) throw new Error('this browser gives no WebGL 2');
    this.renderer = new WebGLRenderer({ canvas, context });
    if (cover && !antialias) {
      this.#smoother = new Smoother(this.renderer);
      this.#collage = new Collage(cover);
      KEEPS_PIXELS.add(this.renderer);
      drawInPortions(context);
      // Else the empty canvas is copied to the screen, which holds up the first picture.
      canvas.style.opacity = '0';
    }
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.autoClear = false;
    this.#scene.matrixWorldAutoUpdate = false;
    // While the first picture is decoded. It is never released, so the program stays.
    if (cover) this.renderer.compile(new Flat(), this.#camera);
  }

  /** The one that holds the last picture. */
  get canvas(): HTMLCanvasElement {
    const cover = this.#collage?.canvas;
    return cover && !cover.hidden ? cover : this.renderer.domElement;
  }

  /** Gives WebGL the pixels of a step that will need it, so that the step does not wait for that. */
  prepare(actors: readonly Actor[], settings: Settings, blended: boolean): void {
    if (this.#isPlain(settings, blended) && !actors.some(({ object }) => mayLeaveThePlane(object))) return;
    for (const texture of actors.flatMap(({ body }) => body.textures?.() ?? [])) this.renderer.initTexture(texture);
  }

  /** Whether the picture is finished once its objects are drawn. */
  #isPlain(settings: Settings, blended: boolean): boolean {
    return !blended && !mixOf(this.#stereo) && !this.viewports(settings).some(isWarped);
  }

  /** In device pixels. */
  get size(): Size {
    return this.#size;
  }

  resize({ width, height }: Size): void {
    this.#size = { width: Math.max(1, width), height: Math.max(1, height) };
    this.renderer.setSize(this.#size.width, this.#size.height, false);
  }

  get stereo(): Stereo {
    return this.#stereo;
  }

  /** A painter draws in mono until it is told otherwise. */
  async useStereo(stereo: Stereo): Promise<void> {
    this.#wantedStereo = stereo;
    if (!mixOf(stereo)) {
      this.#mixer?.dispose();
      this.#mixer = null;
    } else if (!this.#mixer) {
      const { Mixer } = await import('./stereo-mix-pass.ts');
      if (this.#wantedStereo !== stereo) return;
      this.#mixer ??= new Mixer(this.renderer);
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
    this.#warper ??= new Warper(this.renderer);
    this.#warper.pass(warped, this.#size);
  }

  /** That of the first view. */
  framing(settings: Settings): Framing {
    return this.views(settings)[0] as EyeView;
  }

  /** The view that holds a place on the canvas, or else is nearest to it. */
  viewNear(settings: Settings, pixelX: number, pixelY: number): EyeView {
    const away = ({ viewport }: EyeView): number => pixelsFrom(viewport, pixelX, pixelY);
    return this.views(settings).reduce((nearest, view) => (away(view) < away(nearest) ? view : nearest));
  }

  /** Through a place on the canvas as last painted, in device pixels from its lower left. Null outside the picture. */
  rayAt(settings: Settings, pixelX: number, pixelY: number): Sight | null {
    const under = this.views(settings).filter(({ viewport }) => pixelsFrom(viewport, pixelX, pixelY) === 0);
    const views = this.#mixer ? under : under.slice(0, 1);
    const viewScale = this.#viewScale;
    if (!views[0]) return null;
    return {
      ray: rayThrough(views, pixelX, pixelY, viewScale),
      eye: views[0].eye,
      rayFor: (object) => rayThrough(views, pixelX, pixelY, eyeScaleOf(object, viewScale)),
    };
  }

  paint(
    actors: readonly Actor[],
    slideColor: Color,
    settings: Settings,
    { viewScale, hurried, blended }: Manner,
  ): void {
    const shown = actors.filter(({ group }) => group.visible);
    const mix = mixOf(this.#stereo);
    this.#viewScale = viewScale;
    const passes = [shown.filter(({ overlaid }) => !overlaid), shown.filter(({ overlaid }) => overlaid)];
    const views = this.views(settings);
    if (this.#collage) {
      const picture = { size: this.#size, views, passes, viewScale, slideColor, marginColor: settings.clearColor };
      const drawn = hurried && this.#isPlain(settings, blended) && this.#collage.draw(picture);
      this.#collage.canvas.hidden = !drawn;
      if (drawn) return;
      this.renderer.domElement.style.opacity = '';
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
      if (this.#smoother && !hurried && shown.length > 0) this.#smoother.pass(this.#size, paintLens);
      else paintLens();
      this.#mixer?.keep(lens, this.#size);
    }
    if (mix) this.#mixer?.draw(mix, this.#size, this.corner);
    this.#scene.children = [];
  }

  #paintView(view: EyeView, actors: readonly Actor[]): void {
    const camera = this.#camera;
    this.#scene.children = actors.map(({ group }) => group);
    camera.layers.set(0);
    camera.layers.enable(EYE_LAYER[view.eye]);
    camera.position.copy(view.position).multiplyScalar(this.#viewScale);
    // One pass must draw all, for depth and blending. So an object with other eyes moves by the difference.
    const shifted = view.position.lengthSq() === 0 ? [] : actors;
    for (const { object, group } of shifted) {
      const by = view.position.clone().multiplyScalar(this.#viewScale - eyeScaleOf(object, this.#viewScale));
      if (by.lengthSq() === 0) continue;
      group.matrixWorld.multiplyMatrices(new Matrix4().makeTranslation(by), group.matrix);
      for (const child of group.children) child.updateMatrixWorld(true);
    }
    for (const { near, far } of depthSlices(spheresSeenBy(view, actors, this.#viewScale))) {
      camera.projectionMatrix.copy(projectionOf(view, near, far));
      this.renderer.clearDepth();
      this.renderer.render(this.#scene, camera);
    }
    for (const { group } of shifted) if (!group.matrixWorld.equals(group.matrix)) group.updateMatrixWorld(true);
  }

  #fill({ x, y, width, height }: Rectangle, [red, green, blue]: Color): void {
    this.renderer.setViewport(x, y, width, height);
    this.renderer.setScissor(x, y, width, height);
    this.renderer.setScissorTest(true);
    this.renderer.setClearColor(new ThreeColor(red, green, blue), 1);
    this.renderer.clearColor();
  }
}
