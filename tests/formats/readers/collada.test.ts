import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { animation, collada, geometry, inputs, instance, SKINNED_COLLADA, source, VERTEX } from './collada-sample.ts';
import { itSurvivesDamage, refusalFor } from './damaged.ts';
import { drawn, drawnAt, drawnCleanly, rounded, saying } from './drawn.ts';

const read = (parts, more) => drawnCleanly('a.dae', collada(parts), more);
const TEXTURE = '<texture texture="wall" texcoord="uv"/>';

describe('geometry', () => {
  const FRAME = '0 0 0  4 0 0  4 4 0  0 4 0  1 1 0  1 3 0  3 3 0  3 1 0';
  it.each([
    ['polygons', '<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph>', { area: 12 }],
    ['polylist', '<vcount>4</vcount><p>1 4 3 0</p>', { area: 4 }],
    ['tristrips', '<p>0 1 3 2</p><p>4 7 5</p>', { area: 18, normals: ['0 0 1'] }],
    ['trifans', '<p>0 1 2 3</p>', { area: 16, normals: ['0 0 1'] }],
    ['linestrips', '<p>0 1 2</p>', { lines: 2, lit: false }],
  ])('draws <%s>, in the one material that is bound', async (tag, lists, expected) => {
    const { surfaces } = await read({ geometries: geometry('shape', FRAME, `<${tag}>${VERTEX}${lists}</${tag}>`) });
    expect(surfaces).toMatchObject([{ ...expected, diffuse: [1, 0, 0, 1] }]);
  });

  it.each([
    ['Z_UP', '1 2 3'],
    ['Y_UP', '1 -3 2'],
    ['X_UP', '-2 -3 1'],
  ])('stands up a file with %s', async (up, point) => {
    expect((await read({ up, geometries: geometry('shape', '1 2 3', '') })).points).toEqual([point]);
  });

  it('keeps the hierarchy and its names, with nodes of a library and of another file', async () => {
    const { surfaces, box } = await read(
      {
        libraries: `<library_nodes><node id="wheel" name="Wheel & tyre"><scale>2 2 2</scale>${instance()}</node></library_nodes>`,
        nodes: `<node name="cart"><translate>10 0 0</translate><rotate>0 0 1 90</rotate><instance_node url="#wheel"/></node>
          <node name="load"><instance_node url="other.dae#part"/></node>`,
      },
      { 'other.dae': collada() },
    );
    expect(surfaces.map(({ path }) => path)).toEqual(['scene/cart/Wheel & tyre', 'scene/load/part']);
    expect(box).toEqual([-1, -2, -2, 10, 2, 2]);
  });

  it('reads UTF-16 and decimal commas', async () => {
    const text = `\ufeff${collada({ geometries: geometry('shape', '0,5 1,5 2', '') })}`;
    expect((await drawnCleanly('a.dae', Buffer.from(text, 'utf16le'))).points).toEqual(['0.5 1.5 2']);
  });

  it('warns of a shape that is no mesh, and of a node that holds itself', async () => {
    const text = collada({
      geometries: `${geometry('shape')}<geometry id="curve"><spline/></geometry>`,
      nodes: `<node id="a">${instance()}${instance('geometry', '#curve')}<instance_node url="#a"/></node>`,
    });
    expect(await drawn('a.dae', text)).toMatchObject({ area: 4, warnings: saying('<spline>', 'itself') });
  });
});

describe('materials', () => {
  const clear = (mode, color, factor) =>
    `<transparent${mode && ` opaque="${mode}"`}><color>${color}</color></transparent><transparency><float>${factor}</float></transparency>`;

  it.each([
    ['', clear('A_ONE', '0 0 0 0.5', 0.5), 0.25, []],
    ['', clear('RGB_ZERO', '1 1 1 1', 0.25), 0.75, []],
    ['Google SketchUp 6.0.515', clear('', '1 1 1 1', 0), 1, []],
    ['Google SketchUp 6.0.515', clear('', '1 1 1 1', 0.25), 0.75, []],
    ['FBX COLLADA exporter', clear('', '0 0 0 1', 1), 1, []],
    ['', clear('', '1 1 1 1', 0), 1, []],
    ['', clear('A_ONE', '1 1 1 1', 0), 1, saying('would be invisible')],
  ])('%j with %s has the opacity %d', async (tool, shading, opacity, warnings) => {
    expect(await drawn('a.dae', collada({ tool, shading }))).toMatchObject({
      surface: { diffuse: [1, 1, 1, opacity] },
      warnings,
    });
  });

  it('shows as it is a picture that only gives off light, as scanners write it', async () => {
    const { surface } = await read({ shading: `<emission>${TEXTURE}</emission>` });
    expect(surface).toMatchObject({ lit: false, pictures: ['maps/old wall.png'] });
  });

  it('warns of the maps that it leaves out', async () => {
    const { warnings } = await drawn('a.dae', collada({ shading: `<specular>${TEXTURE}</specular>` }));
    expect(warnings).toEqual(saying('Only the textures for colour'));
  });
});

