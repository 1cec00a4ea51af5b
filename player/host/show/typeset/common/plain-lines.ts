import type { CodeToken } from '../../../../protocol/media/typeset.ts';

export function splitLines(source: string): string[] {
  return source.split(/\r\n?|\n/);
}

/** An empty line has no tokens. */
export function plainLine(text: string): CodeToken[] {
  return text === '' ? [] : [{ text, role: 'plain' }];
}

export function plainLines(source: string): CodeToken[][] {
  return splitLines(source).map(plainLine);
}
