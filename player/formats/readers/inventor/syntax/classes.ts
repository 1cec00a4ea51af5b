/**
 * Lists the fields of each Inventor class. Even classes that are not drawn are listed, because a binary file does not
 * give the length of a value, so the parser needs its type to get past it.
 */

const CACHING = 'SFEnum renderCaching boundingBoxCaching renderCulling pickCulling';
const VERTICES = 'SFNode vertexProperty';
const IN_ORDER = `${VERTICES} SFInt32 startIndex`;
const INDEXED = `${VERTICES} MFInt32 coordIndex materialIndex normalIndex textureCoordIndex`;
const SURFACE = 'SFInt32 numUControlPoints numVControlPoints numSControlPoints numTControlPoints';
const KNOTS = 'MFFloat uKnotVector vKnotVector sKnotVector tKnotVector';
const LIGHT = 'SFBool on SFFloat intensity SFColor color';
const CAMERA = `SFEnum viewportMapping SFVec3f position SFRotation orientation
  SFFloat aspectRatio nearDistance farDistance focalDistance`;
const TEXT = 'MFString string SFFloat spacing SFEnum justification';
const SHADER = 'SFBool isActive SFEnum sourceType SFString sourceProgram MFNode parameter';
const PARAMETER = 'SFString name SFInt32 identifier';

/** The parts of each node kit are listed in the order in which they are traversed. */
const SEPARATOR_PARTS = 'pickStyle appearance units transform texture2Transform childList';
export const KIT_PARTS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    AppearanceKit: 'lightModel environment drawStyle material complexity texture2 font',
    SeparatorKit: SEPARATOR_PARTS,
    WrapperKit: `${SEPARATOR_PARTS} localTransform contents`,
    ShapeKit: `${SEPARATOR_PARTS} materialBinding normalBinding textureCoordinateBinding shapeHints coordinate3
      coordinate4 normal textureCoordinate2 profileCoordinate2 profileCoordinate3 profileList
      textureCoordinateFunction localTransform shape`,
    LightKit: 'transform light iconSeparator icon',
    CameraKit: 'transform camera',
    SceneKit: 'cameraList lightList childList',
  }).map(([kit, parts]) => [kit, parts.split(/\s+/)]),
);

/** This maps the suffix of each `ShaderParameter…` class to the type of its value. */
const PARAMETER_TYPES: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ '1f': 'Float', '2f': 'Vec2f', '3f': 'Vec3f', '4f': 'Vec4f', Matrix: 'Matrix' }),
  ...Object.entries({ '1i': 'Int32', '2i': 'Vec2i32', '3i': 'Vec3i32', '4i': 'Vec4i32' }),
]);

/**
 * In `GROUPS` and `LEAVES`, a key names the classes that have the same fields. In the value, each type is followed by
 * the fields of that type.
 */
const GROUPS = {
  'Group TransformSeparator PathSwitch': 'SFPath path',
  'Separator Annotation': CACHING,
  Selection: `${CACHING} policy`,
  LocateHighlight: `${CACHING} style mode SFColor color`,
  WWWAnchor: `${CACHING} style mode map SFColor color SFString name description`,
  Switch: 'SFInt32 whichChild',
  Blinker: 'SFInt32 whichChild SFFloat speed SFBool on',
  LOD: 'MFFloat range SFVec3f center',
  LevelOfDetail: 'MFFloat screenArea',
  Array: 'SFEnum origin SFShort numElements1 numElements2 numElements3 SFVec3f separation1 separation2 separation3',
  MultipleCopy: 'MFMatrix matrix',
};

