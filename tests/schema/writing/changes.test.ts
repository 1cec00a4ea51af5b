import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stackOf } from '../../../schema/index.ts';
import { codesOf, inLayer, inShow, itemsIn, read, SEEDED, showOf } from '../reading.ts';

const MODEL = '<model id="pump">pump.glb</model>';
const PICTURE = '<image id="map">map.png</image>';

describe('<change>', () => {
  it('has the defaults of the language, and only the values that it names', () => {
    const [model, change] = itemsIn(`${MODEL}<change of="pump" explode="1" from="400 -20" focus="a, b*" hide=""/>`);
    expect(change).toMatchObject({ of: model.id, delaySeconds: 0, durationSeconds: 1, ease: 'power2.inOut' });
    expect(change.to).toEqual({ explode: 1, from: [400, -20], focus: ['a', 'b*'], hide: [] });
  });

  it('reads a region by the kind of its object, and an empty one as the whole', () => {
    const changes = '<change of="map" region="0 0.5 0.5 1"/><change of="pump, map" region=""/>';
    expect(itemsIn(MODEL + PICTURE + changes).flatMap(({ to }) => to ?? [])).toEqual([
      { crop: [0, 0.5, 0.5, 1] },
      { region: [0, 0, 0, 1, 1, 1] },
      { crop: [0, 0, 1, 1] },
    ]);
  });

  it('may stand before its object, and is inherited by later layers', () => {
    const show = showOf(inShow(`<slide><layer><change of="pump" opacity="0"/>${MODEL}</layer><layer/></slide>`));
    expect(stackOf(show, show.slides[0].layers[1].top).map(({ kind }) => kind)).toEqual(['model', 'change']);
  });

  it('keeps what can change, and reports the rest', () => {
    const items = itemsIn(`${PICTURE}<change of="map" explode="1" opacity="0.5"/>`, ['cannot-change']);
    expect(items[1].to).toEqual({ opacity: 0.5 });
    itemsIn(`${MODEL}<change of="pump" region="0 0 1 1" scale="2"/>`, ['cannot-change']);
    expect(itemsIn(`${MODEL}<change of="pump" duration="2"/>`, ['no-effect'])).toHaveLength(1);
  });
});

describe('id', () => {
  it('that is misspelt gets a suggestion', () => {
    const [problem] = read(inLayer(`${MODEL}<label of="pmup">Pump</label>`)).diagnostics;
    expect(problem).toMatchObject({ code: 'unknown-id', advice: expect.stringContaining('"pump"') });
  });

  it('belongs to its slide, and ends with a clean layer', () => {
    const change = '<change of="pump" scale="2"/>';
    showOf(inShow(`<slide><layer>${MODEL}</layer></slide><slide><layer>${change}</layer></slide>`), ['unknown-id']);
    const { diagnostics } = read(inShow(`<slide><layer>${MODEL}</layer><clean_layer>${change}</clean_layer></slide>`));
    expect(diagnostics).toMatchObject([{ code: 'unknown-id', advice: expect.stringContaining('<clean_layer>') }]);
  });

  it('that is repeated means the later object', () => {
    const items = itemsIn(`${MODEL}${MODEL}<change of="pump" scale="2"/>`, ['repeated-id']);
    expect(items[2].of).toBe(items[1].id);
  });
});

describe('labels and part buttons', () => {
  it('take a part or a point that suits their object', () => {
    const labels = '<label of="pump" part="vane*">A</label><label of="pump" at="1 2 3">B</label>';
    expect(itemsIn(`${MODEL}${PICTURE}${labels}<label of="map" at="0.2 0.7">C</label>`).slice(2)).toMatchObject([
      { kind: 'label', parts: ['vane*'], point: null },
      { parts: [], point: [1, 2, 3] },
      { point: [0.2, 0.7, 0] },
    ]);
    itemsIn(`${MODEL}<label of="pump" at="1 2">A</label>`, ['bad-value']);
    itemsIn(`${PICTURE}<label of="map" part="a">A</label>`, ['bad-value']);
  });

  it('a click tag with "of" goes to that part, and one without it to the label that follows', () => {
    const clicks = '<click_to_jump of="pump" part="a" slide="1"/><click_to_event of="pump" part="a">n</click_to_event>';
    const [model, button, label] = itemsIn(
      `${MODEL}${clicks}<click_to_event>b</click_to_event><label of="pump">A</label>`,
    );
    expect([model, button, label].map(({ kind, actions }) => [kind, actions.length])).toEqual([
      ['model', 0],
      ['part-button', 2],
      ['label', 1],
    ]);
  });
});

it('a themed show has the new defaults, and an old one keeps its own', () => {
  const modelIn = (attributes) =>
    showOf(`<presentation ${attributes}><slide><layer>${MODEL}</layer></slide></presentation>`).items.at(-1);
  expect(modelIn('theme="dark"')).toMatchObject({ lighting: 'studio', drag: 'object', cap: true });
  const { lighting, drag, cap } = modelIn('');
  expect([lighting, drag, cap]).toEqual([undefined, undefined, undefined]);
});

it('any mixture of references is read, and each that is kept names an object below it', () => {
  const name = fc.constantFrom('a', 'b', 'c', '', 'a, b');
  const value = fc.constantFrom('', '1', '-1', '1 2', '0 0 1 1', '0 0 0 1 1 1', 'x', '1e999', '*');
  const attribute = fc.constantFrom(...'scale region from explode focus box at part duration delay ease'.split(' '));
  const tag = fc
    .tuple(
      fc.constantFrom('model', 'image', 'bullet', 'label', 'change', 'click_to_jump'),
      name,
      name,
      attribute,
      value,
    )
    .map(([kind, id, of, key, text]) => `<${kind} id="${id}" of="${of}" ${key}="${text}">x</${kind}>`);
  const layer = fc
    .tuple(fc.constantFrom('layer', 'clean_layer'), fc.array(tag, { maxLength: 6 }))
    .map(([kind, tags]) => `<${kind}>${tags.join('')}</${kind}>`);
  fc.assert(
    fc.property(fc.array(layer, { maxLength: 4 }), (layers) => {
      const result = read(inShow(`<slide>${layers.join('')}</slide>`));
      expect(result.show, `${codesOf(result)}`).not.toBeNull();
      for (const item of result.show.items.filter((each) => 'of' in each))
        expect(stackOf(result.show, item.below).map(({ id }) => id)).toContain(item.of);
    }),
    SEEDED,
  );
});
