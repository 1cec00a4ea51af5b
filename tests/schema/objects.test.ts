import { expect, test } from 'vitest';
import { fileNamesOf, objectsOf } from '../../schema/index.ts';
import { inLayer, inShow, itemsIn, outline, showOf } from './reading.ts';

const placed = (attributes, codes?) => itemsIn(`<model ${attributes}>box</model>`, codes)[0].placement;
const cursors = (items) => items.map(({ placement, follows }) => [...placement.position.slice(0, 2), follows]);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

test('text follows the cursor through layers; an indent ends with its layer', () => {
  const show = showOf(
    inShow(`<slide><layer><bullet>a</bullet><indent/><newline/><bullet>b</bullet>
    <bullet position="0.4 0.4">c</bullet></layer><layer><paragraph>d</paragraph></layer>
    <clean_layer><newline/><unindent/><bullet>e</bullet></clean_layer></slide>`),
  );
  expect(cursors(show.items)).toEqual([
    [0.1, 0.86, null],
    [0.15, -0.05, 0],
    [0.4, 0.4, null],
    [0.1, 0, 1],
    [0.05, 0.81, null],
  ]);
});

test('a typed position moves the cursor when it equals it in single precision', () => {
  const second = (size, y) =>
    cursors(
      showOf(
        inShow(`<title-settings character_size="${size}"/>
    <slide><layer><bullet position="0.1 ${y}">a</bullet><bullet>b</bullet></layer></slide>`),
      ).items,
    )[1];
  expect(second(0.06, 0.86)).toEqual([0.1, 0, 0]);
  expect(second(0.09, 0.83)).toEqual([0.1, 0.83, null]);
});

test('a text’s own style lies over text-settings', () => {
  const show = showOf(
    inShow(`<text-settings font="a.ttf" alignment="right top" character_size="0.1"/><slide><layer>
    <bullet colour="0 0.5 1">a</bullet><bullet font="fonts/arial.ttf" layout="Vertical" scale_to_screen="on">b</bullet></layer></slide>`),
  );
  expect(show.items).toMatchObject([
    {
      font: { name: 'a.ttf' },
      alignX: 'right',
      alignY: 'top',
      characterSize: 0.1,
      color: [0, 0.5, 1, 1],
      wrapWidth: 0.8,
    },
    { font: null, layout: 'vertical', sizeMode: 'screen', color: [1, 1, 1, 1] },
  ]);
});

test('text is neither scaled nor turned', () => {
  const [{ placement }] = itemsIn('<bullet scale="2" rotate="40 0 1 0">a</bullet>', ['no-effect', 'no-effect']);
  expect(placement).toMatchObject({ scale: [1, 1, 1], rotate: [0, 0, 0, 1] });
});

test.each([
  ['', { frame: 'slide', position: [0.5, 0.5, 0], scale: [1, 1, 1], hud: false, path: null, fade: [] }],
  ['position="eye"', { position: [0, 0, 1] }],
  ['coordinate_frame="MODEL"', { frame: 'model', position: [0.5, 0.5, 0] }],
  ['position="center" coordinate_frame="model"', { position: [0, 1, 0] }],
  ['position="eye" coordinate_frame="model"', { position: [0, 0, 0] }],
  ['width="2" scale="3" height="4" scale_y="5"', { scale: [2, 5, 3] }],
  ['rotation="720 0 0 2"', { spin: [720, 0, 0, 2] }],
  ['rotate="90 0 0 1" rotate1="90 1 0 0"', { rotate: near([120, 0.57735, 0.57735, 0.57735]) }],
  ['rotate3="90 0 0 1" rotate2="90 1 0 0"', { rotate: near([120, 0.57735, -0.57735, 0.57735]) }],
  ['rotation1="200 0 0 1" rotation2="70 0 0 1"', { spin: near([270, 0, 0, 1]) }],
  ['rotate="30 0 0 0" rotate1="-10 0 1 0"', { rotate: near([10, 0, -1, 0]) }],
  ['fade="0.9"', { fade: [[0, 0.9]] }],
  [
    'fade="2 1, 0 0.0"',
    {
      fade: [
        [0, 0],
        [2, 1],
      ],
    },
  ],
  ['path="a" looping="ON"', { path: { camera: false, loopsIfStill: true, timing: { loopMode: 'none' } } }],
  [
    'camera_path="a" looping="ON" path_loop_mode="swing" path_time_offset="2" path_time_multiplier="3"',
    { path: { camera: true, loopsIfStill: false, timing: { loopMode: 'swing', offsetSeconds: 2, multiplier: 3 } } },
  ],
])('the placement %s', (attributes, placement) => {
  expect(placed(attributes)).toMatchObject(placement);
});

test.each([
  ['scale="big" hud="on"', 'bad-value', { scale: [1, 1, 1], hud: true }],
  ['scale="0.5 0.7"', 'bad-value', { scale: [0.5, 0.5, 0.5] }],
  [
    'fade="0 0 1 1 2"',
    'bad-value',
    {
      fade: [
        [0, 0],
        [1, 1],
      ],
    },
  ],
  ['position="0,5 0,25"', 'decimal-comma', { position: [0.5, 0.25, 0] }],
  ['position="0,5 1"', 'ambiguous-comma', { position: [0.5, 1, 0] }],
  ['fade="0.5" animation_material="a"', 'no-effect', { fade: [], material: { name: 'a' } }],
  ['update_script="a" hud="on"', 'not-played', { hud: true }],
])('the placement %s gives %s', (attributes, code, placement) => {
  expect(placed(attributes, [code])).toMatchObject(placement);
});

