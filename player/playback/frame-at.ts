import type { Session } from '../protocol/messages.ts';
import type { Production, Shot } from '../scene/frame-state.ts';
import { momentAt } from '../timeline/moment.ts';
import type { Programme } from '../timeline/state.ts';
import type { When } from '../timeline/steps/when.ts';
import { outcomeAt } from '../timeline/timeline.ts';
import { PLAIN_VIEWING, viewingAfterEffect } from './render-option-keys.ts';

export function programmeOf({ show, settings }: Session): Programme {
  return { show, loop: settings.loop, stepSeconds: settings.stepSeconds };
}

/** The picture at `when`, as nobody has touched it. */
export function shotAt(production: Production, when: When): Shot {
  const { state, effects } = outcomeAt(programmeOf(production), when);
  const { look, lookBefore, pointer } = effects.reduce(viewingAfterEffect, PLAIN_VIEWING);
  return {
    production,
    moment: momentAt(production.show, state, when.seconds),
    view: production.home,
    now: when.seconds,
    look,
    lookBefore,
    pointer,
  };
}
