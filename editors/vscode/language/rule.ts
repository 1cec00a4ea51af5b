/** These are the parts of a TextMate grammar. Its patterns are Oniguruma's, and each sees one line at a time. */

type Captures = Record<number, Rule>;

export interface Rule {
  readonly name?: string;
  readonly contentName?: string;
  readonly include?: string;
  readonly match?: string;
  readonly begin?: string;
  readonly end?: string;
  readonly while?: string;
  readonly captures?: Captures;
  readonly beginCaptures?: Captures;
  readonly endCaptures?: Captures;
  readonly patterns?: readonly Rule[];
}

/** Gives a scope to each group of a pattern, in order. */
export const scopes = (...names: string[]): Captures =>
  Object.fromEntries(names.map((name, index) => [index + 1, { name }]));

export const ENTITY: Rule = { name: 'constant.character.entity.xml', match: String.raw`&(?:\w+|#\d+|#x\h+);` };

/** This matches where a tag's content stops. Whatever is still open inside it must end there too. */
export const contentEnd = (tag: string): string => String.raw`\]\]>|</(?i:${tag})\s*>`;
