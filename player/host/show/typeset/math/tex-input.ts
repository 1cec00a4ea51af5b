import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js';
import '@mathjax/src/js/input/tex/amscd/AmsCdConfiguration.js';
import '@mathjax/src/js/input/tex/bbox/BboxConfiguration.js';
import '@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js';
import '@mathjax/src/js/input/tex/braket/BraketConfiguration.js';
import '@mathjax/src/js/input/tex/cancel/CancelConfiguration.js';
import '@mathjax/src/js/input/tex/cases/CasesConfiguration.js';
import '@mathjax/src/js/input/tex/centernot/CenternotConfiguration.js';
import '@mathjax/src/js/input/tex/color/ColorConfiguration.js';
import '@mathjax/src/js/input/tex/colortbl/ColortblConfiguration.js';
import '@mathjax/src/js/input/tex/configmacros/ConfigMacrosConfiguration.js';
import '@mathjax/src/js/input/tex/gensymb/GensymbConfiguration.js';
import '@mathjax/src/js/input/tex/mathtools/MathtoolsConfiguration.js';
import '@mathjax/src/js/input/tex/mhchem/MhchemConfiguration.js';
import '@mathjax/src/js/input/tex/newcommand/NewcommandConfiguration.js';
import '@mathjax/src/js/input/tex/textcomp/TextcompConfiguration.js';
import '@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js';
import '@mathjax/src/js/input/tex/upgreek/UpgreekConfiguration.js';
import type { LiteDocument } from '@mathjax/src/js/adaptors/lite/Document.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import type { LiteText } from '@mathjax/src/js/adaptors/lite/Text.js';
import type { AbstractMmlTokenNode } from '@mathjax/src/js/core/MmlTree/MmlNode.js';
import { HandlerType } from '@mathjax/src/js/input/tex/HandlerTypes.js';
import { MapHandler } from '@mathjax/src/js/input/tex/MapHandler.js';
import { NoTags, TagsFactory } from '@mathjax/src/js/input/tex/Tags.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import { MAX_EXPANDED_CHARACTERS, MAX_MACRO_EXPANSIONS } from '../common/limits.ts';
import { XcolorModel } from './colors.ts';
import { ALIGNAT_PACKAGE, limitRepeatedColumns } from './column-limits.ts';

export type TexInput = TeX<LiteElement, LiteText, LiteDocument>;

/** None of these loads a file or writes HTML. Without the packages `require` and `autoload`, a formula can add none. */
const PACKAGES = [
  ...['base', 'ams', 'amscd', 'bbox', 'boldsymbol', 'braket', 'cancel', 'cases', 'centernot', 'color', 'colortbl'],
  ...['configmacros', 'gensymb', 'mathtools', 'mhchem', 'newcommand', 'textcomp', 'textmacros', 'upgreek'],
  ALIGNAT_PACKAGE,
];

/** These are common in LaTeX, and MathJax lacks them. A number says how many arguments a macro takes. */
const MACROS = {
  bm: ['\\boldsymbol{#1}', 1],
  ensuremath: ['{#1}', 1],
  mathbbm: ['\\mathbb{#1}', 1],
  mathds: ['\\mathbb{#1}', 1],
  ...{ AA: 'Å', aa: 'å', AE: 'Æ', ae: 'æ', L: 'Ł', l: 'ł', O: 'Ø', o: 'ø', OE: 'Œ', oe: 'œ', ss: 'ß' },
};

/** The font has letters of these scripts, but MathJax neither joins them nor sets them from right to left. */
const SHAPED_SCRIPTS = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Devanagari}]/u;

/** Makes the parser for one formula. It holds that formula's macros, labels and colours, and it throws TeX's errors. */
export function createTexInput(): TexInput {
  const input: TexInput = new TeX({
    packages: PACKAGES,
    macros: MACROS,
    maxMacros: MAX_MACRO_EXPANSIONS,
    maxBuffer: MAX_EXPANDED_CHARACTERS,
    formatError: (_input: TexInput, error: unknown): never => {
      throw error;
    },
  });
  const { parseOptions } = input;
  limitRepeatedColumns(parseOptions.columnParser);
  parseOptions.packageData.set('color', { model: new XcolorModel() });
  // mathtools registers a class for each parser under a new name, and that class would keep the parser alive for ever.
  TagsFactory.add(parseOptions.options.tags, NoTags);
  input.postFilters.add(() => {
    // MathJax makes a `\rule` black where no colour is in force, and it could not be seen on a dark slide.
    for (const { attributes } of parseOptions.getList('mspace')) {
      if (attributes.get('mathbackground') === 'black') attributes.set('mathbackground', 'currentColor');
    }
    for (const node of parseOptions.getList('mtext') as AbstractMmlTokenNode[]) {
      // Text that names a font is left whole, and so it becomes one label.
      if (SHAPED_SCRIPTS.test(node.getText())) node.attributes.set('fontfamily', 'serif');
    }
  });
  return input;
}

/** Lists the names of the macros or environments that a parser knows, without backslashes. */
export function definedNames(input: TexInput, kind: 'macro' | 'environment'): string[] {
  const handler = input.parseOptions.handlers.get(kind === 'macro' ? HandlerType.MACRO : HandlerType.ENVIRONMENT);
  // MathJax has no public way to list them. A handler prints the names of its tables, and each holds a `Map`.
  return String(handler)
    .split(', ')
    .flatMap((name) => {
      const entries: unknown = Reflect.get(MapHandler.getMap(name) ?? {}, 'map');
      return entries instanceof Map ? [...entries.keys()].map((key) => String(key).replace(/^\\/, '')) : [];
    });
}
