/** Finds the names of a show's slides, layers, templates and objects, for the attributes that refer to them. */
import { findTag } from '../../../../schema/language/lookup.ts';
import type { TagName } from '../../../../schema/language/tags.ts';
import { plainName } from '../../../../schema/text/spelling.ts';
import type { XmlElement } from '../../../../schema/xml/tree.ts';
import { attributeOf, type SourceIndex } from '../../check/source-index.ts';

export const SLIDE_TAGS: TagName[] = ['slide', 'page', 'pdf_document'];
const LAYER_TAGS: TagName[] = ['layer', 'clean_layer', 'bullets'];

export interface Named {
  readonly name: string;
  readonly element: XmlElement;
}

export function isJump(tag: TagName): boolean {
  return /^(jump|timeout_jump|(click|key)_to_)/.test(tag);
}

export function namedAmong(elements: readonly XmlElement[], attribute: string): Named[] {
  return elements.flatMap((element) => {
    const name = attributeOf(element, attribute)?.value.trim();
    return name ? { name, element } : [];
  });
}

export function layersOf(slide: XmlElement): XmlElement[] {
  return slide.children.filter(({ name }) => LAYER_TAGS.includes(findTag(name) as TagName));
}

function descendantsOf({ children }: XmlElement): XmlElement[] {
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Lists the objects that have an `id` in the slide or template that starts at or before `line`, and in its templates. */
export function objectsNear(sourceIndex: SourceIndex, line: number): Named[] {
  const holders = sourceIndex.named(...SLIDE_TAGS, 'holding_slide', 'modify_slide', 'template_slide', 'template_layer');
  const holder = holders.findLast(({ at }) => at.line <= line);
  if (!holder) return [];
  const templatesOf = (elements: readonly XmlElement[]): XmlElement[] => {
    const inherited = namedAmong(elements, 'inherit').map(({ name }) => name);
    const templates = namedAmong(sourceIndex.named('template_slide', 'template_layer'), 'name');
    return templates.flatMap(({ name, element }) => (inherited.includes(name) ? descendantsOf(element) : []));
  };
  const isModifying = findTag(holder.name) === 'modify_slide';
  const modified = isModifying && sourceIndex.named(...SLIDE_TAGS)[Number(attributeOf(holder, 'slide')?.value)];
  const own = [holder, ...(modified ? [modified] : [])].flatMap((slide) => [slide, ...descendantsOf(slide)]);
  const inherited = templatesOf(own);
  const all = namedAmong([...templatesOf(inherited), ...inherited, ...own], 'id');
  // Of two with one id, the one that was written last before this line is meant, so it comes first.
  const isBefore = ({ element }: Named): boolean => element.at.line <= line;
  return [...all.filter(isBefore).reverse(), ...all.filter((each) => !isBefore(each))];
}

/**
 * Returns the names to which an attribute may refer. If `slide` has named layers, a `layer_name` may refer only to
 * those.
 */
export function namesFor(sourceIndex: SourceIndex, tag: TagName, attribute: string, slide?: XmlElement): Named[] {
  const plain = plainName(attribute);
  if (plain === 'inherit') {
    return namedAmong(sourceIndex.named(/layer|base/.test(tag) ? 'template_layer' : 'template_slide'), 'name');
  }
  if (!isJump(tag)) return [];
  if (plain === plainName('slide_name')) return namedAmong(sourceIndex.named(...SLIDE_TAGS), 'slide_name');
  if (plain !== plainName('layer_name')) return [];
  const own = slide ? namedAmong(layersOf(slide), 'layer_name') : [];
  return own.length > 0 ? own : namedAmong(sourceIndex.named(...LAYER_TAGS), 'layer_name');
}

/** Returns the slide called `name` or, if no name is given, the last slide that starts at or before `line`. */
export function targetSlide(sourceIndex: SourceIndex, name: string | undefined, line: number): XmlElement | undefined {
  const slides = sourceIndex.named(...SLIDE_TAGS);
  if (name === undefined) return slides.findLast(({ at }) => at.line <= line);
  return namedAmong(slides, 'slide_name').find((each) => each.name === name.trim())?.element;
}
