import type { Drawing, Paint } from '../../../../protocol/media/typeset.ts';
import { DrawingBuilder } from '../common/drawing-builder.ts';
import { numbersIn } from '../common/path-data.ts';
import { type Manner, OperationPainter } from './operation-painter.ts';
import { DEFAULT_NODE_STYLE, DEFAULT_SHAPE, paintOf } from './theme.ts';
import { type ColorOperation, colorOf, type GraphObject, type Layout, OPERATION_LISTS } from './xdot.ts';

const POINTS_PER_EM = 14;
/** Graphviz leaves this many points around a graph, so that strokes at its edge are whole. */
const PADDING = 4;

/** A cluster that is filled, but in no colour of the author's, would otherwise be filled in that of its outline. */
const CLUSTER_MANNER: Manner = { refill: (fill) => (fill === 'muted' ? 'surface' : fill) };

/** Turns Graphviz's layout into a drawing. */
export function flatten(layout: Layout, themed: boolean): Drawing {
  const [left = 0, bottom = 0, right = 0, top = 0] = numbersIn(layout.bb ?? '');
  const bounds = [left - PADDING, bottom - PADDING, right + PADDING, top + PADDING] as const;
  const scale = 1 / POINTS_PER_EM;
  const builder = new DrawingBuilder();
  const painter = new OperationPainter(builder, [scale, 0, 0, -scale, -bounds[0] * scale, bounds[3] * scale]);
  const paintObject = (object: GraphObject, outline: Manner = {}): void => {
    for (const list of OPERATION_LISTS) painter.paint(object[list], list === '_draw_' ? outline : {});
  };

  const background = backgroundOf(layout, themed);
  if (background) painter.paintBackground(bounds, background);
  for (const [index, object] of (layout.objects ?? []).entries()) {
    paintObject(object, !themed ? {} : index < layout._subgraph_cnt ? CLUSTER_MANNER : mannerOfNode(object));
  }
  for (const edge of layout.edges ?? []) paintObject(edge);
  painter.paint(layout._ldraw_);

  const height = (bounds[3] - bounds[1]) * scale;
  return builder.finish({ width: (bounds[2] - bounds[0]) * scale, height, baseline: height, words: '' });
}

function backgroundOf({ bgcolor, _draw_: operations }: Layout, themed: boolean): Paint | undefined {
  if (!bgcolor) return themed ? undefined : '#ffffff';
  const fill = operations?.find((operation): operation is ColorOperation => operation.op === 'C');
  return paintOf(fill && colorOf(fill));
}

/**
 * Graphviz fills a node that has no `fillcolor` in the colour of its outline. That stands only for a point, and where
 * the author chose both the style and the colour.
 */
function mannerOfNode({ shape = '', style, fillcolor }: GraphObject): Manner {
  const roundsBoxes = shape === DEFAULT_SHAPE && !/striped|diagonals/.test(style ?? '');
  if (fillcolor || shape === 'point') return { roundsBoxes };
  if (style !== DEFAULT_NODE_STYLE) return { roundsBoxes, refill: (fill) => (fill === 'accent' ? 'surface' : fill) };
  return { roundsBoxes, refill: () => (/^(none|plain|plaintext|underline)$/.test(shape) ? undefined : 'surface') };
}
