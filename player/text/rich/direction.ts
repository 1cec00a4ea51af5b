/** Orders text that mixes left-to-right and right-to-left scripts, by Unicode's bidirectional algorithm. */
import bidiFactory, { type Bidi } from 'bidi-js';

const MAY_RUN_FROM_RIGHT = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc]/;
let bidi: Bidi | undefined;

export interface Direction {
  readonly rightToLeft: boolean;
  /** Each character's embedding level, which is odd where the text runs from the right. A missing one is 0. */
  readonly levels: ArrayLike<number>;
}

/** The first letter decides the direction of the whole text. */
export function directionOf(text: string): Direction {
  if (!MAY_RUN_FROM_RIGHT.test(text)) return { rightToLeft: false, levels: [] };
  // The package's types describe a CommonJS module, but both of its builds export the function itself.
  bidi ??= (bidiFactory as unknown as () => Bidi)();
  // A forced break starts no new paragraph. A formula or picture is neutral, and so is an emoji, which the library
  // would take for two Latin letters.
  const { levels, paragraphs } = bidi.getEmbeddingLevels(
    text.replace(/\n/g, ' ').replace(/[\ud800-\udfff]/g, '\ufffc'),
  );
  return { rightToLeft: (paragraphs[0]?.level ?? 0) % 2 === 1, levels };
}
