/**
 * This is the entry point of the page behind `p3d render` and `p3d export`. It draws the moments that the host asks
 * for, and has no clock, input or overlays.
 */
import { isObject } from '../../../../schema/show/items.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { frameStateAt } from '../../../playback/frame-at.ts';
import { findKey, type PageRenderer, type Survey } from '../../../protocol/export/renderer.ts';
import { isSvgName } from '../../../protocol/files.ts';
import { Stage } from '../../../render/stage.ts';
import { textPositions } from '../../../render/text-positions.ts';
import type { Files } from '../../../scene/files.ts';
import type { FrameState } from '../../../scene/frame-state.ts';
import { targetsOf } from '../../../scene/picking.ts';
import { posterMoment } from '../../../timeline/poster.ts';
import { inReadingOrder } from '../../../timeline/words/reading-order.ts';
import { decodePicture } from '../../../workers/decoder.ts';
import { SocketLink } from '../../connection/socket-link.ts';

const JPEG_QUALITY = 0.92;

const host = new SocketLink();
const canvas = document.createElement('canvas');
const reports: Promise<void>[] = [];
/** Records the host's answers about files, so that an exported site can give the same answers without a host. */
const survey: Survey = { finds: {}, frames: {}, movies: {} };

async function recordAnswer<Answer>(
  answers: Record<string, Answer>,
  key: string,
  answer: Promise<Answer>,
): Promise<Answer> {
  answers[key] = await answer;
  return answer;
}

const files: Files = {
  ...host.files,
  find: (name, beside) => recordAnswer(survey.finds, findKey(name, beside?.url), host.files.find(name, beside)),
  frames: (name) => recordAnswer(survey.frames, name, host.files.frames(name)),
  movie: (file, failed) => recordAnswer(survey.movies, file.url, host.files.movie(file, failed)),
};

const surveyedFrames = new Set<string>();

/** A sequence loads only its first frames, but a site also needs the files that each later SVG frame links. */
async function surveySvgFrames(): Promise<void> {
  for (const file of Object.values(survey.frames).flat()) {
    if (!isSvgName(file.path) || surveyedFrames.has(file.url)) continue;
    surveyedFrames.add(file.url);
    try {
      const links = { file, files };
      (
        await decodePicture(await files.read(file), file.path, () => ({ width: 1, height: 1 }), { links })
      ).bitmap.close();
    } catch {
      // A damaged frame is reported when it is due to show.
    }
  }
}

const opening = (async () => {
  const stage = new Stage(canvas, files, (diagnostic) => reports.push(host.report(diagnostic)));
  const session = await host.ask('session');
  stage.renderer.window = 0;
  await stage.renderer.useStereo(session.settings.stereo);
  return { stage, loadedShow: await stage.open(session) };
})();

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

const p3dRenderer: PageRenderer = {
  async still({ when, ...size }) {
    return (await picture(frameStateAt((await opening).loadedShow, when), size)) ?? '';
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
    return { picture: drawn, lines: view ? textPositions(targets, view, size) : [] };
  },

  async survey({ from, to }) {
    const { stage, loadedShow } = await opening;
    await stage.load(loadedShow, loadedShow.show.items.slice(from, to).filter(isObject));
    loadedShow.store.keepOnly([]);
    await surveySvgFrames();
    await Promise.all(reports.splice(0));
    return survey;
  },
};

Object.assign(globalThis, { p3dRenderer });
