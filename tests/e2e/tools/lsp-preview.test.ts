import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { CLOSE_PREVIEW, DRAW_PREVIEW, PREVIEW_STALE } from '../../../player/host/interactive/lsp/preview/messages.ts';
import { BLUE, GREEN, makePng, Pixels, PROJECT, RED, writeFolder, YELLOW } from '../../support/index.ts';
import { browserProcessesIn } from '../../support/processes.ts';

const SHOW = `<presentation>
  <slide><title>One</title><notes>Say hello.</notes>
    <layer><image fade="0 0 2 1">red.png</image></layer>
    <layer><image>green.png</image></layer>
  </slide>
  <slide>
    <layer><image>blue.png</image></layer>
  </slide>
</presentation>`;

/** Starts the real `p3d lsp`. Its browser keeps its profile in the test's folder, by which `browsers` finds it. */
async function startEditor(files = {}, env = {}) {
  const pictures = { 'red.png': makePng(RED), 'green.png': makePng(GREEN), 'blue.png': makePng(BLUE) };
  const [folder, TMPDIR] = [writeFolder({ ...pictures, ...files }), writeFolder()];
  const child = spawn(process.execPath, [`${PROJECT}dist/player/host/cli.js`, 'lsp'], {
    env: { ...process.env, TMPDIR, ...env },
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill() && (await exited)));
  const link = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  link.listen();
  await link.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const opened = new Set();
  let version = 0;

  async function draw(text, line = 0, { name = 'unsaved.p3d', ...more } = {}) {
    const textDocument = { uri: pathToFileURL(join(folder, name)).href, version: ++version };
    if (opened.has(name)) link.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else link.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'p3d', text } });
    opened.add(name);
    const ask = { textDocument, position: { line, character: 0 }, room: { width: 200, height: 80 }, ...more };
    const { step, problem } = await link.sendRequest(DRAW_PREVIEW, ask);
    const pixels = step && new Pixels(Buffer.from(step.picture, 'base64'));
    return { ...step, problem, pixels, color: pixels?.center };
  }
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return new Promise((resolve) => link.onNotification(PREVIEW_STALE, resolve));
  };
  return { child, exited, link, folder, draw, write, browsers: () => browserProcessesIn(TMPDIR) };
}

test('the preview follows the cursor, the unsaved text and the files, and closes its browser', async () => {
  const { link, draw, write, browsers } = await startEditor({
    'square.obj': 'mtllib square.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n',
    'square.mtl': 'newmtl a\nKd 1 0 0\n',
  });
  expect(browsers()).toEqual([]);
  const first = await draw(SHOW);
  expect(first).toMatchObject({ color: RED, label: '1.1', count: 3, title: 'One', notes: 'Say hello.', problem: null });
  expect(first).toMatchObject({ previous: null, next: { index: 1, position: { line: 3, character: 4 } } });
  expect([first.pixels.width, first.pixels.height]).toEqual([100, 80]);
  expect(await draw(SHOW, 3)).toMatchObject({ color: GREEN, label: '1.2' });
  expect(await draw(SHOW, 3, { index: 99 })).toMatchObject({ color: BLUE, label: '2.1', next: null });
  expect(await draw(SHOW.replace('green', 'blue'), 3)).toMatchObject({ color: BLUE, label: '1.2' });

  for (const broken of [SHOW.replace('green.png</image>', 'green.png</ima'), '']) {
    const problem = { message: expect.any(String), position: { line: broken ? 3 : 0 } };
    expect(await draw(broken, 6)).toMatchObject({ color: BLUE, label: '1.2', problem });
  }
  expect(await draw('', 0, { name: 'other.p3d' })).toMatchObject({ pixels: null, problem: { position: { line: 0 } } });
  expect(await draw(SHOW, 3)).toMatchObject({ color: GREEN, problem: null });

  await write('green.png', makePng(YELLOW));
  expect(await draw(SHOW, 3)).toMatchObject({ color: YELLOW });
  const withModel = '<presentation><slide><layer><model>square.obj</model></layer></slide></presentation>';
  const strongest = ({ color }) => color.indexOf(Math.max(...color));
  expect(strongest(await draw(withModel))).toBe(0);
  await write('square.mtl', 'newmtl a\nKd 0 0 1\n');
  expect(strongest(await draw(withModel))).toBe(2);

  expect(browsers()).not.toEqual([]);
  await link.sendNotification(CLOSE_PREVIEW);
  await expect.poll(browsers).toEqual([]);
});

test('it draws an old show with faults, runs and fetches nothing, and ends with the server', async () => {
  const requests = [];
  const site = createServer((request, response) => requests.push(request.url) && response.end(makePng(GREEN)));
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void site.close());
  const address = `http://127.0.0.1:${site.address().port}`;
  const { child, exited, folder, draw, browsers } = await startEditor();
  const show = `<presentation><name>R & D</name><path>${address}/</path><slide><layer>
    <run>touch ${folder}/ran</run><image>red.png</image><image>${address}/a.png</image><image>b.png</image>
  </layer></slide></presentation>`;
  expect(await draw(show)).toMatchObject({ color: RED, problem: null });
  expect(await draw(show.replace('red', 'blue'))).toMatchObject({ color: BLUE, problem: null });
  child.kill();
  await exited;
  await expect.poll(browsers).toEqual([]);
  expect([requests, existsSync(join(folder, 'ran'))]).toEqual([[], false]);
});

test('it says when there is no browser, and refuses a bad request', async () => {
  const { draw } = await startEditor({}, { P3D_BROWSER: 'no-such-browser' });
  const problem = { message: expect.stringContaining('no-such-browser'), position: null };
  expect(await draw(SHOW)).toMatchObject({ pixels: null, problem });
  await expect(draw(SHOW, -1)).rejects.toThrow(/position\.line/);
  await expect(draw(SHOW, 0, { textDocument: { uri: 'file:///closed.p3d' } })).rejects.toThrow(/is not open/);
});
