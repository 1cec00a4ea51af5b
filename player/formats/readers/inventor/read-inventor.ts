/** Reads Open Inventor files, both text and binary, and VRML 1. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { decompress, isGzip } from '../../model/decompress.ts';
import type { Reader, ReaderContext } from '../../model/reader.ts';
import { type ParsedFile, parseInventor } from './syntax/parse.ts';
import { type IvNode, wordOf, wordsOf } from './syntax/tree.ts';
import { traverse } from './traverse.ts';

const ALIGNMENTS = { RIGHT: 'right', CENTER: 'center' } as const;

/**
 * Loads included files and shader sources into their nodes, and rasterizes text, so that the traversal can be
 * synchronous.
 */
async function loadExternals(roots: readonly IvNode[], context: ReaderContext): Promise<void> {
  const { builder } = context;
  const nodes = new Set(roots);
  for (const node of nodes) {
    for (const inner of [...node.children, ...[...node.fields.values()].flatMap((field) => field.nodes ?? [])])
      nodes.add(inner);
    node.file = builder.file;
    const source = wordOf(node, 'sourceProgram');
    if (/^(File|WWWInline)$/.test(node.type) && wordOf(node, 'name')) {
      node.children =
        (await builder.include(wordOf(node, 'name'), node, 'inventor', (bytes) => parseWithExternals(bytes, context)))
          ?.roots ?? [];
    } else if (source && wordOf(node, 'sourceType', 'FILENAME') === 'FILENAME') {
      node.fields.set('sourceProgram', { words: [(await builder.include(source, node, 'text', decodeText)) ?? ''] });
    } else if (/^(Text[23]|AsciiText)$/.test(node.type) && wordsOf(node, 'string').join('').trim()) {
      const alignX = ALIGNMENTS[wordOf(node, 'justification') as 'RIGHT'] ?? 'left';
      const text = wordsOf(node, 'string').join('\n').slice(0, 4096);
      node.textBitmap = await builder.resources?.rasterizeText?.({
        text,
        font: '',
        wrapEms: Infinity,
        alignX,
        alignY: 'baseline',
        layout: 'left-to-right',
      });
      builder.reserve((node.textBitmap?.pixels.data.length ?? 0) / 64);
    }
  }
}

async function parseWithExternals(bytes: Uint8Array, context: ReaderContext): Promise<ParsedFile> {
  const { builder } = context;
  const file = parseInventor(isGzip(bytes) ? decompress(bytes, builder) : bytes, builder);
  if (!file) {
    const advice = 'Its first line must be like `#Inventor V2.1 ascii`.';
    throw new ProblemError('model-format', `${builder.path} does not start as an Inventor file does.`, advice);
  }
  await loadExternals(file.roots, context);
  return file;
}

export const readInventor: Reader = async (bytes, context) => [
  traverse(await parseWithExternals(bytes, context), context.builder),
];
