/**
 * Lists the fields of each class in an `.ive` file, in their stored order and under the names that `.osgt` uses.
 *
 * An entry is the class's number in hexadecimal, its base class, and then its fields as `Name:type`. A field without a
 * name is read and discarded. `@12` means from that version of the format on, and `@-11` up to that version.
 * `values.ts` defines the types.
 */
const POSED = 'Center:3f Radius:f Height:f Rotation:4f';
const COMBINED = [
  'Combine_RGB Combine_Alpha',
  ...['Source', 'Operand'].flatMap((kind) =>
    ['RGB', 'Alpha'].map((part) => [0, 1, 2].map((index) => `${kind}${index}_${part}`).join(' ')),
  ),
]
  .join(' ')
  .replace(/\S+/g, '$&:i');

const LINES: Readonly<Record<string, string>> = {
  Object: '1 Name:string@12 :byte :userData@31',
  Node: `2 Object Name:string@-11 :bool :strings StateSet:someStateSet UpdateCallback:someInline :someInline@6 :someInline@39
    InitialBound:someSphere@10 NodeMask:u`,
  Group: '3 Node Children:nodes',
  MatrixTransform: '4 Group Matrix:16d',
  Geode: '6 Node Drawables:drawables',
  LightSource: '8 Group Light:someInline ReferenceFrame:i',
  Billboard: '10 Geode Mode:i Axis:3f Normal:3f PositionList:positions',
  LOD: '11 Group Radius:f@3 CenterMode:i UserCenter:center RangeMode:i@3 RangeList:pairs',
  Sequence: `12 Group DefaultTime:f@22 TimeList:floats :f@22 LoopMode:i Begin:i End:i Speed:f NumRepeats:i Mode:i :i@22
    ClearOnStop:i@22`,
  Transform: '13 Group ReferenceFrame:i',
  PositionAttitudeTransform: '14 Transform Position:3f Attitude:4f Scale:3f PivotPoint:3f',
  Switch: '16 Group ValueList:childFlags',
  'osgSim::Impostor': '18 LOD :f',
  PagedLOD: `21 Node DatabasePath:string@6 Radius:f :u :bool@41 Children:nodes CenterMode:i UserCenter:center RangeMode:i
    RangeList:pairs FileNames:strings :floats@15 :floats@15`,
  'osgSim::DOFTransform': '22 Transform :16d :36f :byte@11 :u :bool',
  CoordinateSystemNode: '23 Group :string :string :someInline',
  EllipsoidModel: '24 Object :2d',
  TexGenNode: '25 Group :u :someInline',
  ClipNode: '26 Group :i@37 :inlines',
  ProxyNode: '27 Node Radius:f CenterMode:i UserCenter:center :i@45 FileNames:strings Children:nodes',
  CameraView: '29 Transform Position:3f Attitude:4f :d :i :d',
  AutoTransform: `30 Transform Position:3f PivotPoint:3f :f AutoRotateMode:i AutoScaleToScreen:bool MinimumScale:f@25
    MaximumScale:f@25 AutoScaleTransitionWidthRatio:f@25 Rotation:4f Scale:3f`,
  'osgSim::MultiSwitch': '100008 Group NewChildDefaultValue:bool ActiveSwitchSet:u Values:switchSets',
  Effect: '1000002 Group :bool :i',
  'osgFX::MultiTextureControl': '1000001 Group :floats',
  'osgFX::SpecularHighlights': '1000003 Effect :2i SpecularColor:4f SpecularExponent:f',
  'osgFX::Scribe': '1000006 Effect :5f',
  'osgFX::Cartoon': '1000005 Effect :5f :i',

  AnimationPath: '15 Object LoopMode:i TimeControlPointMap:keys',
  AnimationPathCallback: '51 Object PivotPoint:3f TimeOffset:d TimeMultiplier:d :2d AnimationPath:pathInline',
  ClusterCullingCallback: '52 Object :8f',

  Drawable: '1000 Object StateSet:someStateSet :someInline InitialBound:someBox@10 :bool :bool :bool',
  Geometry: `1001 Drawable PrimitiveSetList:inlines VertexArray:data NormalArray:oldNormals@-12 NormalArray:boundData@13
    ColorArray:boundData :boundData :boundData TexCoordArrayList:dataList VertexAttribArrayList:attributeList`,
  ShapeDrawable: '1002 Object@-3 Drawable@4 Color:4f Shape:someShape',
  Sphere: '2001 Object Center:3f Radius:f',
  Box: '2002 Object Center:3f HalfLengths:3f Rotation:4f',
  Cone: `2004 Object ${POSED}`,
  Cylinder: `2005 Object ${POSED}`,
  Capsule: `2006 Object ${POSED}`,
  HeightField: '2007 Object Area:2i Origin:3f XInterval:f YInterval:f Rotation:4f SkirtHeight:f :u Heights:floatArray',
  PrimitiveSet: '10000 Object :i@38 Mode:i',
  DrawArrays: '10001 PrimitiveSet First:i Count:i',
  DrawArrayLengths: '10002 PrimitiveSet First:i vector:elements',
  DrawElementsUShort: '10003 PrimitiveSet vector:elements',
  DrawElementsUInt: '10004 PrimitiveSet vector:elements',
  DrawElementsUByte: '10005 PrimitiveSet vector:elements',
  'osgText::Text': `10000001 Drawable Font:string :2i CharacterSize:2f CharacterSizeMode:u MaximumWidth:f :f :f@20 Alignment:u
    Rotation:4f AutoRotateToScreen:bool Layout:u Position:3f Color:4f :u :5f@41 :25f@28 Text:text`,

  StateSet: `5 Object RenderBinMode:byte BinNumber:i BinName:string ModeList:modes AttributeList:attributes
    TextureModeList:unitModes TextureAttributeList:unitAttributes UniformList:uniforms@10`,
  Light:
    '9 Object LightNum:i Ambient:4f Diffuse:4f Specular:4f Position:4f Direction:3f :3f SpotExponent:f SpotCutoff:f',
  AlphaFunc: '101 Object Function:i ReferenceValue:f',
  BlendFunc: '102 Object SourceRGB:i DestinationRGB:i',
  'BlendFunc separate': '103 Object SourceRGB:i DestinationRGB:i :2i',
  BlendColor: '105 Object ConstantColor:4f',
  Material: '110 Object ColorMode:i Ambient:faces Diffuse:faces Specular:faces Emission:faces Shininess:faceNumbers',
  Texture: `120 Object WRAP_S:i WRAP_T:i :i MIN_FILTER:i MAG_FILTER:i MaxAnisotropy:f BorderColor:4f :i :i@8 :2i@9 :2i@14
    :bool@43 :2i@43`,
  Texture1D: '121 Texture Image:image',
  Texture2D: '122 Texture Image:image',
  TextureCubeMap: '124 Texture :3i Mode:byte@-28 PosX:face NegX:face PosY:face NegY:face PosZ:face NegZ:face',
  TexEnv: '125 Object Mode:i Color:4f',
  TexEnvCombine: `126 Object ${COMBINED} Scale_RGB:f Scale_Alpha:f ConstantColor:4f`,
  TexGen: '127 Object Mode:i PlaneS:plane@5 PlaneT:plane@5 PlaneR:plane@5 PlaneQ:plane@5',
  CullFace: '128 Object Mode:i',
  PolygonOffset: '129 Object Factor:f Units:f',
  ShadeModel: '12a Object Mode:i',
  Point: '12b Object Size:f :f DistanceAttenuation:3f MinSize:f MaxSize:f',
  TexMat: '12c Object Matrix:16f :bool@17',
  LineWidth: '12d Object Width:f',
  Depth: '130 Object Function:i WriteMask:bool :2f',
  Stencil: '131 Object :7i',
  ColorMask: '133 Object RedMask:bool GreenMask:bool BlueMask:bool :bool',
  BlendEquation: '134 Object EquationRGB:i :i@40',
  LightModel: '1121 Object TwoSided:bool LocalViewer:bool AmbientIntensity:4f ColorControl:i',
  ClipPlane: '1122 Object :4d :u',
  FrontFace: '1123 Object Mode:i',
  Program: '1124 Object :3i@30 AttribBinding:bindings Shaders:shaders',
  Shader: '1125 Object :string@-11 Type:i ShaderSource:source',
  Uniform: '1126 Object Type:i Name:string@-11 :u@16 Elements:array@16 Elements:oldUniform@-15',
  Viewport: '1127 Object :4i',
  Scissor: '1128 Object :4i',
  PolygonMode: '1129 Object Mode:i :i',
  TextureRectangle: '1130 Texture Image:image',
  PointSprite: '1131 Object :i',
  Multisample: '1132 Object :f :bool :i',
  Fog: '1133 Object Mode:i Density:f Start:f End:f Color:4f :i',
  LineStipple: '1134 Object :byte :byte :i',
  Image: '7 Object FileName:string :i@32 :pixels',

  'osgVolume::Volume': '30000a Group',
  'osgVolume::VolumeTile': '300001 Group Locator:locator Layer:layer VolumeTechnique:technique',
  'osgVolume::Locator': '300002 Object Transform:16d',
  VolumeLayer: '300003 Object Locator:locator Property:property',
  'osgVolume::ImageLayer': '300004 VolumeLayer Image:layerImage',
  'osgVolume::CompositeLayer': '300005 VolumeLayer Layers:layers',
  CompositeProperty: '300011 Object Properties:properties',
  'osgVolume::SwitchProperty': '300015 CompositeProperty ActiveProperty:u',
  'osgVolume::TransferFunctionProperty': '300016 Object TransferFunction:transferFunction',
  'osgVolume::MaximumIntensityProjectionProperty': '300017',
  'osgVolume::LightingProperty': '300018',
  ScalarProperty: '300012 Object Value:f',
  'osgVolume::AlphaFuncProperty': '300013 ScalarProperty',
  'osgVolume::IsoSurfaceProperty': '300014 ScalarProperty',
  'osgVolume::SampleDensityProperty': '300019 ScalarProperty',
  'osgVolume::TransparencyProperty': '30001a ScalarProperty',
  'osgVolume::PropertyAdjustmentCallback': '30001b Object :5i',
};

export interface IveClass {
  readonly type: string;
  readonly id: number;
  /** A part is a field or, if it has no `valueType`, a base class. It is present in the versions `from` to `to`. */
  readonly parts: readonly {
    readonly name: string;
    readonly valueType?: string;
    readonly from: number;
    readonly to: number;
  }[];
}

export const CLASSES: readonly IveClass[] = Object.entries(LINES).map(([name, line]) => {
  const [id = '', ...words] = line.split(/\s+/);
  const parts = words.map((word) => {
    const [, partName = '', valueType, from, to] = /^(\w*)(?::(\w+))?(?:@(\d*)(?:-(\d+))?)?$/.exec(word) ?? [];
    return { name: partName, valueType, from: Number(from || 0), to: Number(to ?? Infinity) };
  });
  return { type: name.replace(/ .*/, ''), id: Number.parseInt(id, 16), parts };
});
