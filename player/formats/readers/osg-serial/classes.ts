/**
 * Lists the properties of each class in `.osgt` and `.osgb` files, in the order in which a binary file stores them.
 *
 * An entry is the class's base classes, and then its properties as `Name:type`. `Name?type` means that a binary file
 * first stores a flag that says whether the value is present. `@77` means from that version of the format on, and
 * `@-76` up to that version. `…` means that the class has further properties, which are not known. `values.ts` defines
 * the types.
 */
import { ANIMATION_CLASSES } from './animation.ts';
import { PARTICLE_CLASSES } from './particles.ts';

const CALLBACKS = 'UpdateCallback:object EventCallback:object';
const DRAWABLE = `StateSet:object@-155 InitialBound?box ComputeBoundingBoxCallback:object Shape:object
  SupportsDisplayList:bool UseDisplayList:bool UseVertexBufferObjects:bool UpdateCallback:object@-155
  EventCallback:object@-155 CullCallback:object@-155 DrawCallback:object@-155 NodeMask:u@142 CullingActive:bool@145`;

const LINES: Readonly<Record<string, string>> = {
  ...ANIMATION_CLASSES,
  ...PARTICLE_CLASSES,
  Object: 'Name:string DataVariance:enum UserData?held@-76 UserDataContainer:object@77',
  DefaultUserDataContainer: 'Object UDC_UserData?held UDC_Descriptions?strings UDC_UserObjects?objects',
  Node: `Object InitialBound?sphere ComputeBoundingSphereCallback:object ${CALLBACKS} CullCallback:object
    CullingActive:bool NodeMask:u Descriptions?strings@-76 StateSet:object`,
  Group: 'Node Children?objects',
  Geode: 'Node Drawables?objects',
  Transform: 'Group ReferenceFrame:enum',
  MatrixTransform: 'Transform Matrix:matrix',
  PositionAttitudeTransform: 'Transform Position:3d Attitude:4d Scale:3d PivotPoint:3d',
  CameraView: 'Transform Position:3d Attitude:4d FieldOfView:d FieldOfViewMode:enum FocalLength:d',
  AutoTransform: `Transform MinimumScale:d MaximumScale:d Position:3d Scale:3d PivotPoint:3d AutoUpdateEyeMovementTolerance:f
    AutoRotateMode:enum AutoScaleToScreen:bool Rotation:4d AutoScaleTransitionWidthRatio:f`,
  Billboard: 'Geode Mode:enum Axis:3f Normal:3f PositionList?positions',
  Switch: 'Group NewChildDefaultValue:bool ValueList:flagList',
  Sequence: `Group TimeList:timeList LoopMode:enum Begin:i End:i Speed:f NumRepeats:i DefaultTime:d LastFrameTime:d Mode:enum
    Sync:bool ClearOnStop:bool`,
  Ranges: 'CenterMode:enum UserCenter?4d RangeMode:enum RangeList?pairs',
  LOD: 'Group Ranges',
  PagedLOD: `Node Ranges DatabasePath?path FrameNumberOfLastTraversal:u@-69 NumChildrenThatCannotBeExpired:u
    DisableExternalChildrenPaging:bool RangeDataList?pagedFiles Children?someObjects`,
  ProxyNode: `Node FileNames?strings Children?someObjects DatabasePath:string LoadingExternalReferenceMode:enum
    CenterMode:enum UserCenter?4d`,
  LightSource: 'Group Light:object ReferenceFrame:enum',
  CoordinateSystemNode: 'Group Format:string CoordinateSystem:string EllipsoidModel:object',
  EllipsoidModel: 'Object RadiusEquator:d RadiusPolar:d',
  'osgSim::MultiSwitch': 'Group NewChildDefaultValue:bool ActiveSwitchSet:u Values?switchSets',
  'osgFX::SpecularHighlights': `Group Enabled:bool SelectedTechnique?i LightNumber:i TextureUnit:i SpecularColor:4f
    SpecularExponent:f`,
  'osgSim::Impostor': 'LOD ImpostorThreshold:f',
  [`ClearNode ClipNode TexGenNode OccluderNode OcclusionQueryNode osgSim::DOFTransform osgShadow::ShadowedScene osgFX::Scribe
    osgFX::AnisotropicLighting osgFX::BumpMapping osgFX::Cartoon osgFX::MultiTextureControl osgFX::Outline`]: 'Group …',

  Drawable: `Object@-153 Node@154 ${DRAWABLE}`,
  // OpenSceneGraph 3.6 writes a particle system without the properties of a node, and so without its state.
  DrawableAlone: `Object ${DRAWABLE}`,
  Geometry: `Drawable PrimitiveSetList:primitiveList VertexData?data@-111 NormalData?data@-111 ColorData?data@-111
    SecondaryColorData?data@-111 FogCoordData?data@-111 TexCoordData?dataList@-111 VertexAttribData?dataList@-111
    FastPathHint?textFlag@-111 VertexArray:object@112 NormalArray:object@112 ColorArray:object@112
    SecondaryColorArray:object@112 FogCoordArray:object@112 TexCoordArrayList:objectList@112 VertexAttribArrayList:objectList@112`,
  BufferData: 'Object BufferObject:object@147',
  'VertexBufferObject ElementBufferObject': 'Object Target:enum Usage:enum CopyDataAndReleaseGLBufferObject:bool',
  Array: 'BufferData Binding:enum Normalize:bool PreserveDataType:bool vector:elements',
  PrimitiveSet: 'BufferData NumInstances:i Mode:enum',
  DrawArrays: 'PrimitiveSet First:i Count:i',
  DrawArrayLengths: 'PrimitiveSet First:i vector:elements',
  'DrawElementsUByte DrawElementsUShort DrawElementsUInt': 'PrimitiveSet vector:elements',
  ShapeDrawable: 'Drawable Color:4f TessellationHints:object',
  Sphere: `Object Center:3f Radius:f`,
  Box: `Object Center:3f HalfLengths:3f Rotation:4d`,
  'Cone Cylinder Capsule': 'Object Center:3f Radius:f Height:f Rotation:4d',
  HeightField: 'Object Area?2u Origin:3f XInterval:f YInterval:f SkirtHeight:f BorderWidth:u Rotation:4d Heights?array',
  CompositeShape: 'Object Shape:object Children?objects',
  TessellationHints: `Object TessellationMode:enum DetailRatio:f TargetNumFaces:u CreateFrontFace:bool CreateBackFace:bool
    CreateNormals:bool CreateTextureCoords:bool CreateTop:bool CreateBody:bool CreateBottom:bool`,
  'osgText::TextBase': `Drawable Font?string FontSize?2u CharacterSize?2f CharacterSizeMode:enum MaximumWidth:f MaximumHeight:f
    LineSpacing:f Text?text Position:3f Alignment:enum AxisAlignment:enum Rotation:4d AutoRotateToScreen:bool Layout:enum
    DrawMode?enum@-122 DrawMode:enum@123 BoundingBoxMargin:f BoundingBoxColor:4f`,
  'osgText::Text': `osgText::TextBase Color:4f BackdropType:enum BackdropImplementation:enum BackdropOffset?2f
    BackdropColor:4f ColorGradientMode:enum ColorGradientCorners?corners`,
  'osgText::FadeText': 'osgText::Text …',
  'osgText::Text3D': 'osgText::TextBase …',

  StateSet: `Object ModeList?modes AttributeList?attributes TextureModeList?unitModes TextureAttributeList?unitAttributes
    UniformList?uniforms RenderingHint:i RenderBinMode:enum BinNumber:i BinName:string NestRenderBins:bool ${CALLBACKS}
    DefineList?defines@151`,
  StateAttribute: `Object ${CALLBACKS}`,
  Material:
    'StateAttribute ColorMode:enum Ambient?faces Diffuse?faces Specular?faces Emission?faces Shininess?faceNumbers',
  Light: `StateAttribute LightNum:i Ambient:4f Diffuse:4f Specular:4f Position:4f Direction:3f ConstantAttenuation:f
    LinearAttenuation:f QuadraticAttenuation:f SpotExponent:f SpotCutoff:f`,
  Texture: `StateAttribute WRAP_S?enum WRAP_T?enum WRAP_R?enum MIN_FILTER?enum MAG_FILTER?enum MaxAnisotropy:f
    UseHardwareMipMapGeneration:bool UnRefImageDataAfterApply:bool ClientStorageHint:bool ResizeNonPowerOfTwoHint:bool
    BorderColor:4d BorderWidth:i InternalFormatMode:enum InternalFormat?enum SourceFormat?enum SourceType?enum
    ShadowComparison:bool ShadowCompareFunc:enum ShadowTextureMode:enum ShadowAmbient:f ImageAttachment?attachment@95-153
    Swizzle?string@98 MinLOD:f@155 MaxLOD:f@155 LODBias:f@155`,
  'Texture2D TextureRectangle': 'Texture Image:image TextureWidth:i TextureHeight:i',
  Texture1D: 'Texture Image:image TextureWidth:i',
  TextureCubeMap: 'Texture PosX?face NegX?face PosY?face NegY?face PosZ?face NegZ?face TextureWidth:i TextureHeight:i',
  TexEnv: 'StateAttribute Mode:enum Color:4f',
  TexEnvCombine: `StateAttribute Combine_RGB:enum Combine_Alpha:enum Source0_RGB:enum Source1_RGB:enum Source2_RGB:enum
    Source0_Alpha:enum Source1_Alpha:enum Source2_Alpha:enum Operand0_RGB:enum Operand1_RGB:enum Operand2_RGB:enum
    Operand0_Alpha:enum Operand1_Alpha:enum Operand2_Alpha:enum Scale_RGB:f Scale_Alpha:f ConstantColor:4f`,
  TexGen: 'StateAttribute Mode:enum PlaneS?4d PlaneT?4d PlaneR?4d PlaneQ?4d',
  TexMat: 'StateAttribute Matrix:matrix ScaleByTextureRectangleSize:bool',
  BlendFunc: 'StateAttribute SourceRGB:enum SourceAlpha:enum DestinationRGB:enum DestinationAlpha:enum',
  BlendColor: 'StateAttribute ConstantColor:4f',
  BlendEquation: 'StateAttribute EquationRGB:enum EquationAlpha:enum',
  AlphaFunc: 'StateAttribute Function:enum ReferenceValue:f',
  'CullFace FrontFace ShadeModel': 'StateAttribute Mode:enum',
  Depth: 'StateAttribute Function:enum ZNear:d ZFar:d WriteMask:bool',
  ColorMask: 'StateAttribute RedMask:bool GreenMask:bool BlueMask:bool AlphaMask:bool',
  PolygonMode: 'StateAttribute Mode?polygonMode',
  PolygonOffset: 'StateAttribute Factor:f Units:f',
  Point: 'StateAttribute Size:f FadeThresholdSize:f DistanceAttenuation:3f MinSize:f MaxSize:f',
  PointSprite: 'StateAttribute CoordOriginMode:enum',
  LineWidth: 'StateAttribute Width:f',
  Fog: 'StateAttribute Mode:enum Start:f End:f Density:f Color:4f FogCoordinateSource:enum UseRadialFog:bool',
  LightModel: 'StateAttribute AmbientIntensity:4f ColorControl:enum LocalViewer:bool TwoSided:bool',
  Program: `StateAttribute AttribBinding?bindings FragDataBinding?bindings Shaders?objects GeometryVerticesOut?labelled
    GeometryInputType?labelled GeometryOutputType?labelled ComputeGroups?3u@95-152 FeedBackVaryingsName?strings@116
    FeedBackMode?u@116 BindUniformBlock?bindings@150`,
  Shader: 'Object Type:enum ShaderSource?strings ShaderBinary:object',
  Uniform: `Object Type:enum NumElements:u Elements?someArray ${CALLBACKS}`,

  'Callback NodeCallback': 'Object NestedCallback:object',
  AnimationPath: 'Object TimeControlPointMap?keys LoopMode:enum',
  AnimationPathCallback: `Object AnimationPath:object PivotPoint:3d UseInverseMatrix:bool TimeOffset:d TimeMultiplier:d Pause:bool`,

  'osgVolume::Volume': 'Group VolumeTechniquePrototype:object',
  'osgVolume::VolumeScene': 'Group',
  'osgVolume::VolumeTile':
    'Group Volume:object@-89 Dirty:bool TileID?4i VolumeTechnique:object Locator:object Layer:object',
  'osgVolume::Locator': 'Object Transform:matrix LocatorCallbacks?objects@-89',
  'osgVolume::Layer':
    'Object FileName:string Locator:object DefaultValue:4f MinFilter?enum MagFilter?enum Property:object',
  'osgVolume::ImageLayer': 'osgVolume::Layer TexelOffset:4f TexelScale:4f Image:image',
  'osgVolume::CompositeLayer': 'osgVolume::Layer Layers?objects',
  'osgVolume::ImageDetails': 'Object TexelOffset:4f TexelScale:4f Matrix?matrix',
  'osgVolume::FixedFunctionTechnique': 'Object NumSlices:u',
  [`osgVolume::RayTracedTechnique osgVolume::MultipassTechnique osgVolume::LightingProperty
    osgVolume::MaximumIntensityProjectionProperty`]: 'Object',
  [`osgVolume::AlphaFuncProperty osgVolume::IsoSurfaceProperty osgVolume::TransparencyProperty
    osgVolume::SampleDensityProperty osgVolume::SampleDensityWhenMovingProperty osgVolume::SampleRatioProperty
    osgVolume::SampleRatioWhenMovingProperty`]: 'Object Value:f',
  'osgVolume::CompositeProperty': 'Object Properties?objects',
  'osgVolume::SwitchProperty': 'osgVolume::CompositeProperty ActiveProperty:i',
  'osgVolume::TransferFunctionProperty': 'Object TransferFunction:object',
  TransferFunction1D: 'Object ColorMap:colorMap',
  'osgVolume::VolumeSettings': `Object Filename:string Technique:enum ShadingModel:enum SampleRatio:f SampleRatioWhenMoving:f
    Cutoff:f Transparency:f`,
};

