import type { Action, Item, Show, Slide } from '../../../schema/show/show.ts';

/** Returns the last segment of a path or URL, without any query or fragment. */
export const lastSegment = (location: string): string => location.split(/[?#]/)[0]?.split(/[/\\]/).at(-1) ?? '';

function withoutCommand(action: Action): Action {
  return action.kind === 'run' ? { kind: 'jump', jump: action.jump } : action;
}

function publicItem(item: Item): Item {
  if (item.kind === 'timeout') return item;
  return item.kind === 'key-binding'
    ? { ...item, action: withoutCommand(item.action) }
    : { ...item, actions: item.actions.map(withoutCommand) };
}

function publicSlide(slide: Slide): Slide {
  return { ...slide, notes: '', layers: slide.layers.map((layer) => ({ ...layer, commands: [] })) };
}

/**
 * Returns a copy of the show that is safe to publish, with no notes, commands, `<env>` values, search paths or folder
 * name.
 */
export function publicShow(show: Show): Show {
  return {
    ...show,
    file: lastSegment(show.file),
    paths: [],
    env: [],
    items: show.items.map(publicItem),
    slides: show.slides.map(publicSlide),
    holdingSlide: show.holdingSlide && publicSlide(show.holdingSlide),
  };
}
