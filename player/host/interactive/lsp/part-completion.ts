/** Offers the ids of a slide's objects for `of`, and the names of a model's parts for the attributes that take those. */
import { findTag } from '../../../../schema/language/lookup.ts';
import { plainName } from '../../../../schema/text/spelling.ts';
import type { XmlElement } from '../../../../schema/xml/tree.ts';
import type { SourceIndex } from '../../check/source-index.ts';
import type { Cursor } from './cursor.ts';
import { objectsNear } from './names.ts';

export interface NameContext {
  readonly sourceIndex: SourceIndex;
  /** The cursor's line, counting from 1. */
  readonly line: number;
  /** The text from the cursor to the end of its line. */
  readonly after: string;
  /** Returns the names in a model's file, or null if it cannot be read. */
  nodeNamesOf(fileName: string): Promise<readonly string[] | null>;
}

const PART_ATTRIBUTES = ['part', 'parts', 'hide', 'focus', 'highlight'];

function modelFor(
  { tag, whole }: Cursor & { kind: 'value' },
  { sourceIndex, line }: NameContext,
): XmlElement | undefined {
  if (tag === 'model') return sourceIndex.named('model').findLast(({ at }) => at.line <= line);
  const models = objectsNear(sourceIndex, line).filter(({ element }) => findTag(element.name) === 'model');
  const id = /\sof\s*=\s*["']([^"',]*)/i.exec(whole)?.[1]?.trim();
  return (id === undefined ? models[0] : models.find(({ name }) => name === id))?.element;
}

export async function objectAndPartNames(cursor: Cursor & { kind: 'value' }, context: NameContext): Promise<string[]> {
  const attribute = plainName(cursor.attribute);
  if (attribute === 'of') {
    const objects = objectsNear(context.sourceIndex, context.line);
    // Only a change can refer to a label.
    return objects.flatMap(({ name, element }) =>
      cursor.tag === 'change' || findTag(element.name) !== 'label' ? name : [],
    );
  }
  if (!PART_ATTRIBUTES.includes(attribute)) return [];
  // While a model's own attribute has no closing quote, the parser cannot tell where its text starts.
  const typed = cursor.tag === 'model' ? /^[^<>]*>([^<]+)</.exec(context.after)?.[1] : undefined;
  const file = (typed ?? modelFor(cursor, context)?.text)?.trim();
  const names = (file && (await context.nodeNamesOf(file))) || [];
  // A comma would part a name in two, and a question mark stands for any character.
  return names.flatMap((name) => name.trim().replaceAll(',', '?') || []);
}
