import { bundledLanguagesInfo } from 'shiki/langs';

export type Language = (typeof bundledLanguagesInfo)[number];

/** These are names that people write and that shiki does not know. */
const MORE_ALIASES: Readonly<Record<string, readonly string[]>> = {
  xml: ['p3d', 'svg', 'xsd'],
  c: ['h'],
  cpp: ['cc', 'cxx', 'hpp'],
  python: ['python3'],
  go: ['golang'],
  diff: ['patch'],
  matlab: ['octave'],
  'fortran-free-form': ['fortran'],
};

const LANGUAGES = new Map<string, Language>([
  ...bundledLanguagesInfo.flatMap((language) => namesOf(language, MORE_ALIASES[language.id])),
  ...bundledLanguagesInfo.flatMap((language) => namesOf(language, [language.id, ...(language.aliases ?? [])])),
]);

function namesOf(language: Language, names: readonly string[] = []): [string, Language][] {
  return names.map((name) => [name.toLowerCase(), language]);
}

export function findLanguage(name: string): Language | undefined {
  return LANGUAGES.get(name.trim().toLowerCase());
}

export function languageNames(): Iterable<string> {
  return LANGUAGES.keys();
}
