import { expect, test } from 'vitest';
import { openShow } from '../../../player/host/show/open-show.ts';
import { MONO, STEREO_MODES } from '../../../player/protocol/stereo.ts';
import { writeShow } from '../../support/shows.ts';

const open = (environment = {}, stereo?: string, head = '') =>
  openShow(writeShow(`${head}<slide/>`), { flags: { stereo }, environment });
const stereoOf = async (...args: Parameters<typeof open>) => {
  const { settings, problems } = await open(...args);
  expect(problems).toEqual([]);
  return settings.stereo;
};

test('a mode alone does not turn stereo on; OSG_STEREO or the flag does', async () => {
  const environment = { OSG_STEREO_MODE: 'CHECKERBOARD' };
  expect(await stereoOf(environment)).toEqual({ ...MONO, mode: 'CHECKERBOARD' });
  expect(await stereoOf({ ...environment, OSG_STEREO: 'ON' })).toMatchObject({ on: true, mode: 'CHECKERBOARD' });
  expect(await stereoOf(environment, 'ON')).toMatchObject({ on: true, mode: 'CHECKERBOARD' });
  expect(await stereoOf({}, 'ON')).toMatchObject({ on: true, mode: 'ANAGLYPHIC' });
});

test('the flag beats <env>, which beats the environment', async () => {
  const environment = { OSG_STEREO: 'OFF', OSG_STEREO_MODE: 'LEFT_EYE' };
  const tags = '<env>OSG_STEREO=ON</env><env>OSG_STEREO_MODE=dubois-amber-blue</env>';
  expect(await stereoOf(environment, undefined, tags)).toMatchObject({ on: true, mode: 'DUBOIS_AMBER_BLUE' });
  expect(await stereoOf(environment, 'RIGHT_EYE', tags)).toMatchObject({ on: true, mode: 'RIGHT_EYE' });
  expect(await stereoOf(environment, 'OFF', tags)).toMatchObject({ on: false });
});

test('every variable is read', async () => {
  const environment = {
    OSG_EYE_SEPARATION: '0,065',
    OSG_DISPLAY_TYPE: 'HEAD_MOUNTED_DISPLAY',
    OSG_SPLIT_STEREO_HORIZONTAL_EYE_MAPPING: 'LEFT_EYE_RIGHT_VIEWPORT',
    OSG_SPLIT_STEREO_HORIZONTAL_SEPARATION: '8',
    OSG_SPLIT_STEREO_VERTICAL_EYE_MAPPING: 'LEFT_EYE_BOTTOM_VIEWPORT',
    OSG_SPLIT_STEREO_VERTICAL_SEPARATION: '45',
    OSG_SPLIT_STEREO_AUTO_ADJUST_ASPECT_RATIO: 'ON',
    P3D_SWAP_EYES: 'ON',
  };
  expect(await stereoOf(environment)).toEqual({
    ...MONO,
    eyeSeparationMetres: 0.065,
    swapped: true,
    converged: false,
    horizontalSplit: { leftEyeFirst: false, gapPixels: 8 },
    verticalSplit: { leftEyeFirst: false, gapPixels: 45 },
    squeezed: false,
  });
  expect(await stereoOf({ ...environment, P3D_SPLIT_STEREO_SQUEEZE: 'ON' })).toMatchObject({ squeezed: true });
  expect(await stereoOf({ OSG_EYE_SEPARATION: '0' })).toMatchObject({ eyeSeparationMetres: 0 });
});

test.each([
  ['OSG_STEREO_MODE=SIDEWAYS', 'one of ANAGLYPHIC'],
  ['OSG_EYE_SEPARATION=wide', 'metres'],
  ['OSG_SPLIT_STEREO_VERTICAL_SEPARATION=-4', 'pixels'],
  ['OSG_SPLIT_STEREO_HORIZONTAL_EYE_MAPPING=LEFT_EYE_TOP_VIEWPORT', 'LEFT_EYE_RIGHT_VIEWPORT'],
])('%s is reported at its line, and ignored', async (setting, advice) => {
  const { settings, problems } = await open({}, undefined, `\n<env>${setting}</env>`);
  expect(problems).toMatchObject([{ code: 'bad-setting', line: 2, advice: expect.stringContaining(advice) }]);
  expect(settings.stereo).toEqual(MONO);
});

test('QUAD_BUFFER plays in mono and names the other modes, but is not mentioned while stereo is off', async () => {
  const { settings, problems } = await open({}, 'QUAD_BUFFER');
  expect(settings.stereo).toEqual(MONO);
  expect(problems).toMatchObject([{ code: 'no-quad-buffer', severity: 'warning' }]);
  for (const mode of STEREO_MODES) expect(problems[0].advice).toContain(mode);
  expect(await stereoOf({ OSG_STEREO_MODE: 'QUAD_BUFFER' })).toEqual(MONO);
});
