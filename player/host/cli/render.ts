/** The `p3d render` command, which draws moments of a show as PNG files. */
import { join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import { allSteps } from '../../timeline/steps/steps.ts';
import { stepLabel, type When } from '../../timeline/steps/when.ts';
import { defaultSize, withStills } from '../export/headless-player.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { counted } from '../util/problems.ts';
import { replaceFile } from '../util/write.ts';

export interface StillRequest {
  /** The value of `--at` exactly as it was typed, which becomes the name of the picture. */
  readonly name: string;
  readonly when: When;
}

export interface RenderFlags {
  readonly at?: readonly StillRequest[];
  readonly size?: Size;
  readonly settled?: boolean;
  readonly out: string;
}

export async function render(location: string, flags: ShowFlags, options: RenderFlags): Promise<void> {
  const { displays } = flags;
  if (!displays) return renderWindow(location, flags, options, '');
  for (const window of displays.windows) {
    const own = { ...flags, displays: { ...displays, windows: [window] } };
    await renderWindow(
      location,
      own,
      { size: window.size, ...options },
      displays.windows.length > 1 ? `-${window.name}` : '',
    );
  }
}

async function renderWindow(
  location: string,
  flags: ShowFlags,
  { at, size, settled, out }: RenderFlags,
  suffix: string,
): Promise<void> {
  await withStills(location, { flags }, async (session, draw) => {
    const requests =
      at ?? allSteps(session.show).map((step) => ({ name: `${stepLabel(step)}@0`, when: { step, seconds: 0 } }));
    for (const request of requests) requireStep(session.show, request);
    for (const { name, when } of requests) {
      await replaceFile(join(out, `${name}${suffix}.png`), await draw(when, size ?? defaultSize(session), settled));
    }
  });
}

function requireStep(show: Show, { name, when: { step } }: StillRequest): void {
  if (!step) return;
  const slide = show.slides[step.slide];
  if (slide?.layers[step.layer]) return;
  const extent = slide
    ? `slide ${step.slide + 1} of ${show.file} has ${counted(slide.layers.length, 'layer')}`
    : `${show.file} has ${counted(show.slides.length, 'slide')}`;
  throw new ProblemError('no-such-step', `There is no step for --at ${name}: ${extent}`, 'p3d info lists the steps.');
}
