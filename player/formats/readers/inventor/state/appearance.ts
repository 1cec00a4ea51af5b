/** Converts Inventor's lights, materials, textures and draw styles to OpenGL state. */
import { MathUtils } from 'three';
import type { Color, Vec3 } from '../../../../../schema/show/show.ts';
import { DEFAULT_STATE, DEFAULT_UNIT, plainTexture } from '../../../model/defaults.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import {
  LIGHT_MODES,
  type Light,
  type State,
  type StateSet,
  settingsOf,
  type UnitState,
} from '../../../model/state.ts';
import { pixelsOfImage } from '../syntax/image.ts';
import { type IvNode, numberOf, vec3At, vec3Of, wordOf } from '../syntax/tree.ts';
import type { Properties } from './properties.ts';
import { type Shading, shadingOf } from './shaders.ts';

export function lightOf(node: IvNode, number: number): Light {
  const scaled = ([x, y, z]: Vec3, factor: number): Vec3 => [x * factor, y * factor, z * factor];
  const color: Color = [...scaled(vec3Of(node, 'color', [1, 1, 1]), numberOf(node, 'intensity', 1)), 1];
  const direction = vec3Of(node, 'direction', [0, 0, -1]);
  return {
    number,
    ambient: [0, 0, 0, 1],
    diffuse: color,
    specular: color,
    position:
      node.type === 'DirectionalLight' ? [...scaled(direction, -1), 0] : [...vec3Of(node, 'location', [0, 0, 1]), 1],
    spotDirection: direction,
    spotExponent: numberOf(node, 'dropOffRate', 0) * 128,
    spotCutOffDegrees: node.type === 'SpotLight' ? MathUtils.radToDeg(numberOf(node, 'cutOffAngle', Math.PI / 4)) : 180,
  };
}

function unitOf(node: IvNode, picture: number, { textureMatrix, texFunction }: Properties): Partial<UnitState> {
  const wrap = (field: string): 'CLAMP' | 'REPEAT' => (wordOf(node, field) === 'CLAMP' ? 'CLAMP' : 'REPEAT');
  const mode = (['DECAL', 'BLEND', 'REPLACE'] as const).find((name) => name === wordOf(node, 'model')) ?? 'MODULATE';
  const mirrors = texFunction?.type === 'TextureCoordinateEnvironment';
  return {
    enabled: true,
    texture: plainTexture(picture, wrap('wrapS'), wrap('wrapT')),
    environment: { mode, color: [...vec3Of(node, 'blendColor'), 1] },
    matrix: textureMatrix?.toArray() ?? null,
    ...(mirrors && { generator: { ...DEFAULT_UNIT.generator, mode: 'SPHERE_MAP' }, generateS: true, generateT: true }),
  };
}

function surfaceOf(properties: Properties, translucent: boolean): Partial<State> {
  const { specular, drawStyle, offset } = properties;
  const alpha = 1 - (properties.transparency[0] ?? 0);
  const face = {
    ambient: [...properties.ambient, alpha],
    diffuse: [...vec3At(properties.diffuse, 0), alpha],
    specular: [...specular, alpha],
    emission: [...properties.emissive, alpha],
    shininess: MathUtils.clamp(properties.shininess, 0, 1) * 128,
  } as const;
  return {
    material: { colorMode: 'DIFFUSE', front: face, back: face },
    lighting: properties.lightModel !== 'BASE_COLOR',
    lightModel: { ...DEFAULT_STATE.lightModel, ambient: [...properties.sceneAmbient, 1] },
    ...Object.fromEntries(LIGHT_MODES.slice(0, properties.lightCount).map((mode) => [mode, true])),
    ...(translucent && {
      blend: true,
      depth: { comparison: 'LEQUAL', write: false },
      bin: { number: 10, sorted: true },
    }),
    ...(properties.shapeType === 'SOLID' && { cull: true }),
    ...(drawStyle === 'LINES' && { polygonMode: 'LINE' }),
    ...(drawStyle === 'POINTS' && { polygonMode: 'POINT' }),
    ...(properties.linePixels > 0 && { linePixels: properties.linePixels }),
    ...(properties.pointPixels > 0 && { pointPixels: properties.pointPixels }),
    ...(offset && {
      offsetPolygons: true,
      polygonOffset: { factor: numberOf(offset, 'factor', 1), units: numberOf(offset, 'units', 1) },
    }),
  };
}

/** Builds state sets for the traversal. Shapes that look alike get the same `StateSet` object. */
export class StateSetCache {
  readonly #builder: ModelBuilder;
  readonly #made = new Map<string, StateSet>();
  readonly #pictures = new Map<IvNode, number>();
  readonly #shadings = new Map<IvNode, Shading>();
  readonly #translucent = new Map<readonly number[], boolean>();

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  #pictureOf(node: IvNode): number {
    const file = wordOf(node, 'filename');
    const image = file || this.#pictures.has(node) ? undefined : node.fields.get('image')?.image;
    const content = (image && pixelsOfImage(image)) ?? undefined;
    const picture =
      this.#pictures.get(node) ??
      this.#builder.addPicture(file, node, { content, flipped: Boolean(content), beside: node.file });
    this.#pictures.set(node, picture);
    return picture;
  }

  #isTranslucent({ transparency, materialBinding }: Properties): boolean {
    if (materialBinding === 'OVERALL') return (transparency[0] ?? 0) > 0;
    const any = this.#translucent.get(transparency) ?? transparency.some((value) => value > 0);
    this.#translucent.set(transparency, any);
    return any;
  }

  of(properties: Properties): StateSet {
    const surface = surfaceOf(properties, this.#isTranslucent(properties));
    const units = properties.textures.map((node) => (node ? unitOf(node, this.#pictureOf(node), properties) : {}));
    const { program } = properties;
    if (program && !this.#shadings.has(program)) this.#shadings.set(program, shadingOf(program, this.#builder));
    const shading = program && this.#shadings.get(program);
    const key = JSON.stringify([surface, units, program && [program.file?.url, program.line, program.column]]);
    const state = this.#made.get(key) ?? {
      settings: settingsOf<State>({ ...surface, program: shading?.program ?? null }),
      units: units.map((unit) => settingsOf(unit)),
      ...(shading && { uniforms: settingsOf(shading.uniforms) }),
    };
    this.#made.set(key, state);
    return state;
  }
}
