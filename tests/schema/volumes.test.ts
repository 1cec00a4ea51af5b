import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileNamesOf } from '../../schema/index.ts';
import { inLayer, inShow, itemsIn, read, SEEDED, showOf } from './reading.ts';

const float = (name, value) => `<property name="${name}" type="float">${value}</property>`;
const GIVEN = `<properties>${float('a', 1)}${float('b', 2)}</properties>`;

test('a volume is read in any of Present3D’s spellings', () => {
  const [volume] = itemsIn(
    `<volume technique="iso" renderer="multipass" tf-255="a.tf-255" VolumeSettings="s.osgt" etf="0.3"
    colourSpaceOperation="MODULATE_ALPHA_BY_COLOR" colourModulate="0 2 0 0" alpha="0,5" dragger="trackball" window="300 -100"
    options="series=2"> slices/*.png <hull scale="2">h.osg</hull></volume>`,
    ['decimal-comma'],
  );
  expect(volume).toMatchObject({
    source: { name: 'slices/*.png' },
    technique: 'isosurface',
    renderer: 'MultiPass',
    transferFunction: { name: 'a.tf-255' },
    settings: { name: 's.osgt' },
    numbers: { alpha: 0.5, exteriorTransparencyFactor: 0.3 },
    colorOperation: { kind: 'alpha-by-color', color: [0, 2, 0, 0] },
    dragger: 'box',
    window: [300, -100],
    options: 'series=2',
    hull: { file: { name: 'h.osg' }, placement: { frame: 'model', position: [0, 0, 0], scale: [2, 2, 2] } },
  });
});

test('the host is told of every file of a volume', () => {
  const show = showOf(inLayer('<volume tf="a.tf" vs="s.osgt" hull="h.stl">scan</volume>'));
  expect(fileNamesOf(show).map(({ use, file }) => `${use} ${file.name}`)).toEqual([
    'volume scan',
    'transfer-function a.tf',
    'volume-settings s.osgt',
    'model h.stl',
  ]);
});

test.each(['window="5 5"', 'preset="liver"', 'sampleDensity="0"', 'region="0 0 $a 1 1"', 'alpha="$a $b"'])(
  '%s is reported, and the volume stays',
  (attribute) => {
    expect(itemsIn(`<volume ${attribute}>v</volume>`, ['bad-value'])).toHaveLength(1);
  },
);

test('$name stands in a volume’s numbers, a region and a movie’s loudness, and nowhere else', () => {
  const [volume, model, movie] = itemsIn(
    `${GIVEN}<volume cutoff="$a" region="0.2 $a 0 1 1 $b">v</volume>
    <model region="$b 0 0 1 1 1" scale="$a">box</model><image volume="$a">m.mp4</image>`,
    ['bad-value'],
  );
  expect(volume).toMatchObject({
    numbers: { cutoff: 'a' },
    region: [0.2, 0, 0, 1, 1, 1],
    regionProperties: [null, 'a', null, null, null, 'b'],
  });
  expect(model.regionProperties[0]).toBe('b');
  expect(movie.left).toMatchObject({ volume: 1, volumeProperty: 'a' });
});

test('a $name that no float has is reported, with the nearest name', () => {
  const { diagnostics } = read(
    inLayer(`<properties>${float('level', 1)}<property name="n" type="int">1</property></properties>
    <volume alpha="$levle" cutoff="$n">v</volume>`),
  );
  expect(diagnostics.map(({ code }) => code)).toEqual(['unknown-property', 'unknown-property']);
  expect(`${diagnostics[0].message} ${diagnostics[0].advice}`).toContain('level');
  expect(diagnostics[1].message).toContain('no float');
});

test('properties belong to their own show, slide or layer, and key frames are put in order', () => {
  const frames = `<key_frame time="2">${float('a', 5)}</key_frame><key_frame>${float('a', 9)}</key_frame><key_frame time="1">${float('a', 'x')}${float('b', 4)}</key_frame>`;
  const show = showOf(
    inShow(`${GIVEN}<properties>${float('a', 3)}</properties>
    <slide><layer><property_animation>${frames}</property_animation></layer><layer/></slide>`),
    ['missing-attribute', 'bad-value'],
  );
  expect(show.properties.values).toEqual([
    ['a', 3],
    ['b', 2],
  ]);
  expect(show.slides[0].properties).toBeUndefined();
  expect(show.slides[0].layers.map(({ properties }) => properties?.animations)).toEqual([
    [
      [
        { seconds: 1, values: [['b', 4]] },
        { seconds: 2, values: [['a', 5]] },
      ],
    ],
    undefined,
  ]);
});

test('a change and a label take a volume’s own attributes', () => {
  const [, label, change] = itemsIn(
    `<volume id="v">v</volume><label of="v" at="0.1 0.2 0.3">A</label>
    <change of="v" window="0 9" alpha="0.5" cutoff="0.1" from="9 0" region="0 0 0 1 1 0.5" explode="1"/>`,
    ['cannot-change'],
  );
  expect(label.point).toEqual([0.1, 0.2, 0.3]);
  expect(change.to).toEqual({ window: [0, 9], alpha: 0.5, cutoff: 0.1, from: [9, 0], region: [0, 0, 0, 1, 1, 0.5] });
  itemsIn('<model id="m">box</model><change of="m" window="0 9" scale="2"/>', ['cannot-change']);
});

test('any region of numbers and names gives six finite numbers, or a diagnostic', () => {
  const word = fc.constantFrom('$a', '$b', '$', '0', '0.5', '-1', '1e999', 'x', '0,5');
  fc.assert(
    fc.property(fc.array(word, { minLength: 4, maxLength: 7 }), (words) => {
      const { show, diagnostics } = read(inLayer(`${GIVEN}<volume region="${words.join(' ')}">v</volume>`));
      const [{ region }] = show.items;
      expect(region ? region.filter(Number.isFinite).length : diagnostics.length * 6).toBeGreaterThanOrEqual(6);
    }),
    SEEDED,
  );
});
