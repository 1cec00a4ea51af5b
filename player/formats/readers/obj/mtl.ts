/** Parses MTL material libraries into statements, and the statements of texture maps into their options. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';

export interface Statement {
  readonly text: string;
  readonly at: SourcePosition;
}

/** This holds one material's statements by their keywords, which are in lower case. */
export type Statements = Map<string, Statement>;

export interface Library {
  readonly materials: ReadonlyMap<string, Statements>;
  /** This is true if the library says that Blender wrote it. */
  readonly isFromBlender: boolean;
}

const OPTION = /^-(\w+)((?:\s+(?:on|off|[rgbmlz]|sphere|cube_\w+|srgb|linear|[-+]?[\d.]+(?:e[-+]?\d+)?)(?=\s))*)\s+/i;

export const unquoted = (name: string): string => /^"(.*)"$|^'(.*)'$/s.exec(name)?.[0].slice(1, -1) ?? name;

export function parseLibrary(bytes: Uint8Array): Library {
  const rows = decodeText(bytes).split('\n');
  const materials = new Map<string, Statements>();
  let current: Statements = new Map();
  for (let index = 0; index < rows.length; index++) {
    const at = { line: index + 1, column: 1 };
    const pieces = [(rows[index] as string).trim()];
    while (/\s\\$/.test(pieces.at(-1) as string) && !pieces[0]?.startsWith('#')) {
      pieces.push((pieces.pop() as string).slice(0, -1).trim(), (rows[++index] ?? '').trim());
    }
    const [, word = '', text = ''] = /^(\S+)\s*(.*)$/s.exec(pieces.join(' ')) ?? [];
    const keyword = word.toLowerCase();
    if (keyword === 'newmtl') {
      current = new Map();
      materials.set(text, current);
    }
    current.set(keyword, { text, at });
  }
  return { materials, isFromBlender: /^#.*Blender/.test(rows[0] ?? '') };
}

/** Returns the numbers of a statement, up to any comment. */
export function numbersOf(text: string | undefined): number[] {
  return (text?.split('#')[0]?.match(/\S+/g) ?? [])
    .map((word) => Number(word.replace(/,$/, '').replace(',', '.')))
    .filter(Number.isFinite);
}

/** Splits a map's statement into its options and the name of its file. Some writers put the options last. */
export function parseMap(text: string): { file: string; options: Map<string, string> } {
  const options = new Map<string, string>();
  function takeOptions(start: string): string {
    let rest = start;
    for (let match = OPTION.exec(rest); match; match = OPTION.exec(rest)) {
      options.set((match[1] as string).toLowerCase(), match[2]?.trim().toLowerCase() ?? '');
      rest = rest.slice(match[0].length);
    }
    return rest;
  }
  const rest = takeOptions(text);
  const [, name = rest, after = ''] = /^(.*?\.[a-z]\w{1,3}["']?)\s+(-[a-z].*|#.*)$/is.exec(rest) ?? [];
  const isName = /^[^#]*\.[a-z]\w{1,3}["']?$/i.test(after) || /^#\S.*\.[a-z]\w{1,3}$/i.test(after);
  if (!isName) takeOptions(`${after} `);
  return { file: unquoted(isName ? rest : name), options };
}
