import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { cursorAt } from '../../../player/host/interactive/lsp/cursor.ts';
import { BLOCKS } from '../../support/blocks.ts';
import { makePng, PROJECT, RED, writeFolder } from '../../support/index.ts';

const SHOW = `<presentation>
  <template_slide name="plain"/><template_layer name="logo"/>
  <slide slide_name="menu"><title>Größe 😀 one</title>
    <layer layer_name="top">HERE</layer>
  </slide>
  <slide slide_name="seals">
    <layer><bullet>Seals swim</bullet></layer>
    <layer layer_name="deep"/>
  </slide>
</presentation>`;

/** Starts the real `p3d lsp`, and talks to it over its standard input and output as an editor does. */
async function startEditor(nodeFlags = [], name = 'unsaved.p3d', show = SHOW) {
  const folder = writeFolder({
    'a.png': makePng(RED),
    'pics/b.png': makePng(RED),
    'cow.osg': '',
    'pics/head.nii.gz': '',
    'pics/bone.tf-255': '',
    'bad.path': '0 1 2\n',
    ...BLOCKS,
  });
  const child = spawn(process.execPath, [...nodeFlags, `${PROJECT}dist/player/host/cli.js`, 'lsp', '--stdio']);
  onTestFinished(() => void child.kill());
  const link = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  const uri = pathToFileURL(join(folder, name)).href;
  const heard = { diagnostics: null };
  link.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => Object.assign(heard, { diagnostics }));
  link.listen();
  const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
  await link.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  await link.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'xml', version: 0, text: '' },
  });
  let version = 0;

  /** Sends the show, with CRLF line ends and with `typed` in its first layer. A `|` in `typed` marks the cursor. */
  async function type(typed) {
    const text = show.replace('HERE', () => typed).replaceAll('\n', '\r\n');
    const textDocument = { uri, version: ++version };
    await link.sendNotification('textDocument/didChange', {
      textDocument,
      contentChanges: [{ text: text.replace('|', '') }],
    });
    const before = text.split('|')[0].split('\r\n');
    return { textDocument, position: { line: before.length - 1, character: before.at(-1).length } };
  }
  const ask = async (method, typed) => link.sendRequest(`textDocument/${method}`, await type(typed));
  return { child, link, uri, folder, heard, type, ask };
}

test('diagnoses as one types, offers the fix, and notices a file that arrives', async () => {
  const { link, uri, folder, heard, type, child } = await startEditor();
  await type('<image alt="😀" scael="2" path="bad.path">c.png</image>');
  const codes = () => heard.diagnostics?.map(({ code }) => code);
  await expect.poll(codes).toContain('file-not-found');
  const [typo] = heard.diagnostics;
  const range = { start: { line: 3, character: 44 }, end: { line: 3, character: 49 } };
  expect(typo).toMatchObject({ code: 'unknown-attribute', severity: 2, range });
  expect(heard.diagnostics.find(({ relatedInformation }) => relatedInformation).message).toMatch(/bad\.path:1: /);
  const context = { diagnostics: [typo] };
  const [fix] = await link.sendRequest('textDocument/codeAction', { textDocument: { uri }, range, context });
  expect(fix.edit.changes[uri]).toEqual([{ range, newText: 'scale' }]);

  writeFileSync(join(folder, 'c.png'), makePng(RED));
  await expect.poll(codes).not.toContain('file-not-found');
  await type('');
  await expect.poll(codes).toEqual([]);
  await link.sendRequest('shutdown');
  await link.sendNotification('exit');
  expect((await once(child, 'exit'))[0]).toBe(0);
});

test('completes tags, attributes, values, files and names', async () => {
  const { ask } = await startEditor();
  const labels = async (typed) => (await ask('completion', typed)).map(({ label }) => label);
  expect(await labels('<|')).toEqual(expect.arrayContaining(['image', 'click_to_jump']));
  expect(await labels('<|')).not.toContain('slide');
  expect((await ask('completion', '<mod|')).find(({ label }) => label === 'model').textEdit).toMatchObject({
    newText: 'model$1>$0</model>',
    range: { start: { character: 29 }, end: { character: 32 } },
  });
  expect(await labels('<bullet>a</|')).toEqual(['bullet']);
  const attributes = await labels('<image scale="1" | hud="on">');
  expect(['fade', 'scale', 'hud'].map((name) => attributes.includes(name))).toEqual([true, false, false]);
  expect(await labels('<image alt="a > b" path_loop_mode="|">')).toEqual(['NO_LOOPING', 'LOOP', 'SWING']);
  expect(await labels('<image>|</image>')).toEqual(['a.png', 'pics/']);
  expect(await labels('<image>pics/|')).toEqual(['pics/b.png']);
  expect(await labels('<model>|')).toEqual(['sphere', 'box', 'blocks.obj', 'cow.osg', 'pics/']);
  expect(await labels('<volume>pics/|')).toEqual(['pics/head.nii.gz']);
  expect(await labels('<volume tf="pics/|"')).toEqual(['pics/bone.tf-255']);
  const property = '<properties><property name="cut" type="float">1</property></properties>';
  expect(await labels(`${property}<volume region="0 0 $|"`)).toEqual(['0 0 $cut']);
  expect(await labels('<image path="|"')).toEqual(['bad.path', 'pics/']);
  expect(await labels('<jump slide_name="|"/>')).toEqual(['menu', 'seals']);
  expect(await labels('<jump layer_name="|" slide_name="seals"/>')).toEqual(['deep']);
  expect(await labels('</layer><layer inherit="|">')).toEqual(['logo']);
  expect(await labels('</layer></slide><slide inherit="|"><layer>')).toEqual(['plain']);
  expect(await labels('<!-- <|')).toEqual([]);
});

