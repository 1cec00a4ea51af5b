/** Reads Markdown into blocks. The host imports this file only for a show that has Markdown in it. */
import markdownIt, { type Token } from 'markdown-it';
import type { Block, Code, Inline, List, Table } from '../common/rich-text.ts';
import { collapseSpaces } from '../common/white-space.ts';
import { MAX_MARKDOWN_CHARACTERS, MAX_NESTING } from '../diagnostics/limits.ts';
import { counted, excerpt } from '../diagnostics/report.ts';
import type { MarkdownParser } from '../objects/object-kind.ts';
import { positionIn, withoutIndent } from '../text/source-text.ts';
import { formulaOf, inlinesIn, type ParseContext } from './inlines.ts';
import { Locator } from './locator.ts';
import { mathRules } from './math-rules.ts';

/** A token that opens something, with the tokens up to the one that closes it. */
interface Node {
  readonly token: Token;
  readonly children: Node[];
}

const CONTROL_CHARACTER = /[^\P{Cc}\t\n]/gu;

const markdown = markdownIt({ html: false, linkify: true, maxNesting: MAX_NESTING }).use(mathRules);
// Otherwise a file's name such as `notes.md` would become a link to a server in Moldova.
markdown.linkify.set({ fuzzyLink: false });
// A link of any kind shows its words. `inlines.ts` decides which ones keep their address.
markdown.validateLink = () => true;
markdown.normalizeLink = (address) => address;

function treeOf(tokens: readonly Token[]): Node[] {
  const levels: Node[][] = [[]];
  for (const token of tokens) {
    const node = { token, children: [] };
    if (token.nesting < 0) levels.pop();
    else levels.at(-1)?.push(node);
    if (token.nesting > 0) levels.push(node.children);
  }
  return levels[0] ?? [];
}

function lineOf({ children }: Node, context: ParseContext): Inline[] {
  const inlines = inlinesIn(children[0]?.token.children ?? [], context);
  return collapseSpaces(inlines.map((inline) => (inline.kind === 'displayed' ? inline.formula : inline)));
}

function paragraphsOf({ children }: Node, context: ParseContext): Block[] {
  const blocks: Block[] = [];
  const pending: Inline[] = [];
  const endParagraph = (): void => {
    const inlines = collapseSpaces(pending.splice(0));
    if (inlines.length > 0) blocks.push({ kind: 'paragraph', inlines });
  };
  for (const inline of inlinesIn(children[0]?.token.children ?? [], context)) {
    if (inline.kind === 'displayed') {
      endParagraph();
      blocks.push(inline.formula);
    } else pending.push(inline);
  }
  endParagraph();
  return blocks;
}

function listOf({ token, children }: Node, context: ParseContext): List {
  const start = token.type === 'ordered_list_open' ? Number(token.attrGet('start') ?? 1) : null;
  const items = children.map((item) => ({
    at: context.locator.goToLine(item.token.map?.[0] ?? 0),
    blocks: blocksOf(item.children, context),
  }));
  return { kind: 'list', start, last: (start ?? 1) + items.length - 1, items };
}

function tableOf({ children }: Node, context: ParseContext): Table {
  const rows = children.flatMap((part) => part.children);
  const alignmentOf = ({ token }: Node): Table['alignments'][number] =>
    (['left', 'center', 'right'] as const).find((side) => token.attrGet('style') === `text-align:${side}`) ?? null;
  return {
    kind: 'table',
    alignments: rows[0]?.children.map(alignmentOf) ?? [],
    rows: rows.map((row) => {
      context.locator.goToLine(row.token.map?.[0] ?? 0);
      return row.children.map((cell) => lineOf(cell, context));
    }),
  };
}

function codeOf({ info, content }: Token, { locator, report }: ParseContext): Block {
  const text = content.replace(/\n$/, '');
  const language = /^[^\s{]*/.exec(info.trim())?.[0] ?? '';
  const at = locator.find(language);
  if (language === 'math' && text.trim() !== '') return formulaOf(text, '', locator);
  const typed = /\{([^}]*)\}?/.exec(info)?.[1] ?? '';
  const lineCount = text.split('\n').length;
  const stressed = typed.split(',').flatMap((range): Code['stressed'] => {
    const [, first = 0, last = first] = (/^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(range) ?? [])
      .filter(Boolean)
      .map(Number);
    if (first >= 1 && first <= last && last <= lineCount) return [[first, last]];
    if (range.trim() !== '') {
      const message = `"${excerpt(range.trim())}" is not a line or a range of lines from 1 to ${lineCount}, so it is not stressed`;
      report('bad-value', locator.find(range.trim()), message, 'Write the lines like {2,4-5}.');
    }
    return [];
  });
  return { kind: 'code', text, language, stressed, at };
}

function blocksOf(nodes: readonly Node[], context: ParseContext): Block[] {
  return nodes.flatMap((node): Block | Block[] => {
    const { token } = node;
    const at = context.locator.goToLine(token.map?.[0] ?? 0);
    // markdown-it drops whatever lies deeper than its limit. A list takes two levels.
    if (token.level >= MAX_NESTING - 2) {
      context.report('text-too-long', at, 'This is nested too deep, and is left out', 'Use fewer levels.');
      return [];
    }
    switch (token.type) {
      case 'paragraph_open':
        return paragraphsOf(node, context);
      case 'heading_open':
        return { kind: 'heading', level: Number(token.tag.slice(1)), inlines: lineOf(node, context) };
      case 'bullet_list_open':
      case 'ordered_list_open':
        return listOf(node, context);
      case 'blockquote_open':
        return { kind: 'quote', blocks: blocksOf(node.children, context) };
      case 'table_open':
        return tableOf(node, context);
      case 'fence':
      case 'code_block':
        return codeOf(token, context);
      case 'math_block':
        return formulaOf(token.content, '$$', context.locator);
      case 'hr':
        return { kind: 'rule' };
      default:
        return [];
    }
  });
}

export const parseMarkdown: MarkdownParser = (source, report, { name = '', indented = false } = {}) => {
  if (source.text.length > MAX_MARKDOWN_CHARACTERS) {
    const message = `A text may have ${counted(MAX_MARKDOWN_CHARACTERS)} characters, so it is left out from here on`;
    report('text-too-long', positionIn(source, MAX_MARKDOWN_CHARACTERS), message, 'Spread it over several slides.');
  }
  const text = source.text.slice(0, MAX_MARKDOWN_CHARACTERS);
  const control = text.search(CONTROL_CHARACTER);
  if (control >= 0)
    report(
      'control-character',
      positionIn(source, control),
      'This text has control characters, which are left out',
      'Remove them.',
    );
  // A word joiner has no width, and keeps the rest of the line in its columns.
  const kept = { ...source, text: text.replace(CONTROL_CHARACTER, '\u2060') };
  const typed = indented ? withoutIndent(kept) : kept;
  return blocksOf(treeOf(markdown.parse(typed.text, {})), { locator: new Locator(typed), report, name });
};
