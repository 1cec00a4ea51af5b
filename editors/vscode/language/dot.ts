/** These rules colour Graphviz's dot language inside `<graph>`. VS Code has no grammar for it. */
import { contentEnd, ENTITY, type Rule } from './rule.ts';

const { raw } = String;
const END = contentEnd('graph');

export const DOT: Rule[] = [
  { name: 'comment.line.dot', match: raw`(?://|^\s*#)(?:(?!${END}).)*` },
  { name: 'comment.block.dot', begin: raw`/\*`, end: raw`\*/|(?=${END})` },
  {
    name: 'string.quoted.double.dot',
    begin: '"',
    end: `"|(?=${END})`,
    patterns: [ENTITY, { name: 'constant.character.escape.dot', match: raw`\\["\\A-Za-z]` }],
  },
  { name: 'keyword.control.edge.dot', match: '->|-&gt;|--' },
  ENTITY,
  { name: 'storage.type.dot', match: raw`\b(?i:strict|digraph|subgraph|graph|node|edge)\b` },
  { name: 'entity.other.attribute-name.dot', match: raw`\b\w+(?=\s*=)` },
  { name: 'constant.numeric.dot', match: raw`(?<!\w)-?(?:\d+\.?\d*|\.\d+)` },
];
