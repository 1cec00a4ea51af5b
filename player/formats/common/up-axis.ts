import { Y_TO_Z } from '../model/defaults.ts';
import type { ModelNode } from '../model/description.ts';
import type { ReaderContext } from '../model/reader.ts';
import type { Matrix } from '../model/state.ts';

/**
 * Turns a file's nodes so that Z is up, unless the options say `noRotation`. `toZUp` is the turn that the file needs,
 * which by default is that of a file with Y up.
 */
export function turnUpright(nodes: ModelNode[], context: ReaderContext, toZUp: Matrix = Y_TO_Z): ModelNode[] {
  if (/\bnoRotation\b/.test(context.options)) return nodes;
  const turn = { kind: 'transform', matrix: toZUp, absolute: false } as const;
  return [context.builder.createNode(turn, { type: 'Transform', children: nodes })];
}
