/**
 * Inkscape before 1.0 wrote text in a box as `<flowRoot>`, which no browser draws. This turns it into HTML in a
 * `<foreignObject>`, which wraps in the same way.
 */
import { childElements, localName, type SvgElement, XHTML_NAMESPACE } from './tree.ts';

const TEXT_ATTRIBUTE = /^(font-|letter-spacing|word-spacing|line-height|text-align|text-decoration)/;
const HTML_NAMES: Readonly<Record<string, string>> = { flowDiv: 'div', flowPara: 'div', flowSpan: 'span' };

function fillOf({ attributes }: SvgElement): string | undefined {
  return /(?:^|;)\s*fill\s*:([^;]+)/.exec(attributes.style ?? '')?.[1] ?? attributes.fill;
}

function htmlOf(node: SvgElement | string): (SvgElement | string)[] {
  if (typeof node === 'string') return [node];
  if (localName(node.name) === 'flowLine') return [...node.children.flatMap(htmlOf), '\n'];
  const name = HTML_NAMES[localName(node.name)];
  if (!name) return [];
  const stated = Object.entries(node.attributes).flatMap(([key, value]) =>
    TEXT_ATTRIBUTE.test(key) ? `${key}:${value}${key === 'font-size' && Number(value) ? 'px' : ''}` : [],
  );
  const style = [...stated, node.attributes.style ?? '', `color:${fillOf(node) ?? 'inherit'}`].join(';');
  // An empty paragraph still takes up a line.
  const children = node.children.length === 0 && name === 'div' ? [' '] : node.children.flatMap(htmlOf);
  return [{ name, attributes: { style }, children }];
}

/** Text whose region is not one rectangle is left as it is. */
function convert(flow: SvgElement, fill: string): void {
  const parts = childElements(flow);
  const shapes = parts.filter(({ name }) => localName(name).startsWith('flowRegion')).flatMap(childElements);
  const [box] = shapes;
  if (!box || shapes.length > 1 || localName(box.name) !== 'rect') return;
  const { x = '0', y = '0', width = '0', height = '0', transform = '' } = box.attributes;
  const style = `white-space:pre-wrap;color:${fill}`;
  const text = { name: 'div', attributes: { xmlns: XHTML_NAMESPACE, style }, children: parts.flatMap(htmlOf) };
  const prefix = flow.name.slice(0, -'flowRoot'.length);
  flow.name = `${prefix}g`;
  flow.children = [
    { name: `${prefix}foreignObject`, attributes: { x, y, width, height, transform }, children: [text] },
  ];
}

export function convertFlowedText(element: SvgElement, inheritedFill = 'black'): void {
  const fill = fillOf(element) ?? inheritedFill;
  if (localName(element.name) === 'flowRoot') convert(element, fill);
  else for (const child of childElements(element)) convertFlowedText(child, fill);
}
