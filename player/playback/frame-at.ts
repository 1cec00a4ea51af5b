import type { Session } from '../protocol/session.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import { momentAt } from '../timeline/moment.ts';
import type { TimedShow } from '../timeline/state.ts';
import type { When } from '../timeline/steps/when.ts';
import { outcomeAt } from '../timeline/timeline.ts';
import { DEFAULT_VIEWING, viewingAfterEffect } from './render-option-commands.ts';

export function timedShowOf({ show, settings }: Session): TimedShow {
  return { show, loop: settings.loop, stepSeconds: settings.stepSeconds };
}

/** The picture at `when`, as nobody has touched it. */
export function frameStateAt(loadedShow: LoadedShow, when: When): FrameState {
  const { state, effects } = outcomeAt(timedShowOf(loadedShow), when);
  const { look, lookBefore, pointer } = effects.reduce(viewingAfterEffect, DEFAULT_VIEWING);
  return {
    loadedShow,
    moment: momentAt(loadedShow.show, state, when.seconds),
    view: loadedShow.home,
    now: when.seconds,
    look,
    lookBefore,
    pointer,
  };
}
