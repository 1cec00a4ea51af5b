/** The page behind `p3d render`: it draws single moments on request, and has no clock, input or overlay. */
import type { PageRenderer } from '../contract.ts';
import { shotAt } from '../scene/shot.ts';
import { Stage } from '../scene/stage.ts';
import { HostLink } from './host-link.ts';

const host = new HostLink();
const canvas = document.createElement('canvas');
const reports: Promise<void>[] = [];

const opening = (async () => {
  const stage = new Stage(canvas, host.files, (diagnostic) => reports.push(host.report(diagnostic)));
  const session = await host.ask('session');
  await stage.painter.useStereo(session.settings.stereo);
  return { stage, production: await stage.produce(session) };
})();

const p3dRenderer: PageRenderer = {
  async still({ when, width, height }) {
    const { stage, production } = await opening;
    stage.painter.resize({ width, height });
    await stage.drawComplete(shotAt(production, when));
    const png = canvas.toDataURL('image/png');
    await Promise.all(reports.splice(0));
    return png.slice(png.indexOf(',') + 1);
  },
};
Object.assign(globalThis, { p3dRenderer });
