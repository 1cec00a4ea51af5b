/** Answers an editor's requests for hover text, the document's outline and go-to-definition. */

import { pathToFileURL } from 'node:url';
import {
  type DocumentSymbol,
  type Hover,
  type Location,
  type Position,
  type Range,
  SymbolKind,
} from 'vscode-languageserver';
import { NO_VALUES } from '../../../../schema/common/checked-tag.ts';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { describeAttribute, describeTag } from '../../../../schema/language/describe.ts';
import { findAttribute, findTag } from '../../../../schema/language/lookup.ts';
import { styledTextOf } from '../../../../schema/language/styled-text.ts';
import { TAGS, type TagName } from '../../../../schema/language/tags.ts';
import type { Jump, Show } from '../../../../schema/show/show.ts';
import { plainName } from '../../../../schema/text/spelling.ts';
import type { XmlElement } from '../../../../schema/xml/tree.ts';
import { allSteps, jumpTarget, layerOf, slideOf } from '../../../timeline/steps/steps.ts';
import { attributeOf, isBefore, type SourceIndex, type Token } from '../../check/source-index.ts';
import { locate } from '../../show/files/search.ts';
import type { OpenShow } from '../../show/open-show.ts';
import { isAddress } from '../../util/location.ts';
import { isJump, layersOf, namesFor, objectsNear, SLIDE_TAGS, targetSlide } from './names.ts';

const MAX_LABEL_LENGTH = 60;

const positionOf = ({ line, column }: SourcePosition): Position => ({ line: line - 1, character: column - 1 });

export function rangeOf(at: SourcePosition, length: number): Range {
  return { start: positionOf(at), end: positionOf({ ...at, column: at.column + length }) };
}

export function hoverOf(token: Token): Hover | null {
  const tag = findTag(token.element.name);
  const attribute = tag && token.attribute && findAttribute(tag, token.attribute.name);
  if (!tag || (token.attribute && !attribute)) return null;
  const value = attribute ? describeAttribute(attribute) : describeTag(TAGS[tag]);
  return { contents: { kind: 'plaintext', value }, range: rangeOf(token, token.length) };
}

function firstWords(element: XmlElement): string {
  const text =
    findTag(element.name) === 'title'
      ? styledTextOf(
          element,
          () => {},
          () => NO_VALUES,
        ).text
      : element.text;
  const words = findTag(element.name) === 'notes' ? '' : text.replace(/\s+/g, ' ').trim();
  return (words || element.children.map(firstWords).find(Boolean) || '').slice(0, MAX_LABEL_LENGTH);
}

export function outlineOf(sourceIndex: SourceIndex): DocumentSymbol[] {
  const valueIn = (element: XmlElement, name: string): string => attributeOf(element, name)?.value.trim() ?? '';
  const symbol = (element: XmlElement, name: string, detail: string, kind: SymbolKind): DocumentSymbol => ({
    name,
    detail,
    kind,
    range: { start: positionOf(element.at), end: positionOf(element.end) },
    selectionRange: rangeOf(element.at, 1),
    children: layersOf(element).map((layer, index) =>
      symbol(layer, `Layer ${index + 1} ${firstWords(layer)}`.trim(), valueIn(layer, 'layer_name'), SymbolKind.Field),
    ),
  });
  const slides = sourceIndex.named(...SLIDE_TAGS).map((slide, index) => {
    const title = slide.children.find(({ name }) => findTag(name) === 'title');
    const label = (title && firstWords(title)) || valueIn(slide, 'title') || firstWords(slide);
    return symbol(slide, `${index + 1} ${label}`.trim(), valueIn(slide, 'slide_name'), SymbolKind.Module);
  });
  const others = sourceIndex
    .named('template_slide', 'template_layer', 'holding_slide')
    .map((element) => symbol(element, valueIn(element, 'name') || element.name, element.name, SymbolKind.Interface));
  return [...slides, ...others].sort((a, b) => a.range.start.line - b.range.start.line);
}

/** Returns the outline of a Markdown show, which has no tags to go by. Each slide ends where the next begins. */
export function outlineOfShow(show: Show | undefined, lineCount: number): DocumentSymbol[] {
  return (show?.slides ?? []).map(({ at, title }, index, slides) => ({
    name: `${index + 1} ${title.slice(0, MAX_LABEL_LENGTH)}`.trim(),
    kind: SymbolKind.Module,
    range: { start: positionOf(at), end: positionOf(slides[index + 1]?.at ?? { line: lineCount + 1, column: 1 }) },
    selectionRange: rangeOf(at, 0),
  }));
}

/** Returns the position of the slide or layer to which a jump tag leads from the step that contains it. */
function jumpTargetPosition(element: XmlElement, show: Show): SourcePosition | null {
  const jumps = [
    ...show.slides.flatMap(({ layers }) => layers.map(({ jump }) => jump)),
    ...show.items.flatMap((item): (Jump | null)[] => {
      if (item.kind === 'timeout') return [item.jump];
      if (item.kind === 'change') return [];
      return item.kind === 'key-binding' ? [item.action.jump] : item.actions.map(({ jump }) => jump);
    }),
  ];
  const jump = jumps.find((each) => each?.at.line === element.at.line && each.at.column === element.at.column);
  const steps = allSteps(show);
  const from = steps.findLast((step) => isBefore(layerOf(show, step).at, element.at)) ?? steps[0];
  const target = jump && from && jumpTarget(show, from, jump);
  if (!target) return null;
  return target.layer === 0 ? slideOf(show, target).at : layerOf(show, target).at;
}

export async function definitionOf(
  token: Token,
  sourceIndex: SourceIndex,
  uri: string,
  opened: OpenShow | null,
): Promise<Location | null> {
  const { element, attribute } = token;
  const tag = findTag(element.name) as TagName | undefined;
  if (!tag) return null;
  const here = (at: SourcePosition): Location => ({ uri, range: rangeOf(at, 0) });
  const type = attribute
    ? findAttribute(tag, attribute.name)?.type
    : token.kind === 'text' || !isJump(tag)
      ? TAGS[tag].text
      : null;
  if (type?.kind === 'file' && opened) {
    const file = await locate(attribute?.value ?? element.text, opened.fileAccess.search).catch(() => null);
    return file && !isAddress(file.location)
      ? { uri: pathToFileURL(file.location).href, range: rangeOf({ line: 1, column: 1 }, 0) }
      : null;
  }
  const slide = targetSlide(sourceIndex, attributeOf(element, 'slide_name')?.value, element.at.line);
  const known =
    attribute &&
    (plainName(attribute.name) === 'of'
      ? objectsNear(sourceIndex, element.at.line)
      : namesFor(sourceIndex, tag, attribute.name, slide));
  const named = known?.find(({ name }) => name === attribute?.value.trim());
  if (named) return here(named.element.at);
  const position = isJump(tag) && opened && jumpTargetPosition(element, opened.show);
  return position ? here(position) : null;
}
