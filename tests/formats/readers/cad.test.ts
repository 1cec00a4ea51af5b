import { zipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { IGES_LID, iges, step } from './cad-sample.ts';
import { itSurvivesDamage, refusalFor } from './damaged.ts';
import { drawn, drawnCleanly, saying } from './drawn.ts';

describe('STEP', () => {
  const MACHINE = step(({ square, assembly }) => {
    const plate = square('Pl\\X2\\00E4\\X0\\ttchen', '1.,0.5,0.');
    const pair = assembly('Pair', [
      ['left', plate, [0, 0, 0]],
      ['right', plate, [30, 0, 0], '0.,1.,0.'],
    ]);
    assembly('Machine', [
      ['NAUO1', assembly('Frame', [['', pair, [0, 0, 5]]]), [0, 0, 2]],
      ['', square('Window', '0.,0.,1.', '0.75'), [0, 0, 0]],
    ]);
  });

  it('keeps the names, places, colours and transparency of a deep assembly, and shares a part', async () => {
    const { surfaces, box } = await drawnCleanly('a.step', MACHINE);
    expect(surfaces).toMatchObject([
      { path: 'Machine/Frame/Pair/left/Plättchen', diffuse: [1, 0.5, 0, 1], area: 100 },
      { path: 'Machine/Frame/Pair/right/Plättchen', diffuse: [1, 0.5, 0, 1] },
      { path: 'Machine/Window', diffuse: [0, 0, 1, 0.25] },
    ]);
    expect(box).toEqual([0, 0, 0, 30, 10, 7]);
    expect(surfaces[0].mesh).toBe(surfaces[1].mesh);
  });

  it('places parts in the unit of the file, from a ZIP archive too', async () => {
    const text = step(({ square, assembly }) => assembly('A', [['', square('B', '1.,0.,0.'), [5, 0, 0]]]), '.CENTI.');
    const { box } = await drawnCleanly('a.stpz', zipSync({ 'a.stp': Buffer.from(text) }));
    expect(box).toEqual([50, 0, 0, 150, 100, 0]);
  });

  it('draws a black part as charcoal, and keeps the tint of a nearly black one', async () => {
    const text = step(({ square, assembly }) =>
      assembly('Wheel', [
        ['', square('Tyre', '0.,0.,0.'), [0, 0, 0]],
        ['', square('Hub', '0.,0.,0.1'), [20, 0, 0]],
      ]),
    );
    expect((await drawnCleanly('a.step', text)).surfaces).toMatchObject([
      { path: 'Wheel/Tyre', diffuse: [0.25, 0.25, 0.25, 1] },
      { path: 'Wheel/Hub', diffuse: [0.15, 0.15, 0.25, 1] },
    ]);
  });

  it('warns of what it leaves out, and prints nothing', async () => {
    const printers = [vi.spyOn(process.stdout, 'write'), vi.spyOn(console, 'log')];
    const text = step(({ square, add }) => {
      square('A', '1.,0.,0.');
      add("DRAUGHTING_CALLOUT('',(#999))");
    });
    expect((await drawn('a.stp', text)).warnings).toEqual(saying('#999', 'Dimensions'));
    for (const printer of printers) expect(printer).not.toHaveBeenCalled();
    vi.restoreAllMocks();
  });

  it('says where a file is cut short', async () => {
    expect(await refusalFor('a.stp', MACHINE.slice(0, MACHINE.indexOf('#3=')))).toContain('cut short at line 10');
  });

  itSurvivesDamage('a.step', MACHINE, { corruptions: 20 });
});

describe('IGES', () => {
  it('keeps the name and the colour of a surface, with or without line ends', async () => {
    for (const text of [iges(IGES_LID), iges(IGES_LID).replaceAll('\n', '')]) {
      expect((await drawnCleanly('a.igs', text)).surfaces).toMatchObject([
        { path: 'Lid', area: 100, diffuse: [1, 0.5, 0, 1] },
      ]);
    }
  });

  it('warns of a curve that it leaves out', async () => {
    const { warnings } = await drawn('a.igs', iges([...IGES_LID, { type: 110, parameters: '0.,0.,0.,5.,5.,5.' }]));
    expect(warnings).toEqual(saying('Curves'));
  });

  itSurvivesDamage('a.iges', iges(IGES_LID), { corruptions: 20 });
});
