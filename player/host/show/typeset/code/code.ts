import { type IGrammar, INITIAL, type IToken } from 'shiki/textmate';
import { excerpt } from '../../../../../schema/diagnostics/report.ts';
import { nearestWord } from '../../../../../schema/text/suggest.ts';
import type { CodeToken, Typeset } from '../../../../protocol/media/typeset.ts';
import { MAX_HIGHLIGHTED_LINE_CHARACTERS } from '../common/limits.ts';
import type { Work } from '../common/messages.ts';
import { plainLine, plainLines, splitLines } from '../common/plain-lines.ts';
import { warning } from '../common/problems.ts';
import { grammarOf } from './grammars.ts';
import { findLanguage, languageNames } from './languages.ts';
import { roleOf } from './roles.ts';

/** Loads the language's grammar, and returns the work of splitting the code into tokens. */
export async function prepareCode(source: string, languageName: string): Promise<Work> {
  const language = findLanguage(languageName);
  if (!language) return () => inUnknownLanguage(source, languageName);
  const grammar = await grammarOf(language);
  return () => ({ lines: tokenize(source, grammar), problems: [] });
}

function inUnknownLanguage(source: string, name: string): Typeset {
  const message = `The language "${excerpt(name)}" is not known, so the code is not coloured`;
  const advice = 'Name a language such as "python", "cpp" or "js", or "text" for no colours.';
  const suggestion = nearestWord(name, ['text', ...languageNames()]);
  return { lines: plainLines(source), problems: [warning('unknown-language', -1, message, advice, suggestion)] };
}

function tokenize(source: string, grammar: IGrammar): CodeToken[][] {
  let state = INITIAL;
  return splitLines(source).map((line) => {
    if (line.length > MAX_HIGHLIGHTED_LINE_CHARACTERS) return plainLine(line);
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return mergeByRole(line, tokens);
  });
}

/** Each token starts where the one before it ended, so the texts add up to the line whatever the grammar does. */
function mergeByRole(line: string, tokens: readonly IToken[]): CodeToken[] {
  const merged: CodeToken[] = [];
  let start = 0;
  for (const [index, { endIndex, scopes }] of tokens.entries()) {
    const text = line.slice(start, index === tokens.length - 1 ? line.length : endIndex);
    if (text === '') continue;
    start += text.length;
    const role = roleOf(scopes);
    const before = merged.at(-1)?.role === role ? merged.pop() : undefined;
    merged.push({ text: (before?.text ?? '') + text, role });
  }
  return merged;
}
