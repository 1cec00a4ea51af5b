import type { Session } from '../protocol/session.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import { momentAt } from '../timeline/moment.ts';
import type { TimedShow } from '../timeline/state.ts';
import type { When } from '../timeline/steps/when.ts';
import { outcomeAt } from '../timeline/timeline.ts';
import { DEFAULT_VIEWING, viewingAfterEffect } from './render-option-commands.ts';

/** Picks out the parts of a session that the timeline needs. */
export function timedShowOf({ show, settings }: Session): TimedShow {
  return { show, loop: settings.loop, stepSeconds: settings.stepSeconds };
}

/**
 * Returns the frame state at `when`, as it is if nobody presses a key or moves the view. Stills, exports and thumbnails
 * use this in place of a player.
 */
export function frameStateAt(loadedShow: LoadedShow, when: When): FrameState {
  const { state, effects } = outcomeAt(timedShowOf(loadedShow), when);
  const { look, lookBefore, pointer } = effects.reduce(
    (viewing, effect) => viewingAfterEffect(loadedShow.show, viewing, effect),
    DEFAULT_VIEWING,
  );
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
