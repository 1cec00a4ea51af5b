/** The page behind `p3d render` and `p3d export`: it draws moments on request, and has no clock, input or overlay. */
import { isObject } from '../../../../schema/show/items.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { shotAt } from '../../../playback/frame-at.ts';
import { findKey, type PageRenderer, type Survey } from '../../../protocol/renderer.ts';
import { Stage } from '../../../render/stage.ts';
import { wordsSeen } from '../../../render/text-positions.ts';
import type { Files } from '../../../scene/files.ts';
import type { Shot } from '../../../scene/frame-state.ts';
import { targetsOf } from '../../../scene/picking.ts';
import { posterMoment } from '../../../timeline/poster.ts';
import { inReadingOrder } from '../../../timeline/words/reading-order.ts';
import { SocketLink } from '../../connection/socket-link.ts';

const JPEG_QUALITY = 0.92;

const host = new SocketLink();
const canvas = document.createElement('canvas');
const reports: Promise<void>[] = [];
const survey: Survey = { finds: {}, frames: {}, movies: {} };

async function noted<Answer>(answers: Record<string, Answer>, key: string, answer: Promise<Answer>): Promise<Answer> {
  answers[key] = await answer;
  return answer;
}

const files: Files = {
  ...host.files,
  find: (name, beside) => noted(survey.finds, findKey(name, beside?.url), host.files.find(name, beside)),
  frames: (name) => noted(survey.frames, name, host.files.frames(name)),
  movie: (file, failed) => noted(survey.movies, file.url, host.files.movie(file, failed)),
};

const opening = (async () => {
  const stage = new Stage(canvas, files, (diagnostic) => reports.push(host.report(diagnostic)));
  const session = await host.ask('session');
  stage.painter.window = 0;
  await stage.painter.useStereo(session.settings.stereo);
  return { stage, production: await stage.produce(session) };
})();

/** The base64 of the picture; null if `onlyIfMoved` and nothing has. */
async function picture(shot: Shot, size: Size, type = 'image/png', onlyIfMoved = false): Promise<string | null> {
  const { stage } = await opening;
  const { frames } = stage.tally;
  if (!onlyIfMoved) stage.painter.resize(size);
  await stage.drawComplete(shot, onlyIfMoved);
  if (stage.painter.renderer.getContext().isContextLost()) throw new Error('the graphics context was lost');
  const address = stage.tally.frames === frames ? null : canvas.toDataURL(type, JPEG_QUALITY);
  await Promise.all(reports.splice(0));
  return address?.slice(address.indexOf(',') + 1) ?? null;
}

let lastScene = '';

const p3dRenderer: PageRenderer = {
  async still({ when, ...size }) {
    return (await picture(shotAt((await opening).production, when), size)) ?? '';
  },

  async frame({ seconds, ...size }) {
    const shot = shotAt((await opening).production, { step: null, seconds });
    const { moment, look } = shot;
    const scene = JSON.stringify([size, look, moment.color, moment.objects.map(({ object }) => object.id)]);
    const same = scene === lastScene;
    lastScene = scene;
    return picture(shot, size, 'image/png', same);
  },

  async poster({ step, png, ...size }) {
    const { stage, production } = await opening;
    const shot = { ...shotAt(production, { step, seconds: 0 }), moment: posterMoment(production.show, step) };
    const drawn = (await picture(shot, size, png ? 'image/png' : 'image/jpeg')) ?? '';
    const order = inReadingOrder(shot.moment.objects.map(({ object }) => ({ ...object, alt: null }))).map(
      ({ object }) => object.id,
    );
    const targets = targetsOf(shot).sort((a, b) => order.indexOf(a.actor.object.id) - order.indexOf(b.actor.object.id));
    const [view] = stage.painter.views(production.settings);
    return { picture: drawn, lines: view ? wordsSeen(targets, view, size) : [] };
  },

  async survey({ from, to }) {
    const { stage, production } = await opening;
    await stage.load(production, production.show.items.slice(from, to).filter(isObject));
    production.cast.keepOnly([]);
    await Promise.all(reports.splice(0));
    return survey;
  },
};

Object.assign(globalThis, { p3dRenderer });