const LEAVES = {
  File: 'SFString name',
  WWWInline: 'SFString name SFVec3f bboxSize bboxCenter SFNode alternateRep',
  NodeKitListPart: 'SFName containerTypeName MFName childTypeNames SFNode containerNode',
  Transform: 'SFVec3f translation scaleFactor center SFRotation rotation scaleOrientation',
  Translation: 'SFVec3f translation',
  Rotation: 'SFRotation rotation',
  RotationXYZ: 'SFEnum axis SFFloat angle',
  Scale: 'SFVec3f scaleFactor',
  MatrixTransform: 'SFMatrix matrix',
  ResetTransform: 'SFBitMask whatToReset',
  Units: 'SFEnum units',
  Rotor: 'SFRotation rotation SFFloat speed SFBool on',
  Pendulum: 'SFRotation rotation rotation0 rotation1 SFFloat speed SFBool on',
  Shuttle: 'SFVec3f translation translation0 translation1 SFFloat speed SFBool on',
  Material: 'MFColor ambientColor diffuseColor specularColor emissiveColor MFFloat shininess transparency',
  BaseColor: 'MFColor rgb',
  PackedColor: 'MFUInt32 rgba orderedRGBA',
  'MaterialBinding NormalBinding TextureCoordinateBinding TransparencyType': 'SFEnum value',
  'ColorIndex MaterialIndex LinearProfile': 'MFInt32 index SFEnum linkage',
  NurbsProfile: 'MFInt32 index SFEnum linkage MFFloat knotVector',
  'Coordinate3 ProfileCoordinate3 TextureCoordinate3': 'MFVec3f point',
  Coordinate4: 'MFVec4f point',
  'TextureCoordinate2 ProfileCoordinate2': 'MFVec2f point',
  Normal: 'MFVec3f vector',
  VertexProperty:
    'MFVec3f vertex normal texCoord3 MFVec2f texCoord MFUInt32 orderedRGBA SFEnum normalBinding materialBinding',
  ShapeHints: 'SFEnum vertexOrdering shapeType faceType SFFloat creaseAngle SFBitMask hints',
  Complexity: 'SFEnum type SFFloat value textureQuality',
  DrawStyle: 'SFEnum style SFFloat pointSize lineWidth SFUShort linePattern SFInt32 linePatternScaleFactor',
  PolygonOffset: 'SFFloat factor units SFBitMask styles SFBool on',
  LightModel: 'SFEnum model',
  PickStyle: 'SFEnum style',
  Environment:
    'SFFloat ambientIntensity fogVisibility SFColor ambientColor fogColor SFVec3f attenuation SFEnum fogType',
  Texture2:
    'SFString filename SFImage image SFEnum wrapS wrapT model SFColor blendColor SFBool enableCompressedTexture',
  Texture2Transform: 'SFVec2f translation scaleFactor center SFFloat rotation',
  TextureUnit: 'SFInt32 unit SFEnum mappingMethod',
  TextureCoordinatePlane: 'SFVec3f directionS directionT directionR',
  'TextureCoordinateDefault TextureCoordinateEnvironment Callback EventCallback': '',
  Font: 'SFName name SFFloat size',
  FontStyle: 'SFName name SFFloat size SFEnum family SFBitMask style',
  Info: 'SFString string',
  Label: 'SFName label',
  ClipPlane: 'SFPlane plane SFBool on',
  DirectionalLight: `${LIGHT} SFVec3f direction`,
  PointLight: `${LIGHT} SFVec3f location`,
  SpotLight: `${LIGHT} SFVec3f location direction SFFloat dropOffRate cutOffAngle`,
  PerspectiveCamera: `${CAMERA} heightAngle`,
  OrthographicCamera: `${CAMERA} height`,
  Cube: 'SFFloat width height depth',
  Sphere: 'SFFloat radius',
  Cone: 'SFBitMask parts SFFloat bottomRadius height',
  Cylinder: 'SFBitMask parts SFFloat radius height',
  'FaceSet LineSet TriangleStripSet': `${IN_ORDER} MFInt32 numVertices`,
  PointSet: `${IN_ORDER} numPoints`,
  MarkerSet: `${IN_ORDER} numPoints MFInt32 markerIndex`,
  QuadMesh: `${IN_ORDER} verticesPerColumn verticesPerRow`,
  'IndexedFaceSet IndexedLineSet IndexedPointSet IndexedTriangleStripSet IndexedTriangleMesh': INDEXED,
  'NurbsSurface IndexedNurbsSurface': `${SURFACE} ${KNOTS} MFInt32 coordIndex textureCoordIndex`,
  'NurbsCurve IndexedNurbsCurve': 'SFInt32 numControlPoints MFFloat knotVector MFInt32 coordIndex',
  Text2: TEXT,
  Text3: `${TEXT} SFBitMask parts`,
  AsciiText: `${TEXT} MFFloat width`,
  ShaderProgram: 'MFNode shaderObject',
  'VertexShader FragmentShader GeometryShader TessellationControlShader TessellationEvaluationShader': SHADER,
  ElapsedTime: 'SFTime timeIn SFFloat speed SFBool on pause SFTrigger reset',
  OneShot: 'SFTime timeIn duration SFTrigger trigger SFBitMask flags SFBool disable',
  TimeCounter: 'SFTime timeIn SFShort min max step reset SFBool on SFFloat frequency MFFloat duty SFTrigger syncIn',
  Calculator: 'MFFloat a b c d e f g h MFVec3f A B C D E F G H MFString expression',
  ComposeVec3f: 'MFFloat x y z',
  ComposeRotation: 'MFVec3f axis MFFloat angle',
  InterpolateFloat: 'SFFloat alpha MFFloat input0 input1',
  InterpolateVec3f: 'SFFloat alpha MFVec3f input0 input1',
  InterpolateRotation: 'SFFloat alpha MFRotation input0 input1',
};

export interface NodeClass {
  readonly group: boolean;
  /** This maps each field's name to its type. */
  readonly fields: ReadonlyMap<string, string>;
}

function classesOf(lines: Iterable<readonly [string, string]>, group: boolean): [string, NodeClass][] {
  return [...lines].flatMap(([names, list]) => {
    const fields = new Map<string, string>();
    let type = '';
    for (const word of list.match(/\w+/g) ?? []) {
      if (/^[SM]F./.test(word)) type = word;
      else fields.set(word, type);
    }
    return names.split(' ').map((name): [string, NodeClass] => [name, { group, fields }]);
  });
}

const KITS = [...KIT_PARTS].map(([kit, parts]) => [kit, `${CACHING} SFNode callbackList ${parts.join(' ')}`] as const);
const PARAMETERS = [...PARAMETER_TYPES].flatMap(([suffix, type]) => [
  [`ShaderParameter${suffix}`, `${PARAMETER} SF${type} value`] as const,
  [`ShaderParameter${suffix === 'Matrix' ? 'MatrixArray' : `Array${suffix}`}`, `${PARAMETER} MF${type} value`] as const,
]);

export const CLASSES: ReadonlyMap<string, NodeClass> = new Map([
  ...classesOf(Object.entries(GROUPS), true),
  ...classesOf([...Object.entries(LEAVES), ...KITS, ...PARAMETERS], false),
]);
