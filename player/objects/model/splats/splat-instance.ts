import {
  Box3,
  type BufferGeometry,
  type Camera,
  type DataTexture,
  DoubleSide,
  GLSL3,
  type Intersection,
  Matrix4,
  Object3D,
  RawShaderMaterial,
  type Ray,
  Sphere,
  Mesh as ThreeMesh,
  Vector2,
  Vector3,
  Vector4,
  type WebGLRenderer,
} from 'three';
import type { Model } from '../../../../schema/show/show.ts';
import { paddedToRows } from '../../../formats/geometry/splats.ts';
import { type FlatGraph, fixedObject, pieceOf } from '../graph/flat-graph.ts';
import type { ModelFrame, ModelInstance } from '../graph/loaded-model.ts';
import { type Grouping, type Piece, type PieceGroup, tintOf } from '../parts/piece.ts';
import { wholeGroup } from '../parts/region.ts';
import { Backdrop } from './backdrop.ts';
import { type SplatBuffers, tableOf } from './buffers.ts';
import { DepthSorter } from './depth-order.ts';
import { FRAGMENT_SHADER, vertexShader } from './shaders.ts';

/** A draft keeps the last order until the view has turned by this many radians. */
const DRAFT_TURN = 0.02;

/** One show object's instance of a model of splats. It owns the order in which they are drawn. */
export class SplatInstance implements ModelInstance {
  readonly root = new Object3D();
  readonly animated = false;
  readonly #object: ThreeMesh<BufferGeometry, RawShaderMaterial>;
  readonly #backdrop = new Backdrop();
  /** These enclose the subject, in the coordinates of the splats' centres. */
  readonly #box: Box3;
  readonly #sphere: Sphere;
  readonly #sorter: DepthSorter;
  readonly #order: Uint32Array;
  readonly #orderTexture: DataTexture;
  readonly #sortedAlong = new Vector3();
  readonly #values = { viewportPixels: new Vector2(), tint: new Vector3(), sphere: new Vector4(), eye: new Vector3() };
  readonly #piece: Piece;
  readonly #group: PieceGroup;
  readonly #toRegion = new Matrix4();
  #draft = false;

  constructor(
    buffers: SplatBuffers,
    placed: FlatGraph['meshes'][number],
    region: Model['region'],
    grouping?: Grouping,
  ) {
    const { mesh, matrix } = placed;
    const toModel = new Matrix4().makeTranslation(...mesh.origin).premultiply(matrix);
    this.#box = new Box3(new Vector3(...mesh.box.min), new Vector3(...mesh.box.max));
    this.#box.translate(new Vector3(...mesh.origin).negate());
    this.#sphere = this.#box.getBoundingSphere(new Sphere());
    this.#sphere.radius ||= 1;
    this.#sorter = new DepthSorter(mesh.positions.values, this.#sphere);
    this.#order = new Uint32Array(paddedToRows(buffers.splats.count));
    this.#orderTexture = tableOf(this.#order, 1);
    this.#piece = pieceOf(placed, placed.parent, () => []);
    this.#group =
      grouping?.([this.#piece], this.root)[0] ?? wholeGroup(region, () => this.#box.clone().applyMatrix4(toModel));
    const values = {
      ...this.#values,
      order: this.#orderTexture,
      splats: buffers.words,
      harmonics: buffers.harmonics,
      toRegion: this.#toRegion,
    };
    const material = new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader: vertexShader(buffers.splats, this.#group.toRegion !== null),
      fragmentShader: FRAGMENT_SHADER,
      uniforms: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
      side: DoubleSide,
      transparent: true,
      premultipliedAlpha: true,
      depthWrite: false,
    });
    Object.assign(buffers.quads, { boundingBox: this.#box, boundingSphere: this.#sphere });
    this.#object = fixedObject(new ThreeMesh(buffers.quads, material), toModel);
    this.#object.frustumCulled = false;
    this.#object.onBeforeRender = (renderer, _scene, camera): void => this.#prepare(renderer, camera);
    this.#object.raycast = ({ ray }, found): void => this.#pick(ray, found);
    this.root.add(this.#object, this.#backdrop.mesh);
  }

  pieces(): Piece[] {
    return [this.#piece];
  }

  update({ tint: ofModel, draft = false }: ModelFrame): void {
    const tint = tintOf(this.#group, ofModel);
    if (this.#group.toRegion) this.#toRegion.multiplyMatrices(this.#group.toRegion, this.#object.matrix);
    this.root.visible = tint[3] > 0;
    this.#values.tint.fromArray(tint);
    this.#backdrop.fadeTo(tint[3]);
    this.#draft = draft;
  }

  /** This runs for each eye and viewport, because the screens of a room face different ways. */
  #prepare(renderer: WebGLRenderer, camera: Camera): void {
    const toEye = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, this.#object.matrixWorld);
    const { width, height } = renderer.getCurrentViewport(new Vector4());
    const { center, radius } = this.#sphere;
    this.#values.viewportPixels.set(width, height);
    this.#values.sphere.set(center.x, center.y, center.z, radius * toEye.getMaxScaleOnAxis());
    this.#values.eye.setFromMatrixPosition(toEye.clone().invert());
    // The last row of the matrix to clip space gives a point's depth.
    const { elements } = toEye.premultiply(camera.projectionMatrix);
    const forwards = new Vector3(elements[3], elements[7], elements[11]).normalize();
    if (forwards.distanceTo(this.#sortedAlong) > (this.#draft ? DRAFT_TURN : 0)) {
      this.#sorter.sort(this.#sortedAlong.copy(forwards), this.#order);
      this.#orderTexture.needsUpdate = true;
    }
    this.#backdrop.capture(renderer);
  }

  /** Picking tests the box around the subject. */
  #pick(ray: Ray, found: Intersection[]): void {
    const object = this.#object;
    const local = ray.clone().applyMatrix4(object.matrixWorld.clone().invert());
    const point = local.intersectBox(this.#box, new Vector3())?.applyMatrix4(object.matrixWorld);
    if (point) found.push({ object, point, distance: point.distanceTo(ray.origin) });
  }

  dispose(): void {
    for (const each of [this.#object.material, this.#orderTexture, this.#backdrop]) each.dispose();
  }
}