interface Property {
  readonly name: string;
  readonly type: string;
  readonly optional: boolean;
}

export interface ClassLayout {
  readonly properties: readonly Property[];
  /** This is true if the class has further properties, which are not known. */
  readonly partial: boolean;
}

const WORDS = new Map(
  Object.entries(LINES).flatMap(([names, line]) => names.split(/\s+/).map((name) => [name, line.split(/\s+/)])),
);

/**
 * Returns null if the class is not known. `schema` holds the property names that the file itself lists for its classes.
 */
export function classLayoutOf(
  type: string,
  version: number,
  schema: ReadonlyMap<string, readonly string[]>,
): ClassLayout | null {
  const words = WORDS.get(type);
  if (!words) return null;
  const inherited: Property[] = [];
  const own: Property[] = [];
  for (const word of words) {
    const [, name = '', mark, valueType = '', from, to] =
      /^(.+?)(?:([:?])(?<!::)(\w+))?(?:@(\d*)(?:-(\d+))?)?$/.exec(word) ?? [];
    if (version < Number(from || 0) || version > Number(to ?? Infinity) || name === '…') continue;
    if (mark) own.push({ name, type: valueType, optional: mark === '?' });
    else inherited.push(...(classLayoutOf(name, version, schema)?.properties ?? []));
  }
  const listed = type === 'Array' ? undefined : schema.get(type);
  const ordered = listed
    ? [...new Set(listed)].flatMap((name) => own.filter((property) => property.name === name))
    : own;
  return { properties: [...inherited, ...ordered], partial: words.includes('…') };
}
