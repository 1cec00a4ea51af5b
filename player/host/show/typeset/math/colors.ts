import { COLORS } from '@mathjax/src/js/input/tex/color/ColorConstants.js';
import { ColorModel } from '@mathjax/src/js/input/tex/color/ColorUtil.js';
import cssColors from 'color-name';

type Hex = `#${string}`;

const CSS_COLORS = new Map<string, readonly number[]>(Object.entries(cssColors));

export function colorNames(): string[] {
  return [...CSS_COLORS.keys(), ...COLORS.keys()];
}

/** Returns `#rrggbb` or `#rrggbbaa` for a CSS colour that is given by its name, in hexadecimal or as `rgb()`. */
export function hexOf(color: string): Hex | undefined {
  const text = color.trim().toLowerCase();
  if (/^#([\da-f]{2}){3,4}$/.test(text)) return `#${text.slice(1)}`;
  if (/^#[\da-f]{3,4}$/.test(text)) return `#${text.slice(1).replace(/./g, '$&$&')}`;
  if (text === 'transparent') return '#00000000';
  const channels = CSS_COLORS.get(text) ?? /^rgb\((\d+), *(\d+), *(\d+)\)$/.exec(text)?.slice(1).map(Number);
  return channels && hexOfChannels(channels);
}

function hexOfChannels(channels: readonly number[]): Hex {
  return `#${channels.map((value) => Math.min(255, Math.round(value)).toString(16).padStart(2, '0')).join('')}`;
}

function mixed(first: Hex, share: number, second: Hex): Hex {
  const channel = (hex: Hex, at: number): number => Number.parseInt(hex.slice(at, at + 2), 16);
  return hexOfChannels([1, 3, 5].map((at) => channel(first, at) * share + channel(second, at) * (1 - share)));
}

/** Adds two things from LaTeX's xcolor to MathJax's colours: the model `HTML`, and mixtures such as `red!30!black`. */
export class XcolorModel extends ColorModel {
  override getColor(model: string, definition: string): string {
    if (model === 'HTML') return `#${definition.trim()}`;
    if (model && model !== 'named') return super.getColor(model, definition);
    return this.#mixture(definition) ?? super.getColor(model, definition);
  }

  override defineColor(model: string, name: string, definition: string): void {
    super.defineColor('named', name, this.getColor(model, definition));
  }

  #mixture(definition: string): Hex | undefined {
    const [first = '', ...rest] = definition.split('!').map((part) => part.trim());
    let color = hexOf(super.getColor('named', first));
    for (let index = 0; index < rest.length; index += 2) {
      const share = Number(rest[index]) / 100;
      const other = hexOf(super.getColor('named', rest[index + 1] ?? 'white'));
      if (!color || !other || !(share >= 0 && share <= 1)) return undefined;
      color = mixed(color, share, other);
    }
    return color;
  }
}
