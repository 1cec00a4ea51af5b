/** Defines the traversal state, which each property node changes for the nodes that follow it. */
import { Matrix4 } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import { type IvNode, numberOf, numbersOf, vec3At, vec3Of, wordOf, wordsOf } from '../syntax/tree.ts';

type Numbers = readonly number[];

/** These are the properties on which a shape's mesh depends. */
export interface MeshProperties {
  readonly points: Numbers;
  /** A point has 3 numbers, or 4 in homogeneous coordinates. */
  readonly pointSize: number;
  readonly normals: Numbers;
  readonly normalBinding: string;
  readonly diffuse: Numbers;
  readonly transparency: Numbers;
  readonly materialBinding: string;
  readonly texCoords: Numbers;
  readonly texBinding: string;
  /** This is the `TextureCoordinatePlane` or `TextureCoordinateEnvironment` node in force. */
  readonly texFunction: IvNode | null;
  readonly ordering: string;
  readonly creaseRadians: number;
  readonly complexity: number;
}

export interface Properties extends MeshProperties {
  readonly ambient: Vec3;
  readonly specular: Vec3;
  readonly emissive: Vec3;
  readonly shininess: number;
  readonly lightModel: string;
  readonly sceneAmbient: Vec3;
  readonly shapeType: string;
  readonly drawStyle: string;
  readonly pointPixels: number;
  readonly linePixels: number;
  readonly offset: IvNode | null;
  readonly textureUnit: number;
  /** This holds the `Texture2` node of each texture unit. */
  readonly textures: readonly (IvNode | null)[];
  readonly textureMatrix: Matrix4 | null;
  readonly program: IvNode | null;
  readonly fontSize: number;
  readonly trimmed: boolean;
  readonly lightCount: number;
  readonly unitMetres: number;
  /** A `Switch` whose `whichChild` is −2 inherits this value. */
  readonly switchValue: number;
}

const GREY = [0.8, 0.8, 0.8];
const OPAQUE = [0];
const DIM: Vec3 = [0.2, 0.2, 0.2];

export const INITIAL: Properties = {
  points: [0, 0, 0],
  pointSize: 3,
  normals: [],
  normalBinding: 'PER_VERTEX_INDEXED',
  diffuse: GREY,
  transparency: OPAQUE,
  materialBinding: 'OVERALL',
  texCoords: [],
  texBinding: 'PER_VERTEX_INDEXED',
  texFunction: null,
  ordering: 'UNKNOWN_ORDERING',
  creaseRadians: 0,
  complexity: 0.5,
  ambient: DIM,
  specular: [0, 0, 0],
  emissive: [0, 0, 0],
  shininess: 0.2,
  lightModel: 'PHONG',
  sceneAmbient: DIM,
  shapeType: 'UNKNOWN_SHAPE_TYPE',
  drawStyle: 'FILLED',
  pointPixels: 0,
  linePixels: 0,
  offset: null,
  textureUnit: 0,
  textures: [],
  textureMatrix: null,
  program: null,
  fontSize: 10,
  trimmed: false,
  lightCount: 0,
  unitMetres: 1,
  switchValue: -1,
};

export const VRML_INITIAL: Properties = { ...INITIAL, creaseRadians: 0.5 };

type Change = Partial<Properties>;

/**
 * `fields` maps each of the node's fields to the property that it sets. A field that the file leaves out resets its
 * property to the default; one that is ignored or empty leaves it alone.
 */
function fromFields(node: IvNode, fields: Record<string, keyof Properties>, defaults = INITIAL): Change {
  const change: Record<string, unknown> = {};
  for (const [field, key] of Object.entries(fields)) {
    const { numbers, words } = node.fields.get(field) ?? {};
    if (node.ignored.has(field) || numbers?.length === 0) continue;
    const usual = defaults[key];
    if (typeof usual === 'string') change[key] = /^(DEFAULT|NONE|)$/.test(words?.[0] ?? '') ? usual : words?.[0];
    else if (typeof usual === 'number') change[key] = numbers?.[0] ?? usual;
    else change[key] = numbers && /^(ambient|specular|emissive)$/.test(key) ? vec3At(numbers, 0) : (numbers ?? usual);
  }
  return change;
}

/**
 * Splits 32-bit colours into diffuse colours and transparencies. `shifts` are the bit offsets of red, green, blue and
 * alpha.
 */
function unpacked(colors: Numbers, shifts: readonly [number, number, number, number]): Change {
  if (colors.length === 0) return {};
  const part = (color: number, shift: number): number => ((color >>> shift) & 255) / 255;
  return {
    diffuse: colors.flatMap((color) => shifts.slice(0, 3).map((shift) => part(color, shift))),
    transparency: colors.map((color) => 1 - part(color, shifts[3])),
  };
}

function material(node: IvNode): Change {
  const change = fromFields(node, {
    ambientColor: 'ambient',
    diffuseColor: 'diffuse',
    specularColor: 'specular',
    emissiveColor: 'emissive',
    shininess: 'shininess',
    transparency: 'transparency',
  });
  // In VRML, a material whose ambient, diffuse and specular lists are all empty is drawn unlit, in its emissive
  // colours.
  const lit = ['ambientColor', 'diffuseColor', 'specularColor'].some((field) => numbersOf(node, field, GREY).length);
  return lit ? change : { ...change, diffuse: numbersOf(node, 'emissiveColor', GREY), lightModel: 'BASE_COLOR' };
}

