import fc from 'fast-check';
import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { nodesUnder } from '../../../player/formats/model/names.ts';
import { FILES } from '../samples.ts';
import { expectDamageHandled, played } from './play.ts';
import { geode, group, moved, read } from './samples.ts';

const MONTH_SECONDS = 2_592_000;
const part = (type: string, fields = '') => `osgParticle::${type} { ${fields} }`;
const shooter = (speed: number, theta = 0) =>
  part('RadialShooter', `thetaRange ${theta} ${theta} phiRange 0 0 initialSpeedRange ${speed} ${speed}`);

/** By default, a point is born at the origin at 0.5 s, 1.5 s and so on, and rises by 1 a second for 4 s. */
function scene({
  template = '',
  system = '',
  emitter = '',
  rate = 1,
  operators = '',
  program = '',
  kind = 'ParticleSystem',
  above = (node: string) => node,
} = {}) {
  return group(
    geode(
      part(
        kind,
        `UniqueID it StateSet { GL_LIGHTING OFF } ${system} particleTemplate { shape POINT lifeTime 4 ${template} }`,
      ),
    ),
    above(
      part(
        'ModularEmitter',
        `Use it ${part('RandomRateCounter', `rateRange ${rate} ${rate}`)} ${shooter(1)} ${emitter}`,
      ),
    ),
    part('ModularProgram', `Use it ${program} ${operators}`),
    part('ParticleSystemUpdater', 'Use it'),
  );
}
const pointsAt = async (seconds: number, options = {}) => (await played(scene(options))).verticesAt(seconds)[0];
const heightsAt = async (seconds: number, options = {}) => (await pointsAt(seconds, options)).map(([, , z]) => z);

describe('an emitter', () => {
  it.each([
    [0, '', []],
    [2, '', [1.5, 0.5]],
    [MONTH_SECONDS, '', [3.5, 2.5, 1.5, 0.5]],
    [4, 'startTime 1 endless FALSE lifeTime 2', [2.5, 1.5]],
    [MONTH_SECONDS + 1, 'endless FALSE lifeTime 1 resetTime 3', [3.5, 0.5]],
    [2, 'enabled FALSE', []],
    [2, part('ConstantRateCounter', 'numberOfParticlesPerSecondToCreate 2'), [1.75, 1.25, 0.75, 0.25]],
  ])('at %d s, with "%s", has particles at %j', async (seconds, emitter, heights) => {
    expect(await heightsAt(seconds, { emitter })).toEqual(heights);
  });

  it.each([
    ['PointPlacer', 'center 1 2 3', (x, y, z) => x === 1 && y === 2 && z === 3],
    ['BoxPlacer', 'center 5 0 0 xRange 0 1', (x, y, z) => x >= 5 && x <= 6 && Math.max(y * y, z * z) <= 1],
    [
      'SectorPlacer',
      'radiusRange 2 3 phiRange 0 1.5',
      (x, y) => x > 0 && y >= 0 && Math.abs(Math.hypot(x, y) - 2.5) < 0.501,
    ],
    ['SegmentPlacer', 'vertex_A 1 1 0 vertex_B 2 2 0', (x, y) => x === y && x >= 1],
    ['MultiSegmentPlacer', 'vertex 0 1 0 vertex 1 1 0 vertex 1 2 0', (x, y) => x === 1 || y === 1],
  ])('places particles with a %s', async (type, fields, isInside) => {
    const points = await pointsAt(4, { rate: 10, emitter: `${shooter(0)} ${part(type, fields)}` });
    expect(points.filter((point) => isInside(...point))).toHaveLength(40);
    expect(new Set(points.map(String)).size).toBeGreaterThan(type === 'PointPlacer' ? 0 : 35);
  });

  it('leaves its particles behind as it moves, unless its frame is absolute', async () => {
    const path = 'AnimationPath { ControlPoints { 0 0 0 0 0 0 0 1 1 1 1  10 10 0 0 0 0 0 1 1 1 1 } }';
    const above = (node: string) => `MatrixTransform { UpdateCallbacks { AnimationPathCallback { ${path} } } ${node} }`;
    expect(await pointsAt(2, { above })).toEqual([
      [0.5, 0, 1.5],
      [1.5, 0, 0.5],
    ]);
    expect(await pointsAt(1, { above, emitter: 'referenceFrame ABSOLUTE' })).toEqual([[0, 0, 0.5]]);
  });

  it('does nothing below a switch that is off', async () => {
    expect(await pointsAt(2, { above: (node: string) => `Switch { ValueList { 0 } ${node} }` })).toEqual([]);
  });

  it.each([
    [1e9, ''],
    [100, 'lifeTime 0'],
  ])('is limited, with a warning, at %d a second and "%s"', async (rate, template) => {
    const model = await read(scene({ rate, template }));
    const [{ capacity }] = nodesUnder(model.root).flatMap((node) => node.mesh?.particles ?? []);
    expect([model.notes[0].problem.message, Math.round(capacity / 100)]).toEqual([
      expect.stringContaining('limited'),
      500,
    ]);
  });
});

