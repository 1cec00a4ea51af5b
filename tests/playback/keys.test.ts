/** These tests press keys on a real player, to check that the keymap's permissions are enforced. */
import { beforeEach, describe, expect, test } from 'vitest';
import { KEYMAP } from '../../player/keymap.ts';
import { Player } from '../../player/playback/player.ts';
import { keysymOfKey } from '../../schema/common/keys.ts';
import { fakeEnvironment, fakeStage, play, slide, useFakeClock, wait } from './fakes.ts';

beforeEach(useFakeClock);

const ALL_KEYS = Object.values(KEYMAP).flatMap(({ keys }) => keys);
const LAYERS = `<slide>${'<layer><volume>v</volume></layer>'.repeat(3)}</slide>`;
const TWO_SLIDES = (tags) => slide('A', tags) + slide('B');

/** Presses a key in the middle of a show, and returns whether that changed anything or reached the page. */
async function hasEffect(key, source, kiosk) {
  const { player, events } = await play(LAYERS.repeat(3), { kiosk });
  player.dispatch({ type: 'go', step: { slide: 1, layer: 1 } });
  player.dispatch({ type: 'auto-run', on: key === 'h' });
  player.dispatch({ type: 'pause', on: key === 'o' });
  player.setPointer({ x: 0.5, y: 0.5 });
  await wait(0.5);
  const before = JSON.stringify(player.snapshot);
  const press = { key, x: null, y: null, forwardToDevices: false };
  if (source === 'show') player.dispatch({ type: 'act', actions: [{ kind: 'event', press, jump: null }] });
  else player.press(key, source);
  await wait();
  return events.commands.length > 0 || JSON.stringify(player.snapshot) !== before;
}

async function keysThatWork(source, kiosk) {
  const working = [];
  for (const key of ALL_KEYS) if (await hasEffect(key, source, kiosk)) working.push(key);
  return working.sort();
}

describe.each(['person', 'show', 'device'])('a %s', (source) => {
  test.each([false, true])('can press exactly the keys that the keymap allows; in a kiosk: %s', async (kiosk) => {
    const allowed = Object.values(KEYMAP).filter(({ allowed }) => allowed[source] && (allowed.kiosk || !kiosk));
    // On these steps a show's v and d adjust the volume, which a kiosk allows though it refuses their usual commands.
    const forVolumes = source === 'show' && kiosk ? ['v', 'd'] : [];
    expect(await keysThatWork(source, kiosk)).toEqual([...allowed.flatMap(({ keys }) => keys), ...forVolumes].sort());
  });
});

test('a <key> tag runs the command of its key, unless that is for a person alone', async () => {
  const tags = [...'mPQEIzZf'].map((key) => `<key>${keysymOfKey(key)}</key>`).join('');
  expect((await play(slide('A', tags))).events.commands).toEqual(['full-screen']);
});

test('a show’s v and d adjust the step’s volumes, and are the overview and stereo if it has none', async () => {
  const keys = '<key>v</key><key y="0">d</key><key y="-0.5">a</key><key y="0.5">t</key><key>y</key>';
  expect((await play(slide('A', keys))).events.commands).toEqual(['overview', 'stereo']);
  const { player, events } = await play(
    `<slide><layer>${keys}<volume>v</volume></layer><layer><volume>w</volume></layer></slide>${slide('B')}`,
  );
  const adjusted = {
    techniqueSteps: 1,
    sampleDensity: 1 / 512,
    sampleRatio: 1,
    cutoff: 1 / 16,
    level: 1 / 4,
    alpha: 7 / 8,
    exteriorTransparencyFactor: 1 / 4,
  };
  const volumesAfter = async (key) => {
    player.press(key, 'person');
    await wait(0.1);
    return player.snapshot.viewing.look.volumes;
  };
  expect(events.commands).toEqual([]);
  expect(await volumesAfter('v')).toEqual({ 0: adjusted });
  expect(events.commands).toEqual(['overview']);
  expect(await volumesAfter('n')).toEqual({ 0: adjusted, 1: {} });
  expect(await volumesAfter('n')).toBeUndefined();
});

test('a key that a show forwards to devices does nothing here', async () => {
  const { player, events } = await play(slide('A', '<key forward_to_devices="true">f</key>'));
  expect(events.effects).toContainEqual(expect.objectContaining({ type: 'press' }));
  expect([events.commands, player.snapshot.state.step.slide]).toEqual([[], 0]);
});

test.each(['person', 'device'])('the name of a command is not a key, even from a %s', async (source) => {
  const { player, events } = await play(TWO_SLIDES(''));
  const before = player.snapshot;
  for (const name of [...Object.keys(KEYMAP), 'constructor', '__proto__']) player.press(name, source);
  await wait();
  expect([events.commands, player.snapshot]).toEqual([[], before]);
});

test.each([
  ['x', 'person', '2.1', []],
  ['m', 'person', '2.1', []],
  ['Escape', 'person', '2.1', ['leave']],
  ['m', 'device', '2.1', []],
  ['R', 'device', '1.1', []],
  ['Escape', 'device', '1.1', []],
])('with %s bound to a jump, a press by a %s leads to step %s and runs %j', async (key, source, to, commands) => {
  const { player, step, events } = await play(TWO_SLIDES(`<key_to_jump key="${key}" slide="1"/>`));
  player.press(key, source);
  await wait();
  expect([step(), events.commands]).toEqual([to, commands]);
});

test('a button of the page ignores the show’s bindings, but not the kiosk', async () => {
  const { player, step, events } = await play(TWO_SLIDES('<key_to_jump key="x" slide="1"/>'));
  player.run('laser-pointer');
  player.kiosk = true;
  player.run('black-screen');
  await wait();
  expect([step(), events.commands]).toEqual(['1.1', ['laser-pointer']]);
});

test.each([
  [false, ['full-screen']],
  [true, []],
])('before a show is open, with kiosk %s, f and m run %j', (kiosk, expected) => {
  const player = Object.assign(new Player(fakeStage(), fakeEnvironment()), { kiosk });
  const commands = [];
  player.listen({ command: (command) => commands.push(command) });
  for (const key of 'fm') player.press(key, 'person');
  expect(commands).toEqual(expected);
});
