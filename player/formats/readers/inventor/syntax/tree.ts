/** Defines the syntax tree of an Inventor file, and functions that look up a node's fields. */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { ModelFile } from '../../../model/description.ts';
import type { TextBitmap } from '../../../model/resource-loader.ts';

export interface Image {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** The bottom row comes first. */
  readonly bytes: Uint8Array;
}

export interface Field {
  readonly numbers?: readonly number[];
  /** These are strings, names, or the flags of a bit mask. */
  readonly words?: readonly string[];
  readonly nodes?: readonly IvNode[];
  readonly image?: Image;
  /** This is where the value starts in a text file. */
  readonly at?: SourcePosition;
}

export interface IvNode extends SourcePosition {
  readonly type: string;
  readonly name: string;
  readonly fields: Map<string, Field>;
  /** This names the fields that are marked `~`. They leave the inherited state as it is. */
  readonly ignored: Set<string>;
  children: IvNode[];
  /** This is the file that holds the node, against which texture names are resolved. */
  file?: ModelFile;
  /** A text node gets its rasterized text here before the traversal. */
  textBitmap?: TextBitmap;
}

export function newNode(type: string, name: string, { line, column }: SourcePosition): IvNode {
  return { type, name, line, column, fields: new Map(), ignored: new Set(), children: [] };
}

const NONE: readonly never[] = [];

export function numbersOf(node: IvNode, field: string, fallback: readonly number[] = NONE): readonly number[] {
  return node.fields.get(field)?.numbers ?? fallback;
}

export function numberOf(node: IvNode, field: string, fallback: number): number {
  return numbersOf(node, field)[0] ?? fallback;
}

export function vec3At(numbers: readonly number[], index: number): Vec3 {
  return [numbers[index * 3] ?? 0, numbers[index * 3 + 1] ?? 0, numbers[index * 3 + 2] ?? 0];
}

export function vec3Of(node: IvNode, field: string, fallback: Vec3 = [0, 0, 0]): Vec3 {
  return vec3At(numbersOf(node, field, fallback), 0);
}

export function wordsOf(node: IvNode, field: string, fallback: readonly string[] = NONE): readonly string[] {
  return node.fields.get(field)?.words ?? fallback;
}

export function wordOf(node: IvNode, field: string, fallback = ''): string {
  return wordsOf(node, field)[0] ?? fallback;
}

export function nodesOf(node: IvNode, field: string): readonly IvNode[] {
  return node.fields.get(field)?.nodes ?? NONE;
}
