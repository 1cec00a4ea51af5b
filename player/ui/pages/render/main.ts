/**
 * This is the entry point of the page behind `p3d render` and `p3d export`. It draws the moments that the host asks
 * for, and has no clock, input or overlays.
 */
import { fileNamesOf } from '../../../../schema/show/files.ts';
import { isObject } from '../../../../schema/show/items.ts';
import type { ItemId } from '../../../../schema/show/show.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { frameStateAt } from '../../../playback/frame-at.ts';
import type { PageRenderer } from '../../../protocol/export/renderer.ts';
import { Stage } from '../../../render/stage.ts';
import { linkPositions, textPositions } from '../../../render/text-positions.ts';
import type { FrameState, LoadedShow } from '../../../scene/frame-state.ts';
import { targetsOf } from '../../../scene/picking.ts';
import { posterMoment, settledMoment } from '../../../timeline/poster.ts';
import { inReadingOrder } from '../../../timeline/words/reading-order.ts';
import { SocketLink } from '../../connection/socket-link.ts';
import { SurveyRecorder } from './survey.ts';

const JPEG_QUALITY = 0.92;

const host = new SocketLink();
const canvas = document.createElement('canvas');
const reports: Promise<void>[] = [];
const recorder = new SurveyRecorder(host.files, async (sequence, problem) => {
  const { show } = (await opening).loadedShow;
  const { at } = fileNamesOf(show).find(({ file }) => file.name === sequence)?.file ?? { at: { line: 1, column: 1 } };
  reports.push(host.report({ ...problem, file: show.file, ...at }));
});

async function open(stage = new Stage(canvas, recorder.files, (diagnostic) => reports.push(host.report(diagnostic)))) {
  const session = await host.ask('session');
  stage.renderer.window = 0;
  await stage.renderer.useStereo(session.settings.stereo);
  return { stage, loadedShow: await stage.open(session) };
}

let opening = open();

/** Draws a frame and returns it in base64. Returns null if `onlyIfMoved` is set and nothing has moved. */
async function picture(
  frameState: FrameState,
  size: Size,
  type = 'image/png',
  onlyIfMoved = false,
): Promise<string | null> {
  const { stage } = await opening;
  const { frames } = stage.stats;
  if (!onlyIfMoved) stage.renderer.resize(size);
  await stage.drawComplete(frameState, onlyIfMoved);
  if (stage.renderer.webgl.getContext().isContextLost()) throw new Error('the graphics context was lost');
  const address = stage.stats.frames === frames ? null : canvas.toDataURL(type, JPEG_QUALITY);
  await Promise.all(reports.splice(0));
  return address?.slice(address.indexOf(',') + 1) ?? null;
}

let lastScene = '';
let replaced: LoadedShow | undefined;
const surveyed = new Set<ItemId>();
let packed = new Blob();

const p3dRenderer: PageRenderer = {
  async still({ when, settled, ...size }) {
    const frameState = frameStateAt((await opening).loadedShow, when);
    return (
      (await picture(settled ? { ...frameState, moment: settledMoment(frameState.moment) } : frameState, size)) ?? ''
    );
  },

  async frame({ seconds, ...size }) {
    const frameState = frameStateAt((await opening).loadedShow, { step: null, seconds });
    const { moment, look } = frameState;
    const scene = JSON.stringify([size, look, moment.color, moment.objects.map(({ object }) => object.id)]);
    const same = scene === lastScene;
    lastScene = scene;
    return picture(frameState, size, 'image/png', same);
  },

  async poster({ step, png, ...size }) {
    const { stage, loadedShow } = await opening;
    const frameState = {
      ...frameStateAt(loadedShow, { step, seconds: 0 }),
      moment: posterMoment(loadedShow.show, step),
    };
    const drawn = (await picture(frameState, size, png ? 'image/png' : 'image/jpeg')) ?? '';
    const order = inReadingOrder(frameState.moment.objects.map(({ object }) => ({ ...object, alt: null }))).map(
      ({ object }) => object.id,
    );
    const targets = targetsOf(frameState).sort(
      (a, b) => order.indexOf(a.sceneObject.object.id) - order.indexOf(b.sceneObject.object.id),
    );
    const [view] = stage.renderer.views(loadedShow.settings);
    return {
      picture: drawn,
      lines: view ? textPositions(targets, view, size) : [],
      links: view ? linkPositions(targets, view, size) : [],
    };
  },

  async reopen({ clearCache }) {
    const { stage, loadedShow } = await opening;
    // The last reading's objects stay until the next, or the shaders that both use would be compiled again.
    replaced?.store.keepOnly([]);
    replaced = loadedShow;
    if (clearCache) stage.cache.clear();
    opening = open(stage);
    await opening;
  },

  async survey({ from, to }) {
    const { stage, loadedShow } = await opening;
    const objects = loadedShow.show.items.slice(from, to).filter(isObject);
    await stage.load(loadedShow, objects);
    for (const object of objects) if (loadedShow.store.get(object)) surveyed.add(object.id);
    loadedShow.store.keepOnly([]);
    const survey = await recorder.survey();
    await Promise.all(reports.splice(0));
    return survey;
  },

  async packVolume({ id }) {
    const item = (await opening).loadedShow.show.items[id];
    if (item?.kind !== 'volume' || !surveyed.has(id)) return null;
    const { findVolume, findVolumePart } = host.files;
    const { packVolumeFiles } = await import('../../../workers/volume-decoder.ts');
    packed = await packVolumeFiles(await findVolume(item.source, item.options), { findVolumePart, onProgress() {} });
    return packed.size;
  },

  packedPart({ start, end }) {
    const reader = new FileReader();
    reader.readAsDataURL(packed.slice(start, end));
    return new Promise((resolve, reject) => {
      reader.onload = () => resolve(String(reader.result).replace(/^.*?,/, ''));
      reader.onerror = () => reject(reader.error);
    });
  },

  canDraw({ url }) {
    const image = Object.assign(new Image(), { src: url });
    return image.decode().then(
      () => true,
      () => false,
    );
  },
};

Object.assign(globalThis, { p3dRenderer });
