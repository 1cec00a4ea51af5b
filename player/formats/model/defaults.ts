/** Defines the OpenGL state with which Present3D starts to draw a model, and other defaults that the readers share. */
import type { FaceMaterial, Light, Material, Matrix, State, Texture, UnitState, Wrap } from './state.ts';

export const DEFAULT_FACE: FaceMaterial = {
  ambient: [0.2, 0.2, 0.2, 1],
  diffuse: [0.8, 0.8, 0.8, 1],
  specular: [0, 0, 0, 1],
  emission: [0, 0, 0, 1],
  shininess: 0,
};

export const DEFAULT_MATERIAL: Material = { colorMode: 'AMBIENT_AND_DIFFUSE', front: DEFAULT_FACE, back: DEFAULT_FACE };

export const HEADLIGHT: Light = {
  number: 0,
  ambient: [0, 0, 0, 1],
  diffuse: [0.8, 0.8, 0.8, 1],
  specular: [1, 1, 1, 1],
  position: [0, 0, 1, 0],
  spotDirection: [0, 0, -1],
  spotExponent: 0,
  spotCutOffDegrees: 180,
};

export const DEFAULT_UNIT: UnitState = {
  enabled: false,
  cubeEnabled: false,
  sprite: false,
  combine: null,
  texture: null,
  environment: { mode: 'MODULATE', color: [0, 0, 0, 0] },
  generator: {
    mode: 'OBJECT_LINEAR',
    planes: [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ],
  },
  generateS: false,
  generateT: false,
  generateR: false,
  generateQ: false,
  matrix: null,
  texCoordSet: null,
};

export const DEFAULT_STATE: State = {
  lighting: true,
  light0: true,
  light1: false,
  light2: false,
  light3: false,
  light4: false,
  light5: false,
  light6: false,
  light7: false,
  lightModel: { ambient: [0.1, 0.1, 0.1, 1], twoSided: false, localViewer: false, separateSpecular: false },
  material: null,
  flat: false,
  normalize: true,
  rescaleNormals: false,
  blend: false,
  blendWhereTranslucent: false,
  blendFunction: { source: 'SRC_ALPHA', destination: 'ONE_MINUS_SRC_ALPHA' },
  blendEquation: 'FUNC_ADD',
  blendColor: [1, 1, 1, 1],
  alphaTest: true,
  alphaFunction: { comparison: 'ALWAYS', reference: 1 },
  cull: false,
  cullFace: 'BACK',
  clockwise: false,
  mirroringSwapsFaces: true,
  depthTest: true,
  depth: { comparison: 'LESS', write: true },
  colorWrite: true,
  polygonMode: 'FILL',
  offsetPolygons: false,
  polygonOffset: { factor: 0, units: 0 },
  pointPixels: 1,
  pointFalloff: null,
  program: null,
  gloss: null,
  linePixels: 1,
  fogged: false,
  fog: { mode: 'EXP', density: 1, start: 0, end: 1, color: [0, 0, 0, 0] },
  bin: { number: 0, sorted: false },
};

export const TRANSLUCENT = { blend: true, bin: { number: 10, sorted: true } } as const;

/** This rotates a model from a format in which Y is up to the show's coordinates, in which Z is up. */
export const Y_TO_Z: Matrix = [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1];

export function plainTexture(picture: number, s: Wrap = 'REPEAT', t: Wrap = s): Texture {
  return {
    picture,
    wrap: [s, t],
    minFilter: 'LINEAR_MIPMAP_LINEAR',
    magFilter: 'LINEAR',
    anisotropy: 1,
    borderColor: [0, 0, 0, 0],
  };
}
