import type { ShownModel } from '../../objects/model/shown-model.ts';
import { element, plainButton } from '../dom/elements.ts';

const MAX_LISTED = 500;

export interface PartList {
  readonly element: HTMLElement;
  /** Lists a model's parts, and marks those that have one of the names in `marked`. */
  show(model: ShownModel | null, marked: readonly string[]): void;
}

/** Returns the names in the file that lead to a piece, from the outermost inwards. */
export function namesOfPiece(model: ShownModel, piece: number): string[] {
  const names: string[] = [];
  for (let node = model.probe.parts.pieces[piece]?.node ?? null; node; node = node.parent)
    names.unshift(node.name.trim());
  return [...new Set(names)].filter((name) => name !== '');
}

/** Creates the inspector's list of a model's parts. A click on a name calls `choose`. */
export function createPartList(choose: (name: string) => void): PartList {
  const list = element('div', { class: 'parts', role: 'group', 'aria-label': 'Parts' });
  let [listed, buttons] = [undefined as ShownModel | null | undefined, new Map<string, HTMLElement>()];

  function fill(model: ShownModel | null): void {
    const names = [...new Set(model?.probe.parts.pieces.flatMap((_, piece) => namesOfPiece(model, piece)))];
    // A comma would part a name in two, and a question mark stands for any character.
    const buttonOf = (name: string): HTMLElement =>
      plainButton(name, `Copy ${name}`, () => choose(name.replaceAll(',', '?')));
    buttons = new Map(names.slice(0, MAX_LISTED).map((name) => [name, buttonOf(name)]));
    const more = names.length > MAX_LISTED ? `and ${names.length - MAX_LISTED} more, which p3d info lists` : '';
    list.replaceChildren(
      ...buttons.values(),
      names.length > 0 ? more : model ? 'None has a name' : 'None on this step',
    );
  }

  return {
    element: list,
    show(model, marked) {
      if (model !== listed) fill(model);
      listed = model;
      for (const [name, button] of buttons) button.classList.toggle('marked', marked.includes(name));
    },
  };
}
