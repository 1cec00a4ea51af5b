import TexError from '@mathjax/src/js/input/tex/TexError.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import type { Typeset } from '../../../../protocol/media/typeset.ts';
import { MAX_PROBLEMS_PER_PIECE } from '../common/limits.ts';
import type { Work } from '../common/messages.ts';
import { isStackOverflow, TooComplex, warning } from '../common/problems.ts';
import { flatten } from './flatten.ts';
import { layOut } from './svg-output.ts';
import { problemOfTexError, unknownColor } from './tex-errors.ts';
import { createTexInput } from './tex-input.ts';

/** Returns the work of drawing a formula. */
export function prepareMath(source: string, display: boolean): Work {
  return async () => {
    try {
      return await mathjax.handleRetriesFor(() => draw(source, display));
    } catch (error) {
      if (error instanceof TooComplex || isStackOverflow(error)) throw error;
      // MathJax trips over some malformed TeX without a message of its own. The next formula gets a new parser anyway.
      const advice = 'Check its braces and the arguments of its macros.';
      return { problems: [warning('bad-math', 0, 'The formula cannot be read', advice)] };
    }
  };
}

function draw(source: string, display: boolean): Typeset {
  const input = createTexInput();
  try {
    const { drawing, unknownColors } = flatten(layOut(source, display, input));
    const problems = unknownColors.slice(0, MAX_PROBLEMS_PER_PIECE).map((name) => unknownColor(name, source));
    return { drawing, problems };
  } catch (error) {
    if (error instanceof TexError) return { problems: [problemOfTexError(error, source, input)] };
    throw error;
  }
}
