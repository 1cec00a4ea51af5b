import { BUILT_IN_THEMES } from '../theme/built-in.ts';
import { generateReference } from './reference.ts';
import { generateXsd } from './xsd.ts';

const NOTICE = 'Made from schema/language/ of p3d-player by `npm run generate:language`. Do not edit.';

/** Returns the text of each file that is generated from the language's table, by its path in the project. */
export function languageFiles(): Record<string, string> {
  const themes = Object.entries(BUILT_IN_THEMES).map(([name, text]) => [`themes/${name}.xml`, `${text}\n`]);
  return {
    'schema/p3d.xsd': generateXsd(NOTICE),
    'docs/language.md': generateReference(NOTICE),
    ...Object.fromEntries(themes),
  };
}
