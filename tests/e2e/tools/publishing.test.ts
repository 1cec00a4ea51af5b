/** These tests check that an export publishes only what the audience sees. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startSite } from '../../host/client.ts';
import { BLUE, GREEN, makePng, PROJECT, RED, runCli, writeFolder, writeShow } from '../../support/index.ts';
import { exported, visit } from '../../support/site.ts';

const slides = (...objects) => objects.map((object) => `<slide><layer>${object}</layer></slide>`).join('');
const svg = (content) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">${content}</svg>`;
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1';

const namesIn = (out) => readdirSync(join(out, 'files')).map((name) => name.replace(/-\w{8}/, ''));
/** Returns all that the site holds apart from the player. */
const contentOf = (out) =>
  ['show.json', 'index.html', ...readdirSync(join(out, 'files')).map((name) => `files/${name}`)]
    .map((name) => readFileSync(join(out, name), 'latin1'))
    .join('\n');

describe("the files from outside a show's folder", () => {
  /** The show takes photographs by a variable, a picture by a link, and a texture through its model. */
  function strangersShow() {
    const photographs = Array.from({ length: 10 }, (_, index) => [`Pictures/${index}.png`, makePng(RED)]);
    const home = writeFolder({
      ...Object.fromEntries(photographs),
      'linked.png': makePng(RED),
      'skin.png': makePng(RED),
    });
    const show = writeShow(
      slides(
        `<imagesequence>\${HOME}/Pictures</imagesequence>`,
        '<image>link.png</image><image>own.png</image>',
        '<model>a.obj</model>',
      ),
      {
        'own.png': makePng(GREEN),
        'a.obj': `mtllib a.mtl\nusemtl a\n${TRIANGLE}`,
        'a.mtl': `newmtl a\nmap_Kd ${home}/skin.png`,
      },
    );
    symlinkSync(join(home, 'linked.png'), join(dirname(show), 'link.png'));
    return {
      show,
      home,
      listed: [`10 files in ${home}/Pictures (0.png, 1.png`, `${home}/linked.png`, `${home}/skin.png`],
    };
  }

  test.each(['site', 'a.pdf', 'a.mp4'])("are listed by a script's export to %s, which goes on", async (out) => {
    const { show, home, listed } = strangersShow();
    const flags = ['--out', out, '--size', '80x64', '--fps', '1'];
    const { status, stderr } = await runCli(['export', show, ...flags], { cwd: writeFolder(), env: { HOME: home } });
    expect(status).toBe(0);
    for (const line of listed) expect(stderr).toContain(`\n  ${line}`);
    expect(stderr).not.toContain('own.png');
  });

  test('are noted by p3d check, with those that a playlist or an SVG leads to', async () => {
    const { show, home, listed } = strangersShow();
    const notesOf = async (path) => {
      const { status, stdout } = await runCli(['check', '--strict', '--json', path], { env: { HOME: home } });
      return [status, ...JSON.parse(stdout).diagnostics.map(({ code, message }) => `${code} ${message}`)];
    };
    const note = (text) => expect.toSatisfy((line) => line.startsWith('file-outside-folder') && line.includes(text));
    expect(await notesOf(show)).toEqual([0, ...listed.map(note)]);
    const others = writeShow(slides('<image>a.m3u8</image>', '<image>a.svg</image>'), {
      'a.m3u8': `#EXTM3U\n#EXTINF:1,\n${home}/skin.png\n#EXT-X-ENDLIST`,
      'a.svg': svg(`<image href="${home}/linked.png"/>`),
    });
    expect(await notesOf(others)).toEqual([0, note(`${home}/skin.png`), note(`${home}/linked.png`)]);
  });

  describe.runIf(process.platform === 'linux')('at a terminal', () => {
    /** Runs the export in a terminal that `script` makes, and types one answer for each question. */
    async function answering(answers, ...flags) {
      const [{ show, home }, cwd] = [strangersShow(), writeFolder()];
      const command = [
        process.execPath,
        `${PROJECT}dist/player/host/cli.js`,
        'export',
        show,
        '--out',
        'site',
        ...flags,
      ];
      const env = { ...process.env, HOME: home, CI: undefined };
      const child = spawn('script', ['-qec', command.map((word) => `'${word}'`).join(' '), '/dev/null'], { cwd, env });
      onTestFinished(() => void child.kill());
      let [screen, asked] = ['', 0];
      child.stdout.on('data', (text) => {
        screen += text;
        if (screen.split('[y/N]').length > asked + 1) child.stdin.write(`${answers[asked++] ?? 'n'}\n`);
      });
      const [status] = await once(child, 'close');
      return { status, asked, screen, written: readdirSync(cwd) };
    }

    test('are asked about before anything is loaded, and again for what a model names', async () => {
      const declined = await answering(['']);
      expect(declined).toMatchObject({ status: 1, asked: 1, written: [] });
      expect(declined.screen).not.toContain('Loading');
      expect(await answering(['y', 'n'])).toMatchObject({ status: 1, asked: 2, written: [] });
      expect(await answering(['y', 'yes'])).toMatchObject({ status: 0, asked: 2, written: ['site'] });
    });

    test('are only listed with --allow-outside', async () => {
      const screen = expect.stringContaining('skin.png');
      expect(await answering([], '--allow-outside')).toMatchObject({ status: 0, asked: 0, screen });
    });
  });
});

