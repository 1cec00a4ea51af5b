/** Teaches markdown-it to find TeX between dollar signs. */
import type { MarkdownIt, StateBlock, StateInline } from 'markdown-it';

const DISPLAYED = /\$\$((?:[^$\\]|\\.|\$(?!\$))+)\$\$/sy;
/**
 * As in Pandoc, no space may follow the first dollar sign or precede the second, and no digit may follow the second.
 * That tells a formula from two prices.
 */
const IN_LINE = /\$(?!\s)((?:[^$\\`]|\\.)+)(?<!\s)\$(?!\d)/sy;

function inlineMath(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '$') return false;
  const isDisplayed = state.src[state.pos + 1] === '$';
  const pattern = isDisplayed ? DISPLAYED : IN_LINE;
  pattern.lastIndex = state.pos;
  const tex = pattern.exec(state.src)?.[1];
  if (!tex?.trim() || pattern.lastIndex > state.posMax) return false;
  if (!silent) state.push(isDisplayed ? 'math_display' : 'math_inline', '', 0).content = tex;
  state.pos = pattern.lastIndex;
  return true;
}

/** Takes a formula that has lines to itself, before a line that starts with `-` or `=` can be read as Markdown. */
function blockMath(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const lineAt = (line: number): string =>
    state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]).trimEnd();
  if (!lineAt(start).startsWith('$$')) return false;
  const lines: string[] = [];
  for (let line = start; line < end; line++) {
    const text = lineAt(line).slice(line === start ? 2 : 0);
    const close = text.indexOf('$$');
    lines.push(close < 0 ? text : text.slice(0, close));
    if (close < 0) continue;
    if (close !== text.length - 2 || lines.join('').trim() === '') return false;
    if (silent) return true;
    state.line = line + 1;
    Object.assign(state.push('math_block', '', 0), { content: lines.join('\n'), map: [start, state.line] });
    return true;
  }
  return false;
}

export function mathRules(markdown: MarkdownIt): void {
  markdown.inline.ruler.after('escape', 'math', inlineMath);
  markdown.block.ruler.before('table', 'math', blockMath, { alt: ['paragraph', 'reference', 'blockquote', 'list'] });
}
