/** Gives the layouts of `osgParticle`'s classes, as `classes.ts` does, and reads their own types of property. */
import {
  all,
  braced,
  constant,
  flagged,
  labelled,
  labelledNumber,
  listOf,
  object,
  type Read,
  record,
  string,
} from './reads.ts';

const LINES: Readonly<Record<string, string>> = {
  SystemFields: `DefaultBoundingBox?box ParticleAlignment:enum AlignVectorX:3f AlignVectorY:3f
    ParticleScaleReferenceFrame:enum UseVertexArray:bool UseShaders:bool DoublePassRendering:bool Frozen:bool
    DefaultParticleTemplate?particle FreezeOnCull:bool SortMode:enum VisibilityDistance:d`,
  ParticleSystem: 'DrawableAlone osgParticle::SystemFields',
  ConnectedParticleSystem: 'Drawable osgParticle::SystemFields',
  ParticleSystemUpdater: 'Node ParticleSystems?objects',
  ParticleProcessor: `Node ReferenceFrame:enum Enabled:bool ParticleSystem:object Endless:bool LifeTime:d StartTime:d
    CurrentTime:d ResetTime:d`,
  ModularEmitter: `osgParticle::ParticleProcessor UseDefaultTemplate:bool ParticleTemplate?particle Counter:object
    Placer:object Shooter:object`,
  ModularProgram: 'osgParticle::ParticleProcessor Operators?objects',
  FluidProgram: 'osgParticle::ParticleProcessor Acceleration:3f FluidViscosity:f FluidDensity:f Wind:3f',
  'FireEffect SmokeEffect SmokeTrailEffect ExplosionEffect ExplosionDebrisEffect': `Group ParticleSystem?held
    TextureFileName:string Position:3f Scale:f Intensity:f StartTime:d EmitterDuration:d Wind:3f`,
  LinearInterpolator: 'Object',

  RandomRateCounter: 'Object RateRange?2f',
  ConstantRateCounter: 'Object MinimumNumberOfParticlesToCreate:i NumberOfParticlesPerSecondToCreate:d',
  PointPlacer: 'Object Center:3f',
  BoxPlacer: 'Object Center:3f XRange?2f YRange?2f ZRange?2f',
  SectorPlacer: 'Object Center:3f RadiusRange?2f PhiRange?2f',
  SegmentPlacer: 'Object VertexA:3f VertexB:3f',
  MultiSegmentPlacer: 'Object Vertices?positions',
  CompositePlacer: 'Object Placers?objects',
  RadialShooter: 'Object ThetaRange?2f PhiRange?2f InitialSpeedRange?2f InitialRotationalSpeedRange?6d',

  AccelOperator: 'Object Acceleration:3f',
  AngularAccelOperator: 'Object AngularAcceleration:3f',
  ForceOperator: 'Object Force:3f',
  'DampingOperator AngularDampingOperator': 'Object Damping:3f CutoffLow:f CutoffHigh:f',
  // OpenSceneGraph does write the density twice, and the viscosity not at all.
  FluidFrictionOperator: 'Object FluidDensity:f FluidDensity:f Wind:3f OverrideRadius:f',
  OrbitOperator: 'Object Center:3f Magnitude:f Epsilon:f MaxRadius:f',
  ExplosionOperator: 'Object Center:3f Radius:f Magnitude:f Epsilon:f Sigma:f',
  BounceOperator: 'Object Domains?domains Friction:f Resilience:f Cutoff:f',
  SinkOperator: 'Object Domains?domains SinkTarget:enum SinkStrategy:enum',
};

export const PARTICLE_CLASSES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(LINES).map(([names, line]) => [names.replace(/\S+/g, 'osgParticle::$&'), line]),
);

const someObject = labelled(flagged(braced(object)));

const particle = record('particleTemplate', {
  shape: labelled(constant),
  lifeTime: labelledNumber('d'),
  sizeRange: labelledNumber('2f'),
  alphaRange: labelledNumber('2f'),
  colorRange: labelledNumber('8d'),
  interpolators: all(someObject, someObject, someObject),
  radius: labelledNumber('f'),
  mass: labelledNumber('f'),
  position: labelledNumber('3d'),
  velocity: labelledNumber('3d'),
  angle: labelledNumber('3d'),
  angularVelocity: labelledNumber('3d'),
  textureTile: labelledNumber('3i'),
  drawable: (source, owner) => (source.version < 145 ? someObject(source, owner) : null),
});

const DOMAIN_FIELDS = {
  plane: labelledNumber('4d'),
  vertices1: labelledNumber('3f'),
  vertices2: labelledNumber('3f'),
  vertices3: labelledNumber('3f'),
  basis1: labelledNumber('3f'),
  basis2: labelledNumber('3f'),
  factors: labelledNumber('2f'),
};

const domain: Read = (source, owner) => {
  const type = String(labelled(string)(source, owner)).slice(0, 80).toLowerCase();
  return braced(record(type, DOMAIN_FIELDS))(source, owner);
};

export const PARTICLE_READS: Readonly<Record<string, Read>> = { particle: braced(particle), domains: listOf(domain) };