test('a file that fails to load is not copied, whatever names it', async () => {
  const failing =
    'a.png b.jpg c.mp4 d.pdf e.ply f.path g.ttf h.csv i.png j.png k.png l.osg m.png n.png frames/2.png'.split(' ');
  const positions = Buffer.from(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]).buffer);
  const gltf = {
    asset: { version: '2.0' },
    ...{
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    },
    ...{ materials: [{ emissiveTexture: { index: 0 } }], textures: [{ source: 0 }], images: [{ uri: 'm.png' }] },
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0] }],
    ...{ bufferViews: [{ buffer: 0, byteLength: 36 }], buffers: [{ uri: 'scene.bin', byteLength: 36 }] },
  };
  const show = writeShow(
    `<env>P3D_CURSOR=n.png</env><slide><background>b.jpg</background><layer>
      <imagesequence fps="1">frames</imagesequence><image>a.png</image><image>c.mp4</image><pdf>d.pdf</pdf><model>e.ply</model>
      <bullet path="f.path" font="g.ttf">Hello</bullet><model instances="h.csv">box</model>
      <stereo_pair><image_left>left.png</image_left><image_right>i.png</image_right></stereo_pair>
      <model>model.obj</model><image>drawing.svg</image><model>proxy.osg</model><model>scene.gltf</model>
    </layer></slide>`,
    {
      ...Object.fromEntries(failing.map((name) => [name, 'SECRET'])),
      ...{ 'left.png': makePng(RED), 'frames/1.png': makePng(RED), 'frames/3.png': makePng(BLUE) },
      ...{ 'model.obj': `mtllib model.mtl\nusemtl a\n${TRIANGLE}`, 'model.mtl': 'newmtl a\nmap_Kd j.png' },
      'drawing.svg': svg('<image href="k.png"/><image href="linked.png"/>'),
      'linked.png': makePng(GREEN),
      'proxy.osg': 'ProxyNode { FileNameList 2 {\nl.osg\nmodel.obj\n} num_children 0 }',
      ...{ 'scene.gltf': JSON.stringify(gltf), 'scene.bin': positions },
    },
  );
  const { out, stderr } = await exported(show, 'site');
  const loaded = '1.png 3.png drawing.svg left.png linked.png model.mtl model.obj proxy.osg scene.bin scene.gltf';
  expect(namesIn(out).sort()).toEqual(loaded.split(' '));
  expect(contentOf(out)).not.toContain('SECRET');
  expect(stderr).toContain('frames/2.png');
  const [{ frames }] = JSON.parse(readFileSync(join(out, 'show.json'), 'utf8')).shows;
  expect(frames.frames.map(({ path }) => path)).toEqual(['1.png', '1.png', '3.png']);
});

test("a PDF's title holds no password or signature of the show's address", async () => {
  const { origin } = await startSite({ '/a.p3d?sig=SECRET': `<presentation>${slides('')}</presentation>` });
  const { out } = await exported(`${origin.replace('//', '//SECRET:SECRET@')}/a.p3d?sig=SECRET`, 'a.pdf');
  const pdf = readFileSync(out, 'latin1');
  expect(pdf).toContain('/Title (a.p3d)');
  expect(pdf).not.toContain('SECRET');
});

test('a site holds no address, and no file that its server or a browser would run', async () => {
  const sent = (type, body) => (_, response) => response.writeHead(200, { 'content-type': type }).end(body);
  const run = 'document.title="RAN"';
  const { origin } = await startSite({
    '/SECRET/a.png?sig=SECRET1': sent('image/png', makePng(RED)),
    '/SECRET/a.png?sig=SECRET2': sent('image/png', makePng(BLUE)),
    '/x.php': sent('image/png', makePng(GREEN)),
    '/x.html': sent(
      'image/svg+xml',
      svg(`<script>${run}</script><rect width="9" height="9" fill="blue" onclick='${run}'/>`),
    ),
    '/SECRET/next.p3d?sig=SECRET': `<presentation>${slides('<image>a.png?sig=SECRET1</image>')}</presentation>`,
  });
  const at = (path) => origin.replace('//', '//SECRET:SECRET@') + path;
  const image = (path) => `<image>${at(path)}</image>`;
  const show = writeShow(
    slides(
      ...['/SECRET/a.png?sig=SECRET1', '/SECRET/a.png?sig=SECRET2', '/x.php'].map(image),
      `<click_to_load>${at('/SECRET/next.p3d?sig=SECRET')}</click_to_load>${image('/x.html')}`,
      '<model>page.obj</model>',
    ),
    { 'page.obj': `<html><b>a page</b>\n${TRIANGLE}` },
  );
  const { out } = await exported(show, 'site');
  expect(contentOf(out)).not.toMatch(/SECRET|127\.0\.0\.1|RAN/);
  expect(new Set(namesIn(out))).toEqual(new Set(['a.png', 'file.png', 'file.svg', 'page.bin']));

  const { page, shows } = await visit(out);
  await shows(RED);
  for (const color of [BLUE, GREEN, BLUE]) {
    await page.keyboard.press('n');
    await shows(color);
  }
  await page.mouse.click(160, 128);
  await shows(RED);
});