describe('animation', () => {
  const moving = (animations, libraries = '') =>
    read({
      animations,
      libraries,
      geometries: geometry('shape', '1 0 0', ''),
      nodes: `<node id="part"><translate sid="t">0 0 0</translate><rotate sid="r">0 0 1 0</rotate>${instance()}</node>`,
    });
  const pointsAt = ({ model }, times, clips) => times.map((seconds) => drawnAt(model, seconds, clips).points[0]);

  it('plays channels together, with a whole turn between two keys, and loops', async () => {
    const result = await moving(
      animation('a', 'part/r.ANGLE', 1, '0 4', '0 360') + animation('b', 'part/t.Z', 1, '0 4', '0 8'),
    );
    expect(pointsAt(result, [1, 2, 5])).toEqual(['0 1 2', '-1 0 4', '0 1 2']);
  });

  it('follows steps and Bézier curves', async () => {
    const keyed = (kind) =>
      animation(
        'a',
        'part/t.X',
        1,
        '0 3',
        '0 27',
        source('kinds', 1, `${kind} ${kind}`, 'Name') + source('in', 2, '-1 0 2 27') + source('out', 2, '1 0 4 27'),
        {
          INTERPOLATION: 'kinds',
          IN_TANGENT: 'in',
          OUT_TANGENT: 'out',
        },
      );
    expect(pointsAt(await moving(keyed('STEP')), [1, 2.99])).toEqual(['1 0 0', '1 0 0']);
    expect(pointsAt(await moving(keyed('BEZIER')), [1, 2])).toEqual(['8 0 0', '21 0 0']);
  });

  it('cuts named clips from one animation', async () => {
    const clip = (name, start, end) =>
      `<animation_clip name="${name}" start="${start}" end="${end}"><instance_animation url="#a"/></animation_clip>`;
    const clips = `<library_animation_clips>${clip('rise', 0, 1)}${clip('more', 1, 4)}</library_animation_clips>`;
    const result = await moving(animation('a', 'part/t', 3, '0 4', '0 0 0 0 0 4'), clips);
    expect(result.model.clips).toMatchObject([
      { name: 'rise', seconds: 1 },
      { name: 'more', seconds: 3 },
    ]);
    expect(pointsAt(result, [0, 2], result.model.clips.slice(1))).toEqual(['1 0 1', '1 0 3']);
  });

  it('moves a skin by its joints', async () => {
    const { model } = await drawnCleanly('a.dae', SKINNED_COLLADA);
    expect(drawnAt(model, 0.5).box).toEqual([-1, 0, -1, 2, 0, 1]);
  });

  it('mixes morph targets', async () => {
    const { model } = await read({
      geometries: geometry('shape', '0 0 0', '') + geometry('far', '0 0 8', ''),
      libraries: `<library_controllers><controller id="morph"><morph source="#shape">
        ${source('targets', 1, 'far', 'IDREF')}${source('weights', 1, '0')}
        <targets>${inputs({ MORPH_TARGET: 'targets', MORPH_WEIGHT: 'weights' })}</targets></morph></controller></library_controllers>`,
      nodes: `<node>${instance('controller', '#morph')}</node>`,
      animations: animation('a', 'weights(0)', 1, '0 2', '0 1'),
    });
    expect(drawnAt(model, 0.5).points).toEqual(['0 0 2']);
  });

  it('is fitted to its slide by its stored pose, unless its clip never comes near that', async () => {
    const sphereFor = async (keys) => {
      const nodes = `<node id="part"><translate sid="t">0 0 0</translate>${instance()}</node>`;
      const { center, radius } = (await read({ nodes, animations: animation('a', 'part/t.X', 1, '0 1', keys) })).model
        .sphere;
      return rounded([...center, radius]);
    };
    expect(await sphereFor('50 0')).toEqual([0, 0, 0, 1.41]);
    expect(await sphereFor('50 52')).toEqual([51, 0, 0, 2.41]);
  });

  it('warns of an animation that it cannot play', async () => {
    const { warnings } = await drawn('a.dae', collada({ animations: animation('a', 'effect', 1, '0 1', '0 1') }));
    expect(warnings).toEqual(saying('is not played'));
  });
});

describe('ZAE', () => {
  const zae = (files) =>
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
  const FILES = { 'in/a.dae': collada({ shading: `<diffuse>${TEXTURE}</diffuse>` }), 'in/maps/Old Wall.png': 'pixels' };
  const NAMED = zae({ 'manifest.xml': '<dae_root>./in/a.dae#scene</dae_root>', 'decoy.dae': collada(), ...FILES });

  it('finds the model without a manifest, and its pictures in the archive', async () => {
    const { model } = await drawnCleanly('a.zae', zae(FILES));
    expect(Buffer.from(model.pictures[0].content).toString()).toBe('pixels');
  });

  it('shows the model that the manifest names', async () => {
    expect((await drawnCleanly('a.zae', NAMED)).surface.pictures).toEqual(['maps/old wall.png']);
  });

  it('is refused without a model', async () => {
    expect(await refusalFor('a.zae', zae({ 'a.txt': '' }))).toContain('holds no .dae');
  });

  itSurvivesDamage('a.zae', NAMED);
});

itSurvivesDamage('skinned.dae', SKINNED_COLLADA, { corruptions: 300 });
