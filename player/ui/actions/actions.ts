import { isObject } from '../../../schema/show/items.ts';
import type { Session } from '../../protocol/session.ts';
import type { ActionParts, Actions } from './attach.ts';

function isInteractive({ show, visit }: Session): boolean {
  return (
    visit.menu !== null ||
    show.items.some((item) => (isObject(item) ? item.actions.length > 0 : item.kind !== 'change')) ||
    show.slides.some(({ layers }) => layers.some(({ commands }) => commands.length > 0))
  );
}

/** Adds support for buttons, commands, timeouts and menus. The code is loaded with the first show that has any. */
export function attachActions(parts: ActionParts): Actions {
  let attached: Promise<Actions> | null = null;
  parts.player.listen({
    async opening(session) {
      if (isInteractive(session)) attached ??= import('./attach.ts').then(({ attach }) => attach(parts));
      await attached;
    },
  });
  return { back: async () => (await attached)?.back() ?? false };
}
