/** Electron's binary is not needed to package the app, nor to run the command line that the package holds. */
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { extractAll } from '@electron/asar';
import { zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { CYAN_INK, flatJpeg, PRESS_PROFILE, profileSegments } from '../../formats/picture/color-samples.ts';
import { coded, heic } from '../../formats/picture/heic-sample.ts';
import { RED_AND_BLUE, sgi, tga } from '../../formats/picture/samples.ts';
import { IGES_LID, iges, step } from '../../formats/readers/cad-sample.ts';
import { gltfSquare } from '../../formats/readers/gltf-sample.ts';
import { splat, splatFile, splatPly, spz } from '../../formats/readers/splat-sample.ts';
import { FILES } from '../../formats/samples.ts';
import { Pixels, PROJECT, runCli, writeFolder, writeShow } from '../../support/index.ts';
import { countingMovie, ffmpegFile } from '../../support/movies.ts';

const run = promisify(execFile);

/** The packager finds Electron's fuses after this text. A version, a count and one digit for each fuse follow it. */
const FUSE_SENTINEL = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

function samples() {
  const splats = [splat([0, 0, 0], [1, 0, 0]), splat([1, 1, 1], [0, 0, 1])];
  const corners = '<vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="1" z="0"/>';
  const mesh = `<mesh><vertices>${corners}</vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh>`;
  const threeMf = `<model><resources><object id="1">${mesh}</object></resources><build><item objectid="1"/></build></model>`;
  const volumes = ['volume.osgb', 'volume.osgt', 'volume.osgx'];
  // The particle systems need OpenSceneGraph's own pictures.
  const isModel = (name) => !/\.(md|mtl|png|dds|tif)$|^(volume|settings|effects|trail|operators)\./.test(name);
  const models = {
    ...Object.fromEntries(Object.entries(FILES).filter(([name]) => isModel(name))),
    'a.stl':
      'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid',
    'a.zae': zipSync({ 'a.dae': FILES['panel.dae'], 'quarters.png': FILES['quarters.png'] }),
    'a.3mf': zipSync({ '3D/3dmodel.model': Buffer.from(threeMf) }),
    'a.gltf': gltfSquare(),
    'a.step': step(({ square }) => square('Plate', '1.,0.5,0.')),
    'a.igs': iges(IGES_LID),
    ...{ 'a.ply': splatPly(splats), 'a.splat': splatFile(splats), 'a.spz': spz(splats, 2) },
  };
  const pictures = {
    ...Object.fromEntries(Object.entries(RED_AND_BLUE).map(([extension, bytes]) => [`a.${extension}`, bytes])),
    ...Object.fromEntries(['quarters.png', 'quarters.dds', 'quarters.tif'].map((name) => [name, FILES[name]])),
    'a.tga': tga({ type: 3, bits: 8, data: [0, 1, 2, 3] }),
    'a.rgb': sgi({
      channels: 1,
      rows: [
        [0, 1],
        [2, 3],
      ],
    }),
    'a.heic': heic(coded('blue')),
    'cmyk.jpg': flatJpeg(CYAN_INK, profileSegments(PRESS_PROFILE)),
    'a.svg': '<svg xmlns="http://www.w3.org/2000/svg"><rect width="9" height="9"/></svg>',
    'a.mp4': ffmpegFile('a.mp4', countingMovie({ seconds: 0.2 })),
  };
  const objects = [
    '<bullet>Text</bullet><model instances="a.csv">box</model>',
    ...Object.keys(models).map((name) => `<model>${name}</model>`),
    ...volumes.map((name) => `<volume vs="settings.osgb">${name}</volume>`),
    ...Object.keys(pictures).map((name) => `<image>${name}</image>`),
  ];
  const slides = objects.map((object) => `<slide><layer>${object}</layer></slide>\n`).join('');
  return writeShow(slides, { ...FILES, ...models, ...pictures, 'a.csv': 'x,y,z\n0,0,0' });
}

describe.runIf(process.platform === 'linux')('the packaged desktop app', () => {
  const [output, app] = [writeFolder(), writeFolder()];
  const program = join(app, 'dist/player/host/cli.js');

  beforeAll(async () => {
    const electron = writeFolder({ electron: `${FUSE_SENTINEL}\x01\x09101100011`, 'resources/empty': '' });
    const flags = ['--linux', '--dir', `-c.electronDist=${electron}`, `-c.directories.output=${output}`];
    await run(process.execPath, [join(PROJECT, 'node_modules/electron-builder/cli.js'), ...flags], { cwd: PROJECT });
    const [folder] = readdirSync(output).filter((name) => name.endsWith('-unpacked'));
    extractAll(join(output, folder, 'resources/app.asar'), app);
  });

  // electron-builder leaves out the development dependencies, and folders such as a package's `examples`.
  test('holds every package and file that its code imports', async () => {
    const scripts = readdirSync(join(app, 'dist'), { recursive: true }).filter((name) => /^(?!page).*\.js$/.test(name));
    const imports = scripts.flatMap((name) =>
      [...readFileSync(join(app, 'dist', name), 'utf8').matchAll(/(?:^import .*from |import\()'([^.'][^']*)'/gm)].map(
        ([, id]) => id,
      ),
    );
    const wanted = [...new Set(imports)].filter((id) => id !== 'electron');
    expect(wanted).toEqual(expect.arrayContaining(['three', 'undici', 'occt-import-js']));
    const script = `for (const id of ${JSON.stringify(wanted)}) await import(id); process.exit();`;
    await expect(run(process.execPath, ['--input-type=module', '-e', script], { cwd: app })).resolves.toBeDefined();
  });

  test('typesets in its workers, without the parts of their libraries that it does not use', async () => {
    const pieces = [
      { kind: 'math', source: '\\ce{A <=> B} \\mathfrak{g} \\text{Привет}', display: true },
      { kind: 'graph', source: 'digraph { a -> b }', themed: true },
      { kind: 'code', source: 'int a;', language: 'c++' },
    ];
    const script = `import { typeset } from './dist/player/host/show/typeset/typeset.js';
      for (const piece of ${JSON.stringify(pieces)}) console.log(JSON.stringify((await typeset(piece)).problems));`;
    const { stdout } = await run(process.execPath, ['--input-type=module', '-e', script], { cwd: app });
    expect(stdout).toBe('[]\n[]\n[]\n');
    const files = readdirSync(join(app, 'node_modules/@mathjax'), { recursive: true });
    expect(files.filter((name) => /\.map$|\/(cjs|ts|bundle|chtml)\//.test(name))).toEqual([]);
  });

  test('checks every format, and describes a model, as the unpackaged player does', async () => {
    const show = samples();
    const line = ['check', '--json', show];
    const [packaged, plain] = await Promise.all([runCli(line, { program }), runCli(line)]);
    expect([packaged, JSON.parse(plain.stdout).diagnostics]).toEqual([plain, []]);
    const { stdout } = await runCli(['info', show.replace('show.p3d', 'a.stl')], { program });
    expect(stdout).toMatch(/1 triangle/);
  });

  test('starts a show, exports it as a PDF, and draws that PDF', async () => {
    const cwd = writeFolder({ 'pdf.p3d': '<presentation><pdf_document>a.pdf</pdf_document></presentation>' });
    const lines = [
      'new talk',
      'export talk/show.p3d --out a.pdf --size 80x64',
      'render pdf.p3d --at 2.1@0 --size 80x64 --out .',
    ];
    for (const line of lines)
      expect(await runCli(line.split(' '), { cwd, program }), line).toMatchObject({ status: 0 });
    expect(new Pixels(readFileSync(join(cwd, '2.1@0.png'))).count(([, , blue]) => blue > 20)).toBeGreaterThan(500);
  });
});
