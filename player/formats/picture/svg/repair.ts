/** Changes what diagram tools write so that a browser draws it whole, and alike on every machine. */
import { convertFlowedText } from './flowed-text.ts';
import { childElements, elementsUnder, localName, rewriteCss, type SvgElement, XHTML_NAMESPACE } from './tree.ts';

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const NAMESPACES = new Map([
  ['svg', SVG_NAMESPACE],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xhtml', XHTML_NAMESPACE],
]);

/** An SVG inside a web page needs no namespaces, so one that was copied from there may lack them. */
function declareNamespaces(root: SvgElement, { name, attributes }: SvgElement): void {
  for (const each of [name, ...Object.keys(attributes)]) {
    const prefix = each.includes(':') && each.slice(0, each.indexOf(':'));
    if (prefix && prefix !== 'xml' && prefix !== 'xmlns')
      root.attributes[`xmlns:${prefix}`] ??= NAMESPACES.get(prefix) ?? `urn:undeclared:${encodeURIComponent(prefix)}`;
  }
}

/** draw.io's colours follow the desktop's dark mode, but a show must not. */
function inLightScheme(css: string): string {
  return css
    .replace(/(?<![\w-])color-scheme\s*:\s*(light\s+dark|dark\s+light)/gi, 'color-scheme:light')
    .replace(/prefers-color-scheme\s*:\s*dark/gi, 'max-width:0')
    .replace(/prefers-color-scheme\s*:\s*light/gi, 'min-width:0');
}

export function repairSvg(root: SvgElement): void {
  convertFlowedText(root);
  root.attributes.xmlns ||= SVG_NAMESPACE;
  const isMermaid = 'aria-roledescription' in root.attributes || /^mermaid/.test(root.attributes.id ?? '');
  for (const element of elementsUnder(root)) {
    declareNamespaces(root, element);
    rewriteCss(element, inLightScheme);
    if (localName(element.name) !== 'foreignObject') continue;
    for (const { name, attributes } of childElements(element)) if (name !== 'svg') attributes.xmlns ??= XHTML_NAMESPACE;
    // Mermaid fits each box to its label in the author's font, so a wider font would lose its last letters.
    if (isMermaid) element.attributes.overflow ??= 'visible';
  }
}
