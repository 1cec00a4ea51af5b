/** A diagram in Graphviz's language. */

import { FITTED, SCALABLE_OBJECT_ATTRIBUTES } from '../common/attributes.ts';
import type { CheckedTag } from '../common/checked-tag.ts';
import { tag } from '../common/definition.ts';
import { INCLUDED } from '../common/file-types.ts';
import type { ObjectBase } from '../common/types.ts';
import { GRAPH } from '../common/values.ts';
import { positionIn, type SourceText } from '../text/source-text.ts';
import { commonFields, type NewObject, type ObjectKind, type ReadContext } from './object-kind.ts';

export interface Graph extends ObjectBase {
  readonly kind: 'graph';
  /** The graph's own text, whether it was typed in the show or read from a file. */
  readonly source: SourceText;
}

function readGraph(graph: CheckedTag, context: ReadContext): NewObject<Graph> | null {
  const typed = graph.source;
  const name = typed?.text.trim();
  if (!typed || !name) return null;
  const isFile = !/[{\n]/.test(name.replaceAll('${', '')) && /\.\w+(\?.*)?$/.test(name);
  const at = positionIn(typed, typed.text.indexOf(name));
  const source = isFile ? context.include({ name, at }, INCLUDED.graph) : typed;
  return source && { kind: 'graph', at: graph.at, source, ...commonFields(graph, context) };
}

export const GRAPH_KIND: ObjectKind<Graph, 'graph'> = {
  tags: {
    graph: {
      ...tag('A Graphviz diagram, which is placed as a picture is.', {
        text: GRAPH,
        attributes: { ...SCALABLE_OBJECT_ATTRIBUTES, ...FITTED },
      }),
      read: readGraph,
    },
  },
  files: () => [],
  outline: () => '[graph]',
};