describe('a program', () => {
  const ceiling = 'domain plane { plane 0 0 -1 1 }';
  it.each([
    ['AccelOperator', 'acceleration 0 0 -2', -2],
    ['ForceOperator', 'force 0 0 0.1', 4],
    ['DampingOperator', 'damping 0 0 0', 1 - Math.exp(-2)],
    ['DampingOperator', 'damping 0 0 0 cutoff 2 9', 2],
    ['FluidFrictionOperator', 'fluidDensity 1000 wind 0 0 -1', -2],
    ['BounceOperator', `${ceiling} resilience 0.5`, 0.5],
    ['BounceOperator', 'domain sphere { vertices1 0 0 2 factors 1 0 } resilience 1', 0],
    ['BounceOperator', 'domain disk { plane 0 0 -1 1 vertices1 0 0 1 factors 2 1 }', 2],
    ['BounceOperator', 'domain triangle { plane 0 0 -1 1 vertices1 -1 -1 1 basis1 0.2 0 0 basis2 0 0.2 0 }', 1],
    ['OrbitOperator', 'center 0 0 1000 magnitude 1e6', 4],
    ['ExplosionOperator', 'center 0 0 -1000 radius 1000 sigma 100 magnitude 2.507e8', 4],
  ])('with a %s of "%s" takes a particle to %d in 2 s', async (type, fields, height) => {
    expect((await heightsAt(2.5, { operators: part(type, fields) }))[0]).toBeCloseTo(height, 1);
  });

  it.each([
    ['inside', [0.5]],
    ['outside', []],
  ])('removes the particles %s of a sink', async (side, heights) => {
    const operators = part('SinkOperator', `domain box { vertices1 -1 -1 1 vertices2 1 1 1.2 } sinkStrategy ${side}`);
    expect(await heightsAt(3, { operators })).toEqual(heights);
  });

  it('acts only at its own times', async () => {
    const options = { operators: part('AccelOperator', 'acceleration 0 0 -2'), program: 'startTime 100' };
    expect(await heightsAt(2, options)).toEqual([1.5, 0.5]);
  });

  it('names an operator that is not known', async () => {
    expect((await read(scene({ operators: 'own::VortexOperator { }' }))).notes[0].problem.message).toContain('Vortex');
  });
});

