import { MathJaxMhchemFontExtension } from '@mathjax/mathjax-mhchem-font-extension/js/svg.js';
import { MathJaxNewcmFont } from '@mathjax/mathjax-newcm-font/js/svg.js';
import { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import { HTMLDocument } from '@mathjax/src/js/handlers/html/HTMLDocument.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import type { TexInput } from './tex-input.ts';

/** Lengths in `px`, such as the padding of `\colorbox`, are taken against an em of this many pixels. */
export const PIXELS_PER_EM = 16;

/** These environments spread their parts over the line, so they are given one of `SPREAD_EMS`. */
const SPREADING_ENVIRONMENT = /\\begin\s*\{(multline|flalign|xx?alignat)\*?\}/;
const SPREAD_EMS = 20;

const FONT_RANGE = /^@mathjax\/mathjax-newcm-font\/js\/svg\/dynamic\/[\w-]+\.js$/;

// MathJax calls this for a range of characters that is not in the font's main file, and then lays the formula out again.
mathjax.asyncLoad = (name: string): Promise<unknown> =>
  FONT_RANGE.test(name) ? import(name) : Promise.reject(new Error(`${name} is not a part of the font`));

MathJaxNewcmFont.addExtension(MathJaxMhchemFontExtension);
const font = new MathJaxNewcmFont();

export const adaptor = liteAdaptor();

/** Returns a formula's `<svg>`. Call it within `mathjax.handleRetriesFor`, because it throws to wait for the font. */
export function layOut(source: string, display: boolean, input: TexInput): LiteElement {
  const output = new SVG({ fontData: font, fontCache: 'none', linebreaks: { inline: false } });
  const page = new HTMLDocument(adaptor.createDocument(), adaptor, { InputJax: input, OutputJax: output });
  const container: unknown = page.convert(source, {
    display,
    em: PIXELS_PER_EM,
    ex: PIXELS_PER_EM * font.params.x_height,
    // Anything else that would fill the line, such as an equation with a tag, is only as wide as it has to be.
    containerWidth: SPREADING_ENVIRONMENT.test(source) ? SPREAD_EMS * PIXELS_PER_EM : 1,
  });
  const svg = container instanceof LiteElement ? adaptor.tags(container, 'svg')[0] : undefined;
  if (!svg) throw new Error('MathJax drew nothing');
  return svg;
}
