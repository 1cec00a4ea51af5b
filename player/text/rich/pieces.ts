/** Lists the formulas, graphs and code of an object, each with a way to find a fault's place in the file. */
import { allBlocks, allInlines, type Code, type Formula } from '../../../schema/common/rich-text.ts';
import type { FilePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { Graph, Item, Show } from '../../../schema/show/show.ts';
import { positionIn } from '../../../schema/text/source-text.ts';
import type { Piece } from '../../protocol/media/typeset.ts';

export interface PlacedPiece {
  readonly piece: Piece;
  /** Converts the `offset` of a `PieceProblem`. */
  positionOf(offset: number): FilePosition;
}

export function mathPiece(source: string, display: boolean): Piece {
  return { kind: 'math', source, display };
}

export function codePiece({ text, language }: Pick<Code, 'text' | 'language'>): Piece {
  return { kind: 'code', source: text, language };
}

function formulaPiece({ tex, starts }: Formula, display: boolean): PlacedPiece {
  const positionOf = (offset: number): FilePosition => {
    const lines = tex.slice(0, Math.max(offset, 0)).split('\n');
    const start = starts[lines.length - 1] ?? { line: 1, column: 1 };
    return { ...start, column: start.column + (lines.at(-1)?.length ?? 0) };
  };
  return { piece: mathPiece(tex, display), positionOf };
}

export function graphPiece({ source }: Graph, show: Pick<Show, 'theme'>): Piece {
  return { kind: 'graph', source: source.text, themed: show.theme !== undefined };
}

export function piecesOf(item: Item, show: Pick<Show, 'theme'>): PlacedPiece[] {
  if (item.kind === 'graph') {
    const { source } = item;
    const positionOf = (offset: number): FilePosition => positionIn(source, Math.max(offset, source.text.search(/\S/)));
    return [{ piece: graphPiece(item, show), positionOf }];
  }
  if (item.kind !== 'rich-text') return [];
  return [
    ...allInlines(item.blocks).flatMap((inline) => (inline.kind === 'math' ? formulaPiece(inline, false) : [])),
    ...allBlocks(item.blocks).flatMap((block): PlacedPiece | [] => {
      if (block.kind === 'math') return formulaPiece(block, true);
      if (block.kind !== 'code' || block.language === '') return [];
      return { piece: codePiece(block), positionOf: () => block.at };
    }),
  ];
}
