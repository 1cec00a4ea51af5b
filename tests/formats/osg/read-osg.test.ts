import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inherit, NO_STATE } from '../../../player/formats/model/state.ts';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { ball, geode, group, MEDLEY, moved, read, square, state, textured } from './samples.ts';

const codeOf = (text, path?) =>
  read(text, path).then(
    () => 'none',
    (error) => error.problem.code,
  );
const stateOf = async (text) => (await read(group(state(text), ball()))).root.state;

describe('text', () => {
  it('reads a medley without a note, sharing what is shared', async () => {
    const { root, notes, pictures } = await read(MEDLEY);
    expect(notes).toEqual([]);
    expect(pictures).toMatchObject([{ file: 'a.png', at: { line: 2 } }]);
    expect(root.children[0].name).toBe('a "b"');
    expect(root.children[1].children[0]).toBe(root.children[0]);
  });

  it.each([
    ['CR LF', MEDLEY.replaceAll('\n', '\r\n')],
    ['CR', MEDLEY.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${MEDLEY}`],
    ['UTF-16', Buffer.from(`\ufeff${MEDLEY}`, 'utf16le')],
  ])('reads the same with %s', async (_, text) => {
    expect(await read(text)).toEqual(await read(MEDLEY));
  });

  it('keeps Windows paths and Windows-1252 names', async () => {
    const text = Buffer.from(geode(square({ stateText: textured('maps\\größe.png') })), 'latin1');
    expect((await read(text)).pictures[0].file).toBe('maps\\größe.png');
  });

  it('reads numbers as Number does', async () => {
    const numbers = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
    const texts = fc.oneof(
      numbers.map(String),
      numbers.map((value) => `-${value.toFixed(5)}`),
    );
    const isExact = async (text) => (await read(moved(`${text} 0 0`, ball()))).root.matrix[12] === Number(text);
    await fc.assert(fc.asyncProperty(texts, isExact), { seed: 1, numRuns: 100 });
  });
});

describe('state', () => {
  it('reads modes by name and number, and sends loose texture state to unit 0', async () => {
    const { settings, units } = await stateOf(
      'GL_BLEND ON 0xb44 OVERRIDE_ON GL_FOG INHERIT GL_TEXTURE_2D PROTECTED|OFF',
    );
    expect(settings).toMatchObject({ blend: { value: true, override: false }, cull: { value: true, override: true } });
    expect(settings.fogged).toBeUndefined();
    expect(units[0].enabled).toMatchObject({ value: false, protected: true });
  });

  it.each([
    ['rendering_hint TRANSPARENT_BIN', { number: 10, sorted: true }],
    ['rendering_hint TRANSPARENT_BIN renderBinMode INHERIT', undefined],
    ['renderBinMode USE binNumber -3 binName RenderBin', { number: -3, sorted: false }],
  ])('finds the bin of %s', async (text, bin) => {
    expect((await stateOf(text)).settings.bin?.value).toEqual(bin);
  });

  it('reads a material for each face', async () => {
    const text = 'Material { diffuseColor FRONT 1 0 0 diffuseColor BACK 0 1 0 0.5 shininess 500 }';
    expect((await stateOf(text)).settings.material.value).toMatchObject({
      colorMode: 'OFF',
      front: { diffuse: [1, 0, 0, 1], shininess: 128 },
      back: { diffuse: [0, 1, 0, 0.5] },
    });
  });

  it('reads GeoState', async () => {
    const { root } = await read(group('GeoState { transparency ON texturing ON Texture { file a.rgb } }', ball()));
    expect(root.state).toMatchObject({
      settings: { blend: { value: true }, bin: { value: { sorted: true } } },
      units: [{ enabled: { value: true }, texture: { value: { picture: 0 } } }],
    });
  });

  it.each([
    ['OFF ON', true],
    ['OVERRIDE|OFF ON', false],
    ['OVERRIDE|OFF OVERRIDE|ON', false],
    ['OVERRIDE|OFF PROTECTED|ON', true],
    ['OVERRIDE|OFF PROTECTED|ON OFF', false],
  ])('inherits %s as %s', async (words, expected) => {
    const sets = await Promise.all(words.split(' ').map((word) => stateOf(`GL_LIGHTING ${word}`)));
    expect(sets.reduce(inherit, NO_STATE).settings.lighting.value).toBe(expected);
  });
});

describe('bounding spheres', () => {
  const flat = Math.SQRT2;
  const leaf = geode(square());
  it.each([
    [
      'a leaf, round the one box of its drawables',
      geode(square(), 'ShapeDrawable { Box { HalfLengths 1 1 1 } }'),
      0,
      3 ** 0.5,
    ],
    ['a group, reaching its farthest child', group(leaf, moved('4 0 0', leaf)), 2, 2 + flat],
    [
      'a transform, by its largest scale',
      `PositionAttitudeTransform { scale 1 3 1 pivotPoint 1 0 0 ${leaf} }`,
      -1,
      3 * flat,
    ],
    ['a switch, of what it shows', `Switch { ValueList { 0 1 } ${leaf} ${moved('4 0 0', leaf)} }`, 4, flat],
    ['a masked node', group(leaf, moved('4 0 0', 'nodeMask 0x0', leaf)), 2, 2 + flat],
    ['an absolute transform', group(leaf, moved('4 0 0', 'referenceFrame ABSOLUTE', leaf)), 0, flat],
    ['an LOD that gives its own', `LOD { Center 5 0 0 Radius 7 ${leaf} }`, 5, 7],
    ['a billboard, from the mean', `Billboard { ${square().repeat(3)} Positions { 0 0 0 0 0 0 3 0 0 } }`, 1, 10 ** 0.5],
    ['an initial bound', group('initialBound 1 0 0 5', leaf), 1, 5],
  ])('%s', async (_, text, x, radius) => {
    const close = (value) => expect.closeTo(value, 6);
    expect((await read(text)).sphere).toEqual({ center: [close(x), close(0), close(0)], radius: close(radius) });
  });
});

describe('faults', () => {
  it('skips an unknown node, names its line, and keeps its place in a switch', async () => {
    const { root, notes } = await read(`Switch { ValueList { 0 1 }\n  osgX::Thing { Group { } }\n${ball()} }`);
    expect(notes).toMatchObject([{ problem: { code: 'model-unknown-node' }, at: { line: 2, column: 3 } }]);
    expect(notes[0].problem.message).toContain('osgX::Thing');
    expect(root.shown).toEqual([true]);
  });

  it('shows what there is of a file that is cut short', async () => {
    const { root, notes } = await read(`Group { ${ball()} Geode { Geometry {`);
    expect(root.children[0].sphere).not.toBeNull();
    expect(notes[0].problem).toMatchObject({ code: 'model-damaged', message: 'The file ends inside Geometry.' });
  });

  it('refuses a node that holds itself', async () => {
    const { root, notes } = await read(`Group { UniqueID me ${ball()} Use me }`);
    expect([root.children.length, notes[0].problem.code]).toEqual([1, 'model-damaged']);
  });

  const chain = (length, uses) =>
    Array.from({ length }, (_, n) => `Group { UniqueID n${n + 1} ${`Use n${n} `.repeat(uses)}}`).join('\n');
  const seed = `Group { UniqueID n0 ${ball()} }`;
  it.each([
    ['an empty file', '', 'model-empty'],
    ['prose', 'Dear all, the model follows.', 'model-empty'],
    ['200,000 nested groups', 'Group { '.repeat(200_000), 'model-too-large'],
    ['nesting by Use', `${seed} ${chain(5000, 1)}`, 'model-too-large'],
    ['nesting by Use, out of sight', `Other { ${seed} ${chain(50_000, 1)} } Use n50000`, 'model-too-large'],
    ['sharing that doubles forty times', `${seed} ${chain(40, 2)}`, 'model-too-large'],
    ['a vast height field', geode('ShapeDrawable { HeightField { NumColumnsAndRows 1e5 1e5 } }'), 'model-too-large'],
    ['vast detail', geode('ShapeDrawable { Sphere { } TessellationHints { detailRatio 1e30 } }'), 'model-too-large'],
  ])('refuses %s', async (_, text, code) => {
    expect(await codeOf(text)).toBe(code);
  });

  it('names a format that it does not read', async () => {
    expect(await codeOf('solid cube', 'cube.xyz')).toBe('model-format');
  });
});

describe('any damage gives a sound model or a problem', () => {
  function checkNode({ mesh, children }) {
    for (const indices of mesh ? [mesh.triangles, mesh.lines, mesh.points] : []) {
      expect(indices.every((vertex) => vertex < mesh.positions.values.length / 3)).toBe(true);
    }
    children.forEach(checkNode);
  }

  async function survives(input) {
    const model = await read(input).catch((error) => {
      expect(error).toBeInstanceOf(ProblemError);
      return null;
    });
    if (!model) return;
    expect([...model.sphere.center, 1 / model.sphere.radius].every(Number.isFinite)).toBe(true);
    checkNode(model.root);
  }
  const check = (inputs, numRuns) => fc.assert(fc.asyncProperty(inputs, survives), { seed: 2, numRuns });

  it('cut anywhere', () =>
    check(
      fc.nat(MEDLEY.length).map((length) => MEDLEY.slice(0, length)),
      300,
    ));

  it('with words replaced', () => {
    const words = MEDLEY.split(/\s+/);
    const word = fc.constantFrom(...words, '', '{', '}', '"', '-1', '0.5', '4294967296', '1e308', 'nan', 'constructor');
    const edits = fc.array(fc.tuple(fc.nat(words.length - 1), word), { minLength: 1, maxLength: 12 });
    return check(
      edits.map((list) => Object.assign([...words], Object.fromEntries(list)).join(' ')),
      1000,
    );
  });

  it('with bytes replaced', () => {
    const edits = fc.array(fc.tuple(fc.nat(MEDLEY.length - 1), fc.nat(255)), { minLength: 1, maxLength: 30 });
    return check(
      edits.map((list) => Object.assign(Buffer.from(MEDLEY), Object.fromEntries(list))),
      300,
    );
  });
});
