import { DOMParser, type Document, Element } from '@xmldom/xmldom';

/**
 * Installs a `DOMParser` where there is none, as in a worker. Its `querySelector` supports only the `[id="…"]` and
 * `[sid="…"]` selectors that the Collada loader uses.
 */
export function provideXml(): void {
  if ('DOMParser' in globalThis) return;
  const indexes = new WeakMap<object, Map<string, Element>>();
  function querySelector(this: Document | Element, selector: string): Element | null {
    const index = indexes.get(this) ?? new Map<string, Element>();
    if (!indexes.has(this)) {
      for (const element of [...this.getElementsByTagName('*')].reverse()) {
        for (const name of ['id', 'sid']) index.set(`[${name}="${element.getAttribute(name)}"]`, element);
      }
    }
    indexes.set(this, index);
    return index.get(selector) ?? null;
  }
  Object.assign(Element.prototype, { querySelector });
  Object.assign(globalThis, { DOMParser });
}
