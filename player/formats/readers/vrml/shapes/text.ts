/** Lays out a `Text` node as one textured quad for each of its strings. */
import { Matrix4 } from 'three';
import type { Color } from '../../../../../schema/show/show.ts';
import type { Box } from '../../../../text/layout.ts';
import type { ModelNode } from '../../../model/description.ts';
import { LIMITS, type ModelBuilder } from '../../../model/model-builder.ts';
import type { TextBitmap, TextSpec } from '../../../model/resource-loader.ts';
import { textQuad } from '../../../model/text.ts';
import { flagOf, nodeOf, numberOf, numbersOf, stringsOf, type VrmlNode } from '../syntax/tree.ts';

/** A line has no pixels where there are no fonts, as on the command line. Its bounds are then an estimate. */
type Line = TextBitmap | { readonly bounds: Box };

const FAMILIES = new Map(Object.entries({ SERIF: 'times', SANS: 'arial', TYPEWRITER: 'cour' }));
const JUSTIFIED = new Map(Object.entries({ MIDDLE: 0.5, END: 1 }));
/** These are a font's usual height above its baseline and the usual width of a letter, in ems. */
const [ASCENT, LETTER_WIDTH] = [0.8, 0.5];
const MAX_LETTERS = 4096;
/** Each different string takes one of the model's pictures. */
const MAX_STRINGS = LIMITS.pictures / 2;

/** Returns the file name under which the player knows the font. */
function fontOf(style: VrmlNode | null): string {
  const family = stringsOf(style, 'family').find((name) => FAMILIES.has(name.toUpperCase())) ?? 'SERIF';
  const [variant = ''] = stringsOf(style, 'style');
  return `${FAMILIES.get(family.toUpperCase())}${/BOLD/i.test(variant) ? 'b' : ''}${/ITALIC/i.test(variant) ? 'i' : ''}`;
}

function estimateOf({ text, layout }: TextSpec): Line {
  const [right, height] = layout === 'vertical' ? [1, text.length] : [text.length * LETTER_WIDTH, 1];
  return { bounds: { left: 0, right, top: ASCENT, bottom: ASCENT - height } };
}

/** Builds the nodes of texts for one model. It draws each different string only once. */
export class TextBuilder {
  readonly #builder: ModelBuilder;
  readonly #lines = new Map<string, Line>();

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  async #lineOf(string: string, style: VrmlNode | null, node: VrmlNode): Promise<Line | null> {
    const horizontal = flagOf(style, 'horizontal');
    const letters = [...string.slice(0, MAX_LETTERS).replace(/\s/g, ' ')];
    const forwards = flagOf(style, horizontal ? 'leftToRight' : 'topToBottom');
    const text = (forwards || horizontal ? letters : letters.reverse()).join('');
    if (!text.trim()) return null;
    const layout = horizontal ? (forwards ? 'left-to-right' : 'right-to-left') : 'vertical';
    const spec = { text, font: fontOf(style), wrapEms: Infinity, alignX: 'left', alignY: 'baseline', layout } as const;
    const key = `${spec.font} ${layout} ${text}`;
    if (!this.#lines.has(key) && this.#lines.size >= MAX_STRINGS) {
      this.#builder.warnUnsupported(node, `Only the first ${MAX_STRINGS} different strings of text are drawn.`);
      return null;
    }
    let line = this.#lines.get(key);
    if (!line) {
      const bitmap = await this.#builder.resources?.rasterizeText?.(spec);
      this.#builder.reserve((bitmap?.pixels.data.length ?? 0) / 64);
      line = bitmap ?? estimateOf(spec);
      this.#lines.set(key, line);
    }
    return line;
  }

  #quadOf(line: Line, color: Color, node: VrmlNode): ModelNode {
    if ('pixels' in line) return textQuad(line, color, this.#builder, node);
    const { left, right, bottom, top } = line.bounds;
    const initialBox = { min: [left, bottom, 0], max: [right, top, 0] } as const;
    return this.#builder.createNode({ kind: 'drawable', mesh: null, initialBox }, { type: 'Letters' });
  }

  /** Returns a node for each string. Each is stretched to its `length`, and all are squeezed to fit `maxExtent`. */
  async linesOf(node: VrmlNode, color: Color): Promise<ModelNode[]> {
    const style = nodeOf(node, 'fontStyle');
    const strings = stringsOf(node, 'string');
    this.#builder.reserve(strings.length * 64);
    const lines: (Line | null)[] = [];
    for (const string of strings) lines.push(await this.#lineOf(string, style, node));

    const [size, horizontal] = [numberOf(style, 'size', 1), flagOf(style, 'horizontal')];
    const step = size * numberOf(style, 'spacing', 1);
    const emsOf = ({ bounds }: Line): number => (horizontal ? bounds.right - bounds.left : bounds.top - bounds.bottom);
    const lengths = lines.map((line, index) => (line ? numbersOf(node, 'length')[index] || emsOf(line) * size : 0));
    const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    const squeeze = Math.min(1, (numberOf(node, 'maxExtent', 0) || Infinity) / longest);
    const [major = '', minor = ''] = stringsOf(style, 'justify').map((word) => word.toUpperCase());
    const rightwards = flagOf(style, 'leftToRight');
    const downwards = flagOf(style, 'topToBottom');
    /** Returns the left or the top of something that begins at `start`, measured rightwards or downwards. */
    const edgeOf = (start: number, extent: number, forwards: boolean): number => (forwards ? start : -start - extent);
    const blockStart = -(JUSTIFIED.get(minor) ?? 0) * (size + step * (lines.length - 1));
    const onBaseline = minor !== 'BEGIN' && !JUSTIFIED.has(minor);

    return lines.flatMap((line, index) => {
      if (!line) return [];
      const length = (lengths[index] as number) * squeeze;
      const scale = length / emsOf(line);
      const along = edgeOf(-(JUSTIFIED.get(major) ?? 0) * length, length, horizontal ? rightwards : downwards);
      const across = edgeOf(blockStart + index * step, size, horizontal ? downwards : rightwards);
      const { left, right, top } = line.bounds;
      const baseline = onBaseline ? (downwards ? -index : index) * step : -across - ASCENT * size;
      const matrix = horizontal
        ? new Matrix4().makeScale(scale, size, size).setPosition(along - left * scale, baseline, 0)
        : new Matrix4()
            .makeScale(size, scale, size)
            .setPosition(across + (size * (1 - left - right)) / 2, -along - top * scale, 0);
      return this.#builder.createNode(
        { kind: 'transform', matrix: matrix.toArray(), absolute: false },
        { type: 'Line', children: [this.#quadOf(line, color, node)] },
      );
    });
  }
}
