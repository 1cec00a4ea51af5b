/** Builds small pieces of `.osg` text for tests. */
import { readModel } from '../../../player/formats/read-model.ts';

export const read = (text: string | Uint8Array, path = 'model.osg') =>
  readModel(typeof text === 'string' ? new TextEncoder().encode(text) : text, { url: path, path }, '');

export const state = (text: string) => (text ? `StateSet { ${text} }` : '');

/** Returns a square from −1 to 1 that faces a show's camera. */
export function square({ color = '1 1 1 1', stateText = '', more = '' } = {}) {
  return `Geometry { ${state(stateText)}
    PrimitiveSets 1 { DrawArrays QUADS 0 4 }
    VertexArray Vec3Array 4 { -1 0 -1  1 0 -1  1 0 1  -1 0 1 }
    NormalBinding OVERALL NormalArray Vec3Array 1 { 0 -1 0 }
    ColorBinding OVERALL ColorArray Vec4Array 1 { ${color} }
    TexCoordArray 0 Vec2Array 4 { 0 0  1 0  1 1  0 1 } ${more} }`;
}

export const geode = (...drawables: string[]) => `Geode { ${drawables.join('\n')} }`;
export const group = (...parts: string[]) => `Group { ${parts.join('\n')} }`;
export const ball = (center = '0 0 0', radius = 1) =>
  geode(`ShapeDrawable { Sphere { Center ${center} Radius ${radius} } }`);
export const moved = (offset: string, ...children: string[]) =>
  `MatrixTransform { Matrix { 1 0 0 0  0 1 0 0  0 0 1 0  ${offset} 1 } ${children.join('\n')} }`;
export const textured = (file: string, more = '', unit = 0) =>
  `textureUnit ${unit} { GL_TEXTURE_2D ON Texture2D { file "${file}" wrap_s REPEAT wrap_t REPEAT } ${more} }`;

/** This model has a little of everything that the reader supports. */
export const MEDLEY = group(
  state(`GL_LIGHTING OVERRIDE|OFF rendering_hint TRANSPARENT_BIN Material { diffuseColor 1 0 0 1 shininess 8 }
    ${textured('a.png', 'TexGen { mode SPHERE_MAP } TexMat { 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 }', 1)}`),
  `Geode { UniqueID shared name "a \\"b\\"" ${square()} }`,
  moved('2 0 0', 'Use shared'),
  'Switch { ValueList { 0 1 } Use shared Use shared }',
  'LOD { Center 0 0 0 Radius 2 RangeList 1 { 0 1e3 } Use shared }',
  `Billboard { Mode POINT_ROT_EYE ${square()} Positions { 1 2 3 } }`,
  'AutoTransform { autoScaleToScreen TRUE minimumScale 1 LightSource { Light { light_num 1 } Use shared } }',
  geode(
    `Geometry { Primitives 2 { DrawArrayLengths TRIANGLE_STRIP 0 1 { 3 } DrawElementsUByte LINES 2 { 0 2 } }
      VertexArray UniqueID corners Vec3Array 3 { 0 0 0 1 0 0 0 0 1 } VertexIndices UShortArray 3 { 2 1 0 }
      ColorBinding PER_PRIMITIVE ColorArray Vec4ubArray 2 { 255 0 0 255 0 255 0 255 } }`,
    'GeoSet { flat_tstrips 1 { 3 } Coords 3 { 0 0 0 1 0 0 0 0 1 } Normal_Binding PER_VERTEX Normals { 0 1 0 } }',
    'ShapeDrawable { Capsule { Radius 1 Height 2 } TessellationHints { detailRatio 0.1 } }',
    'ShapeDrawable { HeightField { NumColumnsAndRows 2 2 SkirtHeight 1 Heights { 0 1 2 3 } } }',
  ),
);