function vertexProperty(node: IvNode): Change {
  const has = (field: string): boolean => numbersOf(node, field).length > 0;
  return {
    ...(has('vertex') && { points: numbersOf(node, 'vertex'), pointSize: 3 }),
    ...(has('normal') && fromFields(node, { normal: 'normals', normalBinding: 'normalBinding' })),
    ...(has('texCoord') && { texCoords: numbersOf(node, 'texCoord'), texFunction: null }),
    ...(has('orderedRGBA') && fromFields(node, { materialBinding: 'materialBinding' })),
    ...unpacked(numbersOf(node, 'orderedRGBA'), [24, 16, 8, 0]),
  };
}

function shapeHints(node: IvNode, initial: Properties): Change {
  const fields = { vertexOrdering: 'ordering', shapeType: 'shapeType' } as const;
  const change = fromFields(node, { ...fields, creaseAngle: 'creaseRadians' }, initial);
  return wordsOf(node, 'hints').includes('SOLID') ? { ...change, shapeType: 'SOLID' } : change;
}

function textureTransform(node: IvNode): Matrix4 {
  const [x, y] = vec3Of(node, 'translation');
  const [centerX, centerY] = vec3Of(node, 'center');
  const [width, height] = vec3Of(node, 'scaleFactor', [1, 1, 1]);
  return new Matrix4()
    .makeTranslation(x + centerX, y + centerY, 0)
    .multiply(new Matrix4().makeRotationZ(numberOf(node, 'rotation', 0)))
    .multiply(new Matrix4().makeScale(width, height, 1))
    .multiply(new Matrix4().makeTranslation(-centerX, -centerY, 0));
}

function environment(node: IvNode): Change {
  const intensity = numberOf(node, 'ambientIntensity', 0.2);
  const [red, green, blue] = vec3Of(node, 'ambientColor', [1, 1, 1]);
  return { sceneAmbient: [red * intensity, green * intensity, blue * intensity] };
}

const points = (node: IvNode, pointSize: number): Change =>
  node.ignored.has('point') ? {} : { points: numbersOf(node, 'point', [0, 0, 0, 1]), pointSize };

/**
 * This lists the property nodes whose effect does not depend on the current state, so that it can be cached. `initial`
 * holds the defaults, which differ between Inventor and VRML.
 */
export const SETTERS = new Map<string, (node: IvNode, initial: Properties) => Change>(
  Object.entries({
    Material: material,
    VertexProperty: vertexProperty,
    ShapeHints: shapeHints,
    Environment: environment,
    BaseColor: (node) => fromFields(node, { rgb: 'diffuse' }),
    PackedColor: (node) => ({
      ...unpacked(numbersOf(node, 'rgba'), [0, 8, 16, 24]),
      ...unpacked(numbersOf(node, 'orderedRGBA'), [24, 16, 8, 0]),
    }),
    MaterialBinding: (node) => fromFields(node, { value: 'materialBinding' }),
    NormalBinding: (node) => fromFields(node, { value: 'normalBinding' }),
    TextureCoordinateBinding: (node) => fromFields(node, { value: 'texBinding' }),
    Coordinate3: (node) => points(node, 3),
    Coordinate4: (node) => points(node, 4),
    Normal: (node) => ({ normals: numbersOf(node, 'vector') }),
    TextureCoordinate2: (node) => ({ texCoords: numbersOf(node, 'point'), texFunction: null }),
    TextureCoordinateDefault: () => ({ texCoords: INITIAL.texCoords, texFunction: null }),
    TextureCoordinatePlane: (node) => ({ texFunction: node }),
    TextureCoordinateEnvironment: (node) => ({ texFunction: node }),
    TextureUnit: (node) => fromFields(node, { unit: 'textureUnit' }),
    Complexity: (node) => fromFields(node, { value: 'complexity' }),
    DrawStyle: (node) => fromFields(node, { style: 'drawStyle', pointSize: 'pointPixels', lineWidth: 'linePixels' }),
    LightModel: (node) => fromFields(node, { model: 'lightModel' }),
    PolygonOffset: (node) => ({ offset: numberOf(node, 'on', 1) ? node : null }),
    ShaderProgram: (node) => ({ program: node }),
    Font: (node) => fromFields(node, { size: 'fontSize' }),
    FontStyle: (node) => fromFields(node, { size: 'fontSize' }),
    LinearProfile: () => ({ trimmed: true }),
    NurbsProfile: () => ({ trimmed: true }),
  } satisfies Record<string, (node: IvNode, initial: Properties) => Change>),
);

/** Returns the effect of a texture node, which depends on the current state, or null for any other node. */
export function addedChange(node: IvNode, { textures, textureUnit, textureMatrix }: Properties): Change | null {
  if (node.type === 'Texture2Transform') {
    return { textureMatrix: textureTransform(node).premultiply(textureMatrix ?? new Matrix4()) };
  }
  if (node.type !== 'Texture2') return null;
  const given = wordOf(node, 'filename') || node.fields.get('image')?.image?.bytes.length ? node : null;
  return {
    textures: Array.from({ length: 8 }, (_, unit) => (unit === textureUnit ? given : (textures[unit] ?? null))),
  };
}