describe('a particle', () => {
  it('is a quad that faces the eye, and changes its size, colour and tile with age', async () => {
    const template = 'shape QUAD sizeRange 1 3 alphaRange 1 0 colorRange 1 0 0 1 0 0 1 1 textureTile 2 2 4';
    const { instance, objectsAt, verticesAt } = await played(scene({ template, emitter: 'endless FALSE lifeTime 1' }));
    instance.root.rotation.x = -Math.PI / 2;
    instance.root.updateMatrixWorld(true);
    expect(verticesAt(2.5)).toEqual([
      [
        [-2, 0, 0],
        [2, 0, 0],
        [2, 4, 0],
        [-2, 4, 0],
      ],
    ]);
    const [{ geometry, material }] = objectsAt(2.5);
    expect([...geometry.attributes.color.array.slice(0, 4)]).toEqual([0.5, 0, 0.5, 0.5]);
    expect([...geometry.attributes.texCoord0.array.slice(0, 9)]).toEqual([0, 0, 0, 0.5, 0, 0, 0.5, 0.5, 0]);
    expect(material.depthWrite).toBe(false);
  });

  it.each([
    ['WORLD_COORDINATES', 1],
    ['LOCAL_COORDINATES', 10],
  ])('is sized in %s', async (frame, half) => {
    const inner = scene({ template: 'shape QUAD sizeRange 1 1', system: `particleScaleReferenceFrame ${frame}` });
    const { verticesAt } = await played(
      moved('0 0 0', inner).replace('1 0 0 0  0 1 0 0  0 0 1 0', '10 0 0 0  0 10 0 0  0 0 10 0'),
    );
    expect(verticesAt(1)[0][0]).toEqual([-half, -half, 5]);
  });

  it('is a line along its motion, or a part of a ribbon', async () => {
    expect(await heightsAt(1, { template: 'shape LINE sizeRange 2 2' })).toEqual([0.5, 2.5]);
    expect((await heightsAt(3, { kind: 'ConnectedParticleSystem' })).sort()).toEqual([0.5, 0.5, 1.5, 1.5, 2.5, 2.5]);
  });

  it('stays within the depth that is drawn, and keeps the frames coming', async () => {
    const { instance } = await played(scene({ emitter: shooter(100) }));
    expect([instance.reach.containsPoint(new Vector3(0, 0, 400)), instance.animated]).toEqual([true, true]);
  });
});

describe('files that OpenSceneGraph wrote', () => {
  const open = (name: string) => played(FILES[name], {}, name);
  /** Each format rounds numbers in its own way. */
  const systemsOf = async (name: string) => {
    const systems = nodesUnder((await read(FILES[name], name)).root).flatMap((node) => node.mesh?.particles ?? []);
    return JSON.stringify(
      systems,
      (_, value) => (typeof value === 'number' ? Math.min(1e9, Number(value.toPrecision(3))) : value),
      1,
    );
  };

  it.each(['operators.osgb', 'operators.osgx'])(
    '%s gives the systems of the .osg, and says that it lacks their state',
    async (name) => {
      expect(await systemsOf(name)).toBe(await systemsOf('operators.osg'));
      expect((await read(FILES[name], name)).notes).toMatchObject([
        { problem: { message: expect.stringContaining('no state') } },
      ]);
    },
  );

  it('gives the same effects in .osgb as in .osg, each once', async () => {
    expect(await systemsOf('effects.osgb')).toBe(await systemsOf('effects.osg'));
    const { model, verticesAt } = await open('effects.osgb');
    expect([model.notes, model.pictures.map(({ file }) => file)]).toEqual([
      [],
      ['Images/smoke.rgb', 'Images/particle.rgb'],
    ]);
    const [fire, , explosion, debris] = verticesAt(2.2);
    expect([fire.every(([x]) => x < -3), fire.length > 40, explosion.length, debris.length]).toEqual([
      true,
      true,
      0,
      800,
    ]);
  });

  it('lays a trail along the path of its effect', async () => {
    const [ribbon] = (await open('trail.osgb')).verticesAt(1);
    expect([ribbon.length, ribbon[0][0] > 7, ribbon.at(-1)[2] > 7]).toEqual([120, true, true]);
  });

  it('draws the same picture at a time, whatever was drawn before', async () => {
    const [wanderer, wanted] = [await open('operators.osg'), (await open('operators.osg')).verticesAt(2)];
    const isSame = fc.property(fc.array(fc.double({ min: 0, max: 4, noNaN: true }), { maxLength: 3 }), (times) => {
      for (const seconds of times) wanderer.objectsAt(seconds);
      expect(wanderer.verticesAt(2).join()).toBe(wanted.join());
    });
    fc.assert(isSame, { seed: 17, numRuns: 12 });
  });

  it.each(['operators.osgb', 'effects.osg'])('draws or refuses a damaged %s', (name) =>
    expectDamageHandled(FILES[name], name),
  );
});
