/** Reads the string, layout and placement of `osgText::Text`. */
import { matrixOfPose } from '../../model/bounds.ts';
import type { NodeDetail } from '../../model/description.ts';
import type { TextSpec } from '../../model/resource-loader.ts';
import { ON_SCREEN } from '../../model/text.ts';
import type { Block } from './syntax/blocks.ts';
import {
  blockOf,
  choiceOf,
  flagOf,
  listIn,
  numberOf,
  numbersOf,
  occurrencesOf,
  textOf,
  vec3Of,
  vec4Of,
} from './syntax/fields.ts';

const MAX_CHARACTERS = 4096;
/**
 * Present3D narrows the glyphs of slide text, but not those in a model, so this undoes the text renderer's narrowing.
 */
const WIDENING = 12 / 11;

function sizeOf(block: Block): [width: number, height: number] {
  const [height = 32, aspect = 1] = numbersOf(block, 'characterSize', 2) ?? [];
  return [(height / (aspect || 1)) * WIDENING, height];
}

export function textSpecOf(block: Block): TextSpec {
  const codes = listIn(blockOf(block, 'text'))
    .slice(0, MAX_CHARACTERS)
    .filter((code) => Number.isInteger(code) && code >= 0 && code <= 0x10ffff);
  const alignment = String(occurrencesOf(block, 'alignment').at(-1)?.[0]);
  const layout = choiceOf(block, 'layout', ['RIGHT_TO_LEFT', 'VERTICAL']);
  return {
    text: (codes.length > 0 ? String.fromCodePoint(...codes) : (textOf(block, 'text') ?? '')).slice(0, MAX_CHARACTERS),
    font: textOf(block, 'font') ?? '',
    wrapEms: (numberOf(block, 'maximumWidth') || Infinity) / sizeOf(block)[0],
    alignX: alignment.startsWith('RIGHT') ? 'right' : alignment.startsWith('CENTER') ? 'center' : 'left',
    alignY:
      (['top', 'center', 'bottom'] as const).find((word) => alignment.endsWith(`_${word.toUpperCase()}`)) ?? 'baseline',
    layout: layout === 'VERTICAL' ? 'vertical' : layout ? 'right-to-left' : 'left-to-right',
  };
}

/** Returns the transforms from ems to the coordinates of the text's parent, outermost first. */
export function textTransformsOf(block: Block): NodeDetail[] {
  const [width, height] = sizeOf(block);
  const position = vec3Of(block, 'position') ?? [0, 0, 0];
  const pose = {
    position,
    rotation: vec4Of(block, 'rotation') ?? [0, 0, 0, 1],
    scale: [width, height, height],
    pivot: [0, 0, 0],
  } as const;
  const inPixels = choiceOf(block, 'characterSizeMode', ['SCREEN_COORDS']) !== undefined;
  const turns = flagOf(block, 'autoRotateToScreen') ?? false;
  if (!inPixels && !turns) return [{ kind: 'transform', matrix: matrixOfPose(pose).toArray(), absolute: false }];
  return [
    {
      ...ON_SCREEN,
      position,
      ...(!turns && { turn: 'NO_ROTATION' }),
      ...(!inPixels && { scale: [1, 1, 1], screenScale: null }),
    },
    { kind: 'transform', matrix: matrixOfPose({ ...pose, position: [0, 0, 0] }).toArray(), absolute: false },
  ];
}
