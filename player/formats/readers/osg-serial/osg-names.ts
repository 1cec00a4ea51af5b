/** Maps the property names and enum constants of `.osgt`, `.osgb` and `.ive` to the names that `.osg` uses. */

/** Each run of consecutive OpenGL constants gives the number of the first, and then the names in order. */
const GL_RUNS = `0x104 ADD; 0x200 NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS; 0 ZERO ONE;
  0x300 SRC_COLOR ONE_MINUS_SRC_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA ONE_MINUS_DST_ALPHA DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA_SATURATE;
  0x404 FRONT BACK; 0x408 FRONT_AND_BACK; 0x800 EXP EXP2; 0x900 CLOCKWISE COUNTER_CLOCKWISE; 0xbe2 BLEND;
  0x1200 AMBIENT DIFFUSE SPECULAR; 0x1600 EMISSION; 0x1602 AMBIENT_AND_DIFFUSE OFF; 0x1702 TEXTURE; 0x1b00 POINT LINE FILL;
  0x1d00 FLAT SMOOTH; 0x1e01 REPLACE; 0x2100 MODULATE DECAL; 0x2400 EYE_LINEAR OBJECT_LINEAR SPHERE_MAP; 0x2600 NEAREST LINEAR;
  0x2700 NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR; 0x2900 CLAMP REPEAT;
  0x8001 CONSTANT_COLOR ONE_MINUS_CONSTANT_COLOR CONSTANT_ALPHA ONE_MINUS_CONSTANT_ALPHA; 0x8006 FUNC_ADD RGBA_MIN RGBA_MAX;
  0x800a FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT; 0x812d CLAMP_TO_BORDER; 0x812f CLAMP_TO_EDGE; 0x8370 MIRROR;
  0x84c0 TEXTURE0 TEXTURE1 TEXTURE2 TEXTURE3 TEXTURE4 TEXTURE5 TEXTURE6 TEXTURE7; 0x84e7 SUBTRACT; 0x8511 NORMAL_MAP REFLECTION_MAP;
  0x8574 ADD_SIGNED INTERPOLATE CONSTANT PRIMARY_COLOR PREVIOUS; 0x86ae DOT3_RGB DOT3_RGBA; 0x8b30 FRAGMENT VERTEX;
  0x8dd9 GEOMETRY; 0x8e87 TESSEVALUATION TESSCONTROL; 0x91b9 COMPUTE`;

export const GL_NAMES: ReadonlyMap<number, string> = new Map(
  GL_RUNS.split(';').flatMap((run) => {
    const [first, ...names] = run.trim().split(' ');
    return names.map((name, index) => [Number(first) + index, name] as const);
  }),
);

const ALIGNMENTS = ['LEFT', 'CENTER', 'RIGHT'];

/**
 * These are OpenSceneGraph's own enums, keyed by `Class.Property` or by the property alone. A name's index is its
 * number.
 */
export const OSG_ENUM_NAMES: Readonly<Record<string, readonly string[]>> = {
  ReferenceFrame: ['RELATIVE_RF', 'ABSOLUTE_RF', 'ABSOLUTE_RF_INHERIT_VIEWPOINT'],
  AutoRotateMode: ['NO_ROTATION', 'ROTATE_TO_SCREEN', 'ROTATE_TO_CAMERA'],
  'Billboard.Mode': ['POINT_ROT_EYE', 'POINT_ROT_WORLD', 'AXIAL_ROT'],
  'Sequence.Mode': ['START', 'STOP', 'PAUSE', 'RESUME'],
  'Sequence.LoopMode': ['LOOP', 'SWING'],
  'AnimationPath.LoopMode': ['SWING', 'LOOP', 'NO_LOOPING'],
  CenterMode: ['USE_BOUNDING_SPHERE_CENTER', 'USER_DEFINED_CENTER', 'UNION_OF_BOUNDING_SPHERE_AND_USER_DEFINED'],
  RangeMode: ['DISTANCE_FROM_EYE_POINT', 'PIXEL_SIZE_ON_SCREEN'],
  RenderBinMode: ['INHERIT', 'USE', 'OVERRIDE', 'USE', 'PROTECTED', 'PROTECTED', 'OVERRIDE_PROTECTED'],
  ColorControl: ['SEPARATE_SPECULAR_COLOR', 'SINGLE_COLOR'],
  Binding: ['BIND_OFF', 'BIND_OVERALL', 'BIND_PER_PRIMITIVE_SET', 'BIND_PER_PRIMITIVE', 'BIND_PER_VERTEX'],
  CharacterSizeMode: ['OBJECT_COORDS', 'SCREEN_COORDS'],
  ShadingModel: ['Standard', 'Light', 'Isosurface', 'MaximumIntensityProjection'],
  PlayMode: ['ONCE', 'STAY', 'LOOP', 'PPONG'],
  Method: ['NORMALIZED', 'RELATIVE'],
  shape: ['POINT', 'QUAD', 'QUAD_TRIANGLESTRIP', 'HEXAGON', 'LINE', 'USER'],
  ParticleAlignment: ['BILLBOARD', 'FIXED'],
  ParticleScaleReferenceFrame: ['LOCAL_COORDINATES', 'WORLD_COORDINATES'],
  SortMode: ['NO_SORT', 'SORT_FRONT_TO_BACK', 'SORT_BACK_TO_FRONT'],
  SinkTarget: ['SINK_POSITION', 'SINK_VELOCITY', 'SINK_ANGULAR_VELOCITY'],
  SinkStrategy: ['SINK_INSIDE', 'SINK_OUTSIDE'],
  Layout: ['LEFT_TO_RIGHT', 'RIGHT_TO_LEFT', 'VERTICAL'],
  Alignment: [
    ...ALIGNMENTS.flatMap((across) => ['TOP', 'CENTER', 'BOTTOM'].map((down) => `${across}_${down}`)),
    ...[...ALIGNMENTS, ...ALIGNMENTS].map((across) => `${across}_BASE_LINE`),
  ],
};

