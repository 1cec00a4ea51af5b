import type { ShowObject } from '../../schema/show/show.ts';
import { likelySteps, objectsAt } from '../timeline/steps/steps.ts';
import type { Step } from '../timeline/steps/when.ts';
import { overlaysAt } from '../timeline/timeouts.ts';
import type { Cache } from './cache.ts';
import type { LoadedShow } from './frame-state.ts';

/** The part of the stage that loading ahead needs. */
interface StepLoader {
  readonly cache: Pick<Cache, 'hasRoom'>;
  load(loadedShow: LoadedShow, objects: readonly ShowObject[]): Promise<void>;
}

/**
 * Loading ahead waits this long, so that on a machine with few cores the decoders do not delay the step's first frame.
 */
const HEAD_START_MILLISECONDS = 120;

/**
 * Frees the objects that are far from `step`, then loads those of its timeouts and of the steps likely to follow it,
 * one step at a time, for as long as the cache has room.
 */
export async function loadAhead(
  stage: StepLoader,
  loadedShow: LoadedShow,
  step: Step,
  signal: AbortSignal,
  mayLoad: (step: Step) => boolean = () => true,
  /** The objects that a transition still shows, which must not be freed yet. */
  leaving: readonly ShowObject[] = [],
): Promise<void> {
  const { show, settings, store } = loadedShow;
  const ahead: ShowObject[][] = likelySteps(show, step, settings.loop)
    .filter(mayLoad)
    .map((next) => objectsAt(show, next));
  const overlays = overlaysAt(show, step);
  store.keepOnly([...objectsAt(show, step), ...overlays, ...leaving, ...ahead.flat()]);
  await new Promise((resolve) => setTimeout(resolve, HEAD_START_MILLISECONDS));
  if (signal.aborted) return;
  if (overlays.length > 0) await stage.load(loadedShow, overlays);
  for (const objects of ahead) {
    // The very next step is loaded even over the budget, because the presenter would otherwise wait for it.
    if (signal.aborted || (objects !== ahead[0] && !stage.cache.hasRoom)) return;
    await stage.load(loadedShow, objects);
  }
}
