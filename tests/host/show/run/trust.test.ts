import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseTrust } from '../../../../player/host/show/run/trust-record.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { startSite } from '../../client.ts';
import { newUser, runsShow, serveCommands, textIn } from './support.ts';

const menuOf = (name, more = '') =>
  `<presentation><name>Menu</name><slide><layer>${more}<key_to_load key="x">${name}</key_to_load></layer><layer/></slide></presentation>`;

/** Simulates one user, who starts the player again and again. */
function user() {
  const { environment, record } = newUser();
  const open = (show, options = {}) => serveCommands(show, { environment, ...options });
  const outcome = async (show, agreed?, options?) => (await open(show, options)).outcome(agreed);
  return { record, open, outcome };
}

describe('trust', () => {
  it('is asked for with every command of the show, and nothing runs before', async () => {
    const show = writeShow(`<slide><layer><run>echo a >> out</run></layer></slide><slide><layer>
      <click_to_run>echo b</click_to_run><bullet>b</bullet><key_to_run key="c">echo c</key_to_run>
      <timeout><click_to_run>echo d</click_to_run><bullet>d</bullet></timeout></layer></slide>`);
    const { run, outcome } = await user().open(show);
    const { question } = await run();
    expect(question).toMatchObject({ file: show, folder: dirname(show), source: 'file' });
    expect(question.commands.map(({ text }) => text)).toEqual(['echo a >> out', 'echo b', 'echo c', 'echo d']);
    expect(await outcome(true)).toBe('started');
    // A real shell runs the command, which can take longer than a poll's default of one second on a busy machine.
    await expect.poll(() => textIn(dirname(show), 'out'), { timeout: 20_000 }).toBe('a\n');
  });

  it('is remembered for that file and those commands', async () => {
    const { outcome, record } = user();
    const show = writeShow(runsShow('true', 'true 2'));
    await outcome(show, true);
    expect(JSON.parse(readFileSync(record, 'utf8'))).toEqual({
      version: 1,
      shows: { [show]: { commands: ['true', 'true 2'] } },
    });
    writeFileSync(show, `\n\n${runsShow('true 2', 'true')}`);
    expect(await outcome(show)).toBe('started');
    copyFileSync(show, `${show}.xml`);
    expect(await outcome(`${show}.xml`)).toBe('ask');
    writeFileSync(show, runsShow('true', 'true 3'));
    expect(await outcome(show)).toBe('ask');
  });

  it('is asked for again when the commands change while the show plays', async () => {
    const show = writeShow(runsShow('true'));
    const { host, outcome } = await user().open(show);
    await outcome(true);
    writeFileSync(show, runsShow('true', 'true 2'));
    await host.reload();
    expect(await outcome()).toBe('ask');
  });

  it('once refused, stays so until the show is read again', async () => {
    const { host, outcome, problems } = await user().open(writeShow(runsShow('true')));
    expect([await outcome(false), await outcome(), await outcome(true)]).toEqual(['refused', 'refused', 'refused']);
    expect(problems).toMatchObject([{ code: 'command-refused', line: 2 }]);
    await host.reload();
    expect(await outcome()).toBe('ask');
  });

  it('is given by --allow-run, for that run alone', async () => {
    const [{ outcome }, show] = [user(), writeShow(runsShow('true'))];
    expect(await outcome(show, undefined, { flags: { allowRun: true } })).toBe('started');
    expect(await outcome(show)).toBe('ask');
  });

  it("is the host's owner's to ask for, if it wants, and then not the page's", async () => {
    const [{ outcome }, show] = [user(), writeShow(runsShow('true'))];
    expect(await outcome(show, true, { askTrust: () => false })).toBe('refused');
    expect(await outcome(show, undefined, { askTrust: async ({ file }) => file === show })).toBe('started');
  });

  it('is never asked for by a kiosk, which uses what was agreed before', async () => {
    const [{ open, outcome }, show] = [user(), writeShow(runsShow('true'))];
    const kiosk = { flags: { kiosk: true }, askTrust: () => true };
    const refusing = await open(show, kiosk);
    expect(await refusing.outcome(true)).toBe('refused');
    expect(refusing.problems).toMatchObject([{ code: 'command-refused' }]);
    await outcome(show, true);
    expect(await outcome(show, undefined, kiosk)).toBe('started');
  });

  it('is not remembered for a show from an address', async () => {
    const { origin } = await startSite({ '/a.p3d': runsShow('true') });
    const { outcome } = user();
    expect(await outcome(`${origin}/a.p3d`, true)).toBe('started');
    expect(await outcome(`${origin}/a.p3d`)).toBe('ask');
  });

  it("is neither the menu's nor remembered for a show that a menu opens", async () => {
    const folder = writeFolder({ 'menu.p3d': menuOf('a.p3d', '<run>true</run>'), 'a.p3d': runsShow('true') });
    const { open, outcome } = user();
    await outcome(join(folder, 'a.p3d'), true);
    const menu = await open(join(folder, 'menu.p3d'));
    await menu.outcome(true);
    await menu.load('a.p3d');
    expect(await menu.run()).toMatchObject({ outcome: 'ask', question: { source: 'menu' } });
    await menu.host.reload();
    expect(await menu.outcome()).toBe('ask');
    await menu.host.back();
    expect(await menu.outcome()).toBe('started');
  });

  it('does not pass by --allow-run to a site that a menu names', async () => {
    const { origin } = await startSite({ '/a.p3d': runsShow('true') });
    for (const [name, expected] of [
      [`${origin}/a.p3d`, 'ask'],
      ['a.p3d', 'started'],
    ]) {
      const menu = await user().open(writeShow(menuOf(name), { 'a.p3d': runsShow('true') }), {
        flags: { allowRun: true },
      });
      await menu.load(name);
      expect(await menu.outcome()).toBe(expected);
    }
  });
});

