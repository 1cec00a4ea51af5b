/** Lets a flat object follow its changes. `../kinds.ts` loads this file only for a show that has some. */
import type { Graph, Picture, RichText, Text } from '../../../schema/show/show.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import type { FramedContent } from '../picture/quad-content.ts';
import { followingCaption } from './caption.ts';
import { changesOf } from './changing-values.ts';
import { changingFrame } from './framed.ts';
import { changingText, ownerIdOf, type TextLoader } from './text.ts';

export type FlatObject = Picture | Graph | Text | RichText;

export async function withChanges(
  object: FlatObject,
  content: ObjectContent,
  loadText: TextLoader,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const isFramed = object.kind === 'picture' || object.kind === 'graph';
  if (changesOf(context.show, isFramed ? object.id : ownerIdOf(object)).length === 0) return content;
  if (isFramed) return changingFrame(object, content as FramedContent, detail, context);
  if (object.kind === 'rich-text' && object.role === 'caption')
    return followingCaption(object, content, detail, context);
  return changingText(object, content, loadText, detail, context);
}
