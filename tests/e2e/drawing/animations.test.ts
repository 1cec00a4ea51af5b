/** Chromium's own `ImageDecoder` is the reference for how the frames of an animation are composed. */
import { expect, test } from 'vitest';
import { openStills, writeShow } from '../../support/index.ts';
import { ffmpegFile } from '../../support/movies.ts';

const FRAME_COUNT = 8;
/** A half-transparent square moves over a picture with a transparent margin, so that each frame is a small patch. */
const SCENE = `color=black@0:s=80x64:r=10:d=${FRAME_COUNT / 10},format=rgba,geq=r='255*between(X,8*N,8*N+15)':g='4*Y':b=128:a='if(between(X,8*N,8*N+15)*between(Y,20,40),200,255*gt(Y,30))'`;
const PALETTE = 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none';

/** Gives the GIF's frames these disposal methods in turn. */
function withDisposals(gif, methods) {
  const copy = Buffer.from(gif);
  const controls = [...copy.toString('latin1').matchAll(/!\xf9.{5}\0,/gs)];
  expect(controls).toHaveLength(FRAME_COUNT);
  for (const [frame, { index }] of controls.entries())
    copy[index + 3] = (copy[index + 3] & 0xe3) | (methods[frame % methods.length] << 2);
  return copy;
}

async function referenceFrames({ bytes, type, count }) {
  const decoder = new ImageDecoder({ data: Uint8Array.from(bytes), type });
  const frames = [];
  for (let frameIndex = 0; frameIndex < count; frameIndex++) {
    const canvas = Object.assign(document.createElement('canvas'), { width: 80, height: 64 });
    canvas.getContext('2d').drawImage((await decoder.decode({ frameIndex })).image, 0, 0);
    frames.push(canvas.toDataURL().split(',')[1]);
  }
  return frames;
}

test('every frame of a GIF, an APNG and a WebP is composed as the browser would, in any order', async () => {
  const made = (name, ...flags) => ffmpegFile(name, ['-f', 'lavfi', '-i', SCENE, ...flags]);
  const files = {
    'transparent.gif': made('a.gif', '-vf', PALETTE),
    'disposals.gif': withDisposals(made('a.gif', '-vf', 'format=rgb24'), [1, 3, 2, 1, 3, 3, 2]),
    'a.png': made('a.png', '-f', 'apng'),
    'lossless.webp': made('a.webp', '-c:v', 'libwebp_anim', '-lossless', '1'),
    'lossy.webp': made('a.webp', '-c:v', 'libwebp_anim'),
  };
  const names = Object.keys(files);
  const slides = (objects) =>
    `<bgcolor>WHITE</bgcolor>${objects.map((each) => `<slide><layer>${each}</layer></slide>`).join('')}`;
  const size = { width: 80, height: 64 };
  const ours = await openStills(writeShow(slides(names.map((name) => `<image>${name}</image>`)), files), size);
  const frames = {};
  for (const [name, bytes] of Object.entries(files)) {
    const request = { bytes: [...bytes], type: `image/${name.split('.')[1]}`, count: FRAME_COUNT };
    for (const [index, png] of (await ours.page.evaluate(referenceFrames, request)).entries())
      frames[`of-${name}/${index}.png`] = Buffer.from(png, 'base64');
  }
  const sequences = names.map((name) => `<imagesequence fps="10">of-${name}</imagesequence>`);
  const reference = await openStills(writeShow(slides(sequences), frames), size);
  for (const [slide, name] of names.entries()) {
    for (const frame of [6, 3, 7, 2, 0, 5, 4, 1]) {
      const at = `${slide + 1}.1@${frame / 10 + 0.05}`;
      expect((await ours.still(at)).differenceFrom(await reference.still(at)), `${name} ${frame}`).toBe(0);
    }
  }
  expect(ours.problems).toEqual([]);
});