/** This matches the names of the properties that hold an OpenGL constant. */
export const HOLDS_GL_NAME =
  /^(Mode|ColorMode|Function|Type|WRAP_.|M.._FILTER|(Source|Destination|Equation)RGB|(Combine|Source\d|Operand\d)_\w+)$/;

/**
 * An entry is `Property=osgName`, or a name that stays as it is. Any other property only gets a lower-case first
 * letter.
 */
export const FIELD_NAMES: ReadonlyMap<string, string> = new Map(
  `WRAP_S=wrap_s WRAP_T=wrap_t MIN_FILTER=min_filter MAG_FILTER=mag_filter SourceRGB=source DestinationRGB=destination
  AlphaFunc.Function=comparisonFunc LightNum=light_num SpotExponent=spot_exponent SpotCutoff=spot_cutoff FileName=file
  RenderingHint=rendering_hint PlaneS=plane_s PlaneT=plane_t PlaneR=plane_r PlaneQ=plane_q MinSize=min_size MaxSize=max_size
  DistanceAttenuation=distance_attenuation Area=NumColumnsAndRows Billboard.Mode=Mode ColorMode LocalViewer Axis Normal
  RangeMode LoopMode NewChildDefaultValue ActiveSwitchSet DatabasePath Center Radius Height HalfLengths Origin XInterval
  YInterval SkirtHeight Box.Rotation=Rotation Cone.Rotation=Rotation Cylinder.Rotation=Rotation Capsule.Rotation=Rotation
  HeightField.Rotation=Rotation PlayMode=playmode VertexA=vertex_A VertexB=vertex_B TextureFileName=textFileName
  osgParticle::FluidProgram.FluidViscosity=viscosity osgParticle::FluidProgram.FluidDensity=density`
    .split(/\s+/)
    .map((word) => [word.split('=')[0] as string, word.split('=').at(-1) as string]),
);

/** `.osg` writes these properties as a list in braces, under the name given here. */
export const LIST_NAMES: Readonly<Record<string, string>> = {
  Matrix: 'Matrix',
  ValueList: 'ValueList',
  RangeList: 'RangeList',
  PositionList: 'Positions',
  TimeList: 'frameTime',
  TimeControlPointMap: 'ControlPoints',
  FileNames: 'FileNameList',
  RangeDataList: 'FileNameList',
  ShaderSource: 'code',
  Transform: 'Transform',
  ColorMap: 'Colours',
  InvBindMatrixInSkeletonSpace: 'InvBindMatrixInSkeletonSpace',
  Keyframes: 'Keyframes',
  TargetNames: 'TargetNames',
  Vertices: 'Vertices',
};

/** `.osg` writes the object or objects of these properties straight into their owner's braces, without a name. */
export const NESTED_PROPERTIES: ReadonlySet<string> = new Set(
  `Children Drawables Shaders StateSet Light Image AnimationPath TessellationHints NestedCallback
  Layers Properties Locator Layer Property TransferFunction VolumeTechnique VolumeTechniquePrototype
  Animations Channels StackedTransforms SourceGeometry MorphTargets
  ParticleSystem DefaultParticleTemplate ParticleTemplate Counter Placer Placers Shooter Operators Domains`.split(
    /\s+/,
  ),
);