describe('the record', () => {
  async function agreeOver(content: string) {
    const [{ open, record }, show] = [user(), writeShow(runsShow('true'))];
    mkdirSync(dirname(record), { recursive: true });
    writeFileSync(record, content.replace('SHOW', JSON.stringify(show)));
    const before = readFileSync(record, 'utf8');
    const { outcome, problems } = await open(show);
    expect([await outcome(), await outcome(true), await outcome()]).toEqual(['ask', 'started', 'started']);
    const files = readdirSync(dirname(record)).map((name) => textIn(dirname(record), name));
    return { before, files, codes: problems.map(({ code }) => code), show };
  }

  it('when damaged, grants nothing and is kept beside a new one', async () => {
    const { before, files, codes, show } = await agreeOver('{"version":1,"shows":{SHOW:{"commands":["true"]}');
    expect([Object.keys(JSON.parse(files[0]).shows), files[1], codes]).toEqual([[show], before, ['trust-damaged']]);
  });

  it('of a newer player is left alone', async () => {
    const { before, files, codes } = await agreeOver('{"version":2,"shows":{SHOW:{"commands":["true"]}}}');
    expect([files, codes]).toEqual([[before], ['trust-not-kept']]);
  });

  it('keeps its other shows', async () => {
    const { files, show } = await agreeOver('{"version":1,"shows":{"/other.p3d":{"commands":["a"]}}}');
    expect(files.map((text) => Object.keys(JSON.parse(text).shows))).toEqual([['/other.p3d', show]]);
  });

  it('is read as whole only with lists of commands', () => {
    const records = fc.record({
      version: fc.constant(1),
      shows: fc.dictionary(fc.string(), fc.record({ commands: fc.jsonValue() })),
    });
    const check = (text) => {
      const reading = parseTrust(text);
      if (typeof reading === 'string') return true;
      return Object.values(reading.shows).every(({ commands }) => commands.every((each) => typeof each === 'string'));
    };
    fc.assert(
      fc.property(
        fc.oneof(
          fc.string(),
          fc.json(),
          records.map((each) => JSON.stringify(each)),
        ),
        check,
      ),
      { seed: 4 },
    );
  });
});

describe('menus', () => {
  const visit = async ({ host }) => (await host.session()).visit;

  it('are gone back to one by one, each where it was left, and never pile up', async () => {
    const folder = writeFolder({ 'menu.p3d': menuOf('a.p3d'), 'a.p3d': menuOf('b.p3d'), 'b.p3d': menuOf('menu.p3d') });
    const menu = await user().open(join(folder, 'menu.p3d'));
    await menu.load('a.p3d', { slide: 0, layer: 1 });
    await menu.load('b.p3d');
    await menu.host.reload();
    expect(await visit(menu)).toEqual({ id: 3, step: null, menu: 'Menu' });
    expect([await menu.host.back(), await menu.host.back(), await menu.host.back()]).toEqual([true, true, false]);
    expect(await visit(menu)).toEqual({ id: 5, step: { slide: 0, layer: 1 }, menu: null });
    for (const name of ['a.p3d', 'b.p3d', 'menu.p3d']) await menu.load(name);
    expect(await visit(menu)).toEqual({ id: 8, step: null, menu: null });
  });

  it('open only shows that they name, and stay when one cannot be opened', async () => {
    const keys = ['gone.p3d', 'a.png'].map((name) => `<key_to_load key="y">${name}</key_to_load>`).join('');
    const menu = await user().open(
      writeShow(menuOf('bad.p3d', keys), { 'bad.p3d': '', 'a.png': '', 'b.p3d': runsShow() }),
    );
    const codes = [];
    for (const name of ['gone.p3d', 'bad.p3d', 'a.png', 'b.p3d']) codes.push((await menu.load(name)).problem.code);
    expect(codes).toEqual(['file-not-found', 'empty-file', 'not-a-show', 'file-out-of-reach']);
    expect(await visit(menu)).toEqual({ id: 1, step: null, menu: null });
  });
});
