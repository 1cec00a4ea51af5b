/** This uses shiki's grammars and tokenizer without its highlighter, whose themes and HTML would only slow the load. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createOnigurumaEngine } from 'shiki/engine/oniguruma';
import { type IGrammar, Registry } from 'shiki/textmate';
import { MAX_LOADED_LANGUAGES } from '../common/limits.ts';
import type { Language } from './languages.ts';

type Engine = Awaited<ReturnType<typeof createOnigurumaEngine>>;

interface LoadedLanguage {
  readonly registry: Registry;
  readonly grammar: IGrammar;
}

let engine: Promise<Engine> | undefined;
/** The language that was used longest ago comes first. */
const loaded = new Map<Language, LoadedLanguage>();

export async function grammarOf(language: Language): Promise<IGrammar> {
  const entry = loaded.get(language) ?? (await load(language));
  loaded.delete(language);
  loaded.set(language, entry);
  for (const [oldest, { registry }] of loaded) {
    if (loaded.size <= MAX_LOADED_LANGUAGES) break;
    registry.dispose();
    loaded.delete(oldest);
  }
  return entry.grammar;
}

/** Each language has a registry of its own, so that its tokens do not depend on which others were loaded before it. */
async function load(language: Language): Promise<LoadedLanguage> {
  engine ??= readFile(createRequire(import.meta.url).resolve('shiki/onig.wasm')).then(createOnigurumaEngine);
  const [{ createScanner, createString }, { default: grammars }] = await Promise.all([engine, language.import()]);
  const registry = new Registry({
    onigLib: { createOnigScanner: createScanner, createOnigString: createString },
    loadGrammar: (scope) => grammars.find(({ scopeName }) => scopeName === scope),
    getInjections: (scope) =>
      grammars
        .filter(({ injectTo }) => injectTo?.some((target) => `${scope}.`.startsWith(`${target}.`)))
        .map(({ scopeName }) => scopeName),
  });
  const own = grammars.find(({ name }) => name === language.id);
  const grammar = own && registry.loadGrammar(own.scopeName);
  if (!grammar) throw new Error(`the grammar of ${language.name} is missing`);
  return { registry, grammar };
}
