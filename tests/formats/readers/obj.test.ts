import { describe, expect, it } from 'vitest';
import { drawn, drawnCleanly, saying } from './drawn.ts';

const SQUARE = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n';
const FACE = 'f 1/1 2/2 3/3 4/4\n';
const withLibrary = (library, read = drawnCleanly) =>
  read('a.obj', `mtllib a.mtl\n${SQUARE}usemtl m\n${FACE}`, { 'a.mtl': `newmtl m\n${library}` });
/** This is two faces that meet at a right angle. */
const FOLD = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n%\nf 1 2 3\nf 1 3 4\n';

describe('geometry', () => {
  it('keeps the notch of a concave face, from whichever corner it starts', async () => {
    const points = 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 4 0 0\nv 0 4 0\n';
    for (const face of ['1 2 3 4 5 6', '3 4 5 6 1 2']) {
      expect((await drawnCleanly('a.obj', `${points}f ${face}`)).area).toBe(3);
    }
    expect((await drawnCleanly('a.obj', `${points}f 7 4 8 1`)).area).toBe(4);
  });

  it('keeps a hard edge hard, unless a smoothing group joins its faces', async () => {
    const normalsWith = async (statement) =>
      (await drawnCleanly('a.obj', FOLD.replace('%', statement))).surface.normals;
    expect(await normalsWith('')).toEqual(['0 -1 0', '1 0 0']);
    expect(await normalsWith('s off')).toEqual(['0 -1 0', '1 0 0']);
    expect(await normalsWith('s 1')).toContain('0.71 -0.71 0');
  });

  it('computes normals that are zero', async () => {
    const { surface } = await drawnCleanly('a.obj', `${SQUARE}vn 0 0 0\nf 1//1 2//1 3//1`);
    expect(surface.normals).toEqual(['0 -1 0']);
  });

  it('draws vertices alone as an unlit cloud, with colours in bytes or fractions', async () => {
    for (const full of [1, 255]) {
      const { surface } = await drawnCleanly('a.obj', `v 0 0 0 ${full} 0 0\nv 1 1 1 0 0 ${full}`);
      expect(surface).toMatchObject({ dots: 2, lit: false, colors: ['0 0 1', '1 0 0'] });
    }
  });

  it('reads negative indices, continued lines, decimal commas, lines and names', async () => {
    const text = 'o pump\ng lid\nv 0 0 0\nv 0,5 0 0\nv 0 \\\n 2 0\nf -3 -2 -1 # a comment\ng wire\nl 1 2 3';
    const { surfaces } = await drawnCleanly('a.obj', text);
    expect(surfaces).toMatchObject([
      { path: 'pump:lid', area: 0.5 },
      { path: 'pump:wire', lines: 2, lit: false },
    ]);
  });

  it('names free-form surfaces as left out', async () => {
    expect((await drawn('a.obj', `${SQUARE}${FACE}surf 0 1 0 1 1 2 3 4`)).warnings).toEqual(saying('NURBS'));
  });
});

describe('materials', () => {
  it.each([
    ['Tr 1', 1],
    ['Tr 0', 1],
    ['Tr 0.25', 0.75],
    ['d 0.5\nTr 0.9', 0.5],
    ['illum 4\nTf 0.5 0.5 0.5', 0.5],
    ['illum 2\nTf 0.5 0.5 0.5', 1],
  ])('%j has the opacity %d', async (statements, opacity) => {
    expect((await withLibrary(`Kd 1 0 0\n${statements}`)).surface.diffuse).toEqual([1, 0, 0, opacity]);
  });

  it.each([
    ['Kd 1 0 0\nd 0', 'invisible', { diffuse: [1, 0, 0, 1] }],
    ['Kd 0 0 0', 'black', { diffuse: [1, 1, 1, 1] }],
    ['Kd 1 0 0\nKe 1 1 1', 'glows', { emission: [0, 0, 0, 1] }],
  ])('%j is taken for a fault of the exporter, with a warning', async (statements, word, expected) => {
    expect(await withLibrary(statements, drawn)).toMatchObject({ surface: expected, warnings: saying(word) });
  });

  it('shows a texture whose colour is black, and no highlight without an exponent', async () => {
    const { surface } = await withLibrary('Kd 0 0 0\nKs 1 1 1\nNs 0\nmap_Kd a.png');
    expect(surface).toMatchObject({ diffuse: [1, 1, 1, 1], specular: [0, 0, 0, 1] });
  });

  it('tells the options of a map from a name with spaces', async () => {
    const { surface } = await withLibrary('map_Kd -s 2 3 1 -clamp on -bm 0.5 old wall 2.png\nmap_d mask.png');
    expect(surface.pictures).toEqual(['old wall 2.png', 'mask.png']);
    expect(surface.state.units[0].matrix.value.slice(0, 6)).toEqual([2, 0, 0, 0, -0, 3]);
  });

  it('warns of the maps that it leaves out', async () => {
    expect((await withLibrary('map_Bump a.png', drawn)).warnings).toEqual(saying('bumps'));
  });

  it('finds materials in several libraries, however their names are spelt', async () => {
    const text = `mtllib my one.mtl two.mtl\n${SQUARE}usemtl Old_Red # a comment\n${FACE}usemtl Material #2\n${FACE}`;
    const { surfaces } = await drawnCleanly('a.obj', text, {
      'my one.mtl': 'newmtl old red\nKd 1 0 0',
      'two.mtl': 'newmtl Material #1\nKd 0 1 0\nnewmtl Material #2\nKd 0 0 1',
    });
    expect(surfaces.map(({ diffuse }) => diffuse.join())).toEqual(['1,0,0,1', '0,0,1,1']);
  });

  it('falls back on the library of its own name, and says so', async () => {
    const result = await drawn('b.obj', `mtllib a.mtl\n${SQUARE}usemtl m\n${FACE}`, { 'b.mtl': 'newmtl m\nKd 0 1 0' });
    expect(result).toMatchObject({ surface: { diffuse: [0, 1, 0, 1] }, warnings: saying('a.mtl', 'taken from b.mtl') });
  });
});
