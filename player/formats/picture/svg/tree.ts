/** Parses an SVG into a plain tree, and writes it out again. `p3d check` uses this too, so it needs no DOM. */
import { SaxesParser } from 'saxes';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { corruptPicture } from '../pixels.ts';
import { svgTooLarge, withVoidTagsClosed } from './text.ts';

export interface SvgElement {
  /** The name includes any prefix, as in `svg:rect`. */
  name: string;
  attributes: Record<string, string>;
  children: (SvgElement | string)[];
}

export interface SvgDocument {
  readonly root: SvgElement;
  /** These are the addresses in `<?xml-stylesheet?>` instructions. */
  readonly styleSheets: readonly string[];
}

const MAX_DEPTH = 1000;
const MAX_ELEMENTS = 2_000_000;

export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export function childElements({ children }: SvgElement): SvgElement[] {
  return children.filter((child) => typeof child !== 'string');
}

/** Lists an element and all those within it, in the file's order. */
export function elementsUnder(element: SvgElement, found: SvgElement[] = []): SvgElement[] {
  found.push(element);
  for (const child of element.children) if (typeof child !== 'string') elementsUnder(child, found);
  return found;
}

/** Replaces the CSS in a `style` attribute, and that in a `<style>` element. */
export function rewriteCss(element: SvgElement, rewrite: (css: string) => string): void {
  const { attributes, children, name } = element;
  if (attributes.style) attributes.style = rewrite(attributes.style);
  if (localName(name) === 'style')
    element.children = [rewrite(children.filter((child) => typeof child === 'string').join(''))];
}

function parseXml(text: string, path: string): SvgDocument {
  const top: SvgElement = { name: '', attributes: {}, children: [] };
  const open = [top];
  const styleSheets: string[] = [];
  let count = 0;
  const parser = new SaxesParser();
  const add = (child: SvgElement | string): void => void open.at(-1)?.children.push(child);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) throw svgTooLarge(path, `its elements are nested more than ${MAX_DEPTH} deep`);
    if (++count > MAX_ELEMENTS) throw svgTooLarge(path, `it has more than ${MAX_ELEMENTS / 1e6} million elements`);
    const element = { name, attributes, children: [] };
    add(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('processinginstruction', ({ target, body }) => {
    const address = target === 'xml-stylesheet' && /href\s*=\s*["']([^"']+)/.exec(body)?.[1];
    if (address) styleSheets.push(address);
  });
  parser.on('error', ({ message }) => {
    throw corruptPicture(path, `its XML is faulty at line ${parser.line} (${message.replace(/^[\d:]+ |\.$/g, '')})`);
  });
  parser.write(text).close();
  const [root] = childElements(top);
  if (root && localName(root.name) === 'svg') return { root, styleSheets };
  throw new ProblemError('picture-format', `${path} is XML, but not SVG.`, 'Export it again as SVG or PNG.');
}

export function parseSvg(text: string, path: string): SvgDocument {
  try {
    return parseXml(text, path);
  } catch (error) {
    const repaired = withVoidTagsClosed(text);
    if (repaired === text) throw error;
    return parseXml(repaired, path);
  }
}

const reference = (character: string): string => `&#${character.charCodeAt(0)};`;

export function markupOf({ name, attributes, children }: SvgElement): string {
  let markup = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    markup += ` ${key}="${value.replace(/[&<"\n\t]/g, reference)}"`;
  markup += '>';
  for (const child of children)
    markup += typeof child === 'string' ? child.replace(/[&<>]/g, reference) : markupOf(child);
  return `${markup}</${name}>`;
}