test('completes the ids of a slide and the parts of its model, and goes to an id', async () => {
  const { ask } = await startEditor();
  const objects = '<model id="blocks">blocks.obj</model><image id="map">a.png</image></layer>\n<layer>';
  const labels = async (typed) => (await ask('completion', objects + typed)).map(({ label }) => label).sort();
  expect(await labels('<change of="|"/>')).toEqual(['blocks', 'map']);
  expect(await labels('<label part="|" of="blocks">')).toEqual(['blue', 'green', 'red']);
  expect(await labels('<model focus="|">blocks.obj</model>')).toEqual(['blue', 'green', 'red']);
  expect(await labels('<change of="blocks" highlight="red, g|"/>')).toContain('green');
  expect(await labels('</layer></slide><slide><layer><change of="|"/>')).toEqual([]);
  expect((await ask('definition', `${objects}<change of="ma|p" scale="2"/>`)).range.start.line).toBe(3);
});

test('explains, outlines, and goes to targets and files', async () => {
  const { ask, uri } = await startEditor();
  expect((await ask('hover', '<image fa|de="0 1"/>')).contents.value).toContain('Opacity over time');
  expect((await ask('hover', '<ind|ent/>')).contents.value).toContain('Moves the text cursor');
  const outline = await ask('documentSymbol', '');
  expect(outline.map(({ name }) => name)).toEqual(['plain', 'logo', '1 Größe 😀 one', '2 Seals swim']);
  expect(outline[3]).toMatchObject({
    detail: 'seals',
    range: { end: { line: 8 } },
    children: [{}, { detail: 'deep' }],
  });

  const lineOf = async (typed) => (await ask('definition', typed))?.range.start.line;
  expect(await lineOf('<jump slide_name="se|als"/>')).toBe(5);
  expect(await lineOf('<jump slide_name="seals" layer_name="de|ep"/>')).toBe(7);
  expect(await lineOf('<click_to|_jump slide="1" layer="1"/><bullet>Go</bullet>')).toBe(7);
  expect(await lineOf('</layer><layer inherit="lo|go">')).toBe(1);
  expect((await ask('definition', '<image>pics/b|.png</image>')).uri).toBe(new URL('pics/b.png', uri).href);
});

// Electron does this to `process.stdin` on Windows, in its `lib/common/init.ts`.
test('it answers even if process.stdin has been replaced by a stream that has ended', async () => {
  const script =
    "import { Readable } from 'node:stream'; Object.defineProperty(process, 'stdin', { value: Readable.from([]) })";
  const { ask } = await startEditor(['--import', `data:text/javascript,${script}`]);
  expect((await ask('definition', '<jump slide_name="se|als"/>')).range.start.line).toBe(5);
});

test('at any place in any text, what is typed is what stands before the cursor', () => {
  const piece = fc.constantFrom(...'<|</|>|/>|"|\'|=| |\n|layer|image|scale|<!--|-->|<slide>|&'.split('|'));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), fc.nat(), (pieces, place) => {
      const text = pieces.join('');
      const offset = place % (text.length + 1);
      const typed = cursorAt(text, offset)?.prefix ?? '';
      expect(text.slice(offset - typed.length, offset)).toBe(typed);
    }),
    { seed: 6, numRuns: 3000 },
  );
});

test('checks, completes and outlines a Markdown show', async () => {
  const { ask, heard } = await startEditor([], 'talk.md', '# One\n\n---\nHERE\n---\n# Two');
  const labels = async (typed) => (await ask('completion', typed)).map(({ label }) => label).sort();
  expect(await labels('![](|')).toEqual(['a.png', 'blocks.obj', 'cow.osg', 'pics/']);
  expect(await labels('layout: |')).toContain('columns');
  expect(await labels('a <|')).toEqual([]);
  expect((await ask('documentSymbol', 'So $\\nope$')).map(({ name }) => name)).toEqual(['1 One', '2', '3 Two']);
  const range = { start: { line: 3, character: 4 }, end: { line: 3, character: 9 } };
  await expect.poll(() => heard.diagnostics).toMatchObject([{ code: 'bad-math', range }]);
});

test('checks and completes a theme file', async () => {
  const { ask, heard } = await startEditor([], 'house.xml', '<theme version="1">\nHERE</theme>');
  expect((await ask('completion', '<colors accent="#ff0"/><fonts title="|"/>')).map(({ label }) => label)).toContain(
    'serif',
  );
  await expect.poll(() => heard.diagnostics).toMatchObject([{ code: 'low-contrast', range: { start: { line: 1 } } }]);
});
