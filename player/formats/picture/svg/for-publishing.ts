/**
 * Makes the copy of an SVG that goes into an exported site. The player runs nothing in an SVG, but a visitor who opened
 * the file by itself would run its scripts, with the rights of the author's web site.
 */
import { linkKindOf } from './links.ts';
import { svgText } from './text.ts';
import { elementsUnder, localName, markupOf, parseSvg, type SvgElement } from './tree.ts';

/** These elements run code or load another page. None is drawn, and nor is `metadata`. */
const DROPPED_ELEMENT =
  /^(script|handler|listener|iframe|frame|frameset|fencedframe|portal|object|embed|applet|video|audio|meta|base|link|metadata)$/i;
const EVENT_OR_FORM_ATTRIBUTE = /^(on.*|srcdoc|action|formaction|ping|base)$/i;
const LINK_ATTRIBUTE = /^(href|src)$/i;
/** Editors store the author's folder names in these, and draw.io stores all pages of the diagram in `content`. */
const EDITOR_ATTRIBUTE = /^(sodipodi:(docname|docbase|absref)|inkscape:export-filename|content)$/;

function isDropped({ name, attributes }: SvgElement): boolean {
  // An animation can set an attribute to a script.
  const animated = localName(attributes.attributeName?.trim() ?? '');
  return (
    DROPPED_ELEMENT.test(localName(name)) || EVENT_OR_FORM_ATTRIBUTE.test(animated) || LINK_ATTRIBUTE.test(animated)
  );
}

/** Only the links that drawing needs are kept. Browsers ignore spaces and control characters in a scheme. */
function keepsLink(element: SvgElement, address: string): boolean {
  const kind = linkKindOf(element);
  const plain = address.replace(/[\s\p{Cc}]/gu, '');
  if (/^(java|vb)script:/i.test(plain)) return false;
  return kind === 'picture' || (kind === 'part' && !/^data:/i.test(plain));
}

/** Comments, the document type and processing instructions are left out too. Throws a `ProblemError`. */
export function svgForPublishing(bytes: Uint8Array, path: string): string {
  const { root } = parseSvg(svgText(bytes, path), path);
  for (const element of elementsUnder(root)) {
    element.children = element.children.filter((child) => typeof child === 'string' || !isDropped(child));
    for (const [key, value] of Object.entries(element.attributes)) {
      const local = key.startsWith('xmlns:') ? '' : localName(key);
      const isKept = LINK_ATTRIBUTE.test(local)
        ? keepsLink(element, value)
        : !EVENT_OR_FORM_ATTRIBUTE.test(local) && !EDITOR_ATTRIBUTE.test(key);
      if (!isKept) delete element.attributes[key];
    }
  }
  return markupOf(root);
}