test('movies, sequences and the eyes of a pair', () => {
  expect(
    itemsIn(`<image looping="ON" delay="1" start="2" stop="3" volume="0.5" blending="off"> a b#1%.mp4 </image><image/>
    <imagesequence duration="4" interaction_mode="USE_MOUSE_Y_POSITION">größe 图/*.png</imagesequence>
    <stereo_pair pixel_region="0 0 8 8" fps="5"><imagesequence_left>l</imagesequence_left>
    <image_right region="0.5 0 1 1">r</image_right></stereo_pair>`),
  ).toMatchObject([
    {
      left: {
        file: { name: 'a b#1%.mp4' },
        looping: true,
        delaySeconds: 1,
        startSeconds: 2,
        stopSeconds: 3,
        volume: 0.5,
        blending: false,
      },
    },
    { left: { kind: 'sequence', file: { name: 'größe 图/*.png' }, lengthSeconds: 4, scrub: 'y' }, right: null },
    {
      left: { kind: 'sequence', regionUnit: 'pixel', framesPerSecond: 5 },
      right: { kind: 'image', regionUnit: 'fraction', region: [0.5, 0, 1, 1] },
    },
  ]);
  const half = itemsIn('<stereo_pair><image_right>r</image_right></stereo_pair>', ['incomplete-stereo-pair']);
  expect(half).toMatchObject([{ left: { file: { name: 'r' } }, right: null }]);
});

test('a switch shows its first object; its hidden text still moves the cursor', () => {
  const items = itemsIn('<switch><indent/><bullet>a</bullet><bullet>b</bullet></switch><bullet>c</bullet>');
  expect(items.map(({ text }) => text)).toEqual(['a', 'c']);
  expect(cursors(items)).toEqual([
    [0.15, 0.86, null],
    [0.1, 0, 1],
  ]);
});

test('what is unknown or out of place costs nothing else', () => {
  const text = inLayer('loose<bulet>x</bulet><title>y</title><key_to_jump slide="1"/><bullet size="2">a</bullet>');
  const codes = ['stray-text', 'unknown-tag', 'misplaced-tag', 'missing-attribute', 'unknown-attribute'];
  expect(outline(showOf(text, codes))).toEqual([[['a']]]);
});

test('each button goes to the next object, even one that is not played', () => {
  const items = itemsIn(
    `<click_to_run slide="1"> ls </click_to_run><forward_touch_event_to_device/><image/><model>box</model>
    <click_to_jump slide="2"/><vnc any="thing">v</vnc><bullet>plain</bullet>
    <click_to_event h="1" v="0.25" forward_to_devices="true">k</click_to_event><image>a</image>`,
    ['not-played'],
  );
  expect(items.map(({ actions }) => actions)).toMatchObject([
    [
      { kind: 'run', command: { text: 'ls' }, jump: { relative: true, slide: 1, layer: 0 } },
      { kind: 'forward', events: 'touch' },
    ],
    [],
    [{ kind: 'event', press: { key: 'k', x: 1, y: -0.5, forwardToDevices: true }, jump: null }],
  ]);
});

test('a layer’s commands, jump, key bindings and timeout', () => {
  const show = showOf(
    inLayer(`<run>date</run><jump jump="absolute"/><key/><duration>0</duration><key_to_jump key="a" slide_name="é"/>
    <timeout><idle_duration_before_timeout_display>5</idle_duration_before_timeout_display><bullet>Touch me</bullet>
    <timeout_jump slide="-1"/><key_run_action>F1</key_run_action><timeout_broadcast_event>b</timeout_broadcast_event></timeout>`),
  );
  const [layer] = show.slides[0].layers;
  const timeout = show.items[layer.top];
  expect(layer).toMatchObject({
    commands: [{ text: 'date' }],
    jump: { relative: false, slide: 0 },
    keys: [],
    durationSeconds: 0,
  });
  expect(timeout).toMatchObject({
    displayAfterSeconds: 5,
    actAfterSeconds: null,
    jump: { slide: -1 },
    actKey: 'F1',
    actBroadcast: { key: 'b' },
  });
  expect(show.items[timeout.below]).toMatchObject({ key: 'a', action: { kind: 'jump', jump: { slideName: 'é' } } });
  expect(objectsOf(show, timeout.top)).toMatchObject([{ text: 'Touch me' }]);
  expect(outline(show)).toEqual([[[]]]);
});

test('fileNamesOf lists each file once for the place that names it', () => {
  const show = showOf(
    inShow(`<slide><background>g</background><layer><click_to_load>s</click_to_load><bullet font="f">a</bullet>
    <model path="p" animation_material="c">m</model><model>Sphere</model><pdf>d</pdf><key_to_load key="a">k</key_to_load>
    <stereo_pair><image_left>l</image_left><imagesequence_right>r</imagesequence_right></stereo_pair></layer></slide><slide/>`),
  );
  expect(
    fileNamesOf(show)
      .map(({ file, use }) => `${use} ${file.name}`)
      .join(', '),
  ).toBe('picture g, font f, show s, model m, path p, material c, pdf d, show k, picture l, sequence r');
});
