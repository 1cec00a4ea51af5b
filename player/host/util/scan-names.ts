/**
 * Keeps the names of a show's volumes out of logs and health reports. No message about a volume quotes them, but one
 * about another file may, as when a transfer function lies in the patient's folder.
 */
import type { Diagnostic, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../schema/show/show.ts';

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

function namesOf(show: Show | undefined): string[] {
  return show?.items.flatMap((item) => (item.kind === 'volume' ? item.source.name : [])) ?? [];
}

/** Replaces each volume's name in a line of the show with as many stars, so that the columns stay as they are. */
export function withScanNamesStarred(line: string, show: Show | undefined): string {
  const names = namesOf(show).map(escaped);
  if (names.length === 0) return line;
  // A name is the text of a tag, or stands in the brackets of a Markdown picture.
  return line.replace(new RegExp(`(?<=^|[>(\\s])(?:${names.join('|')})(?=$|[<)\\s])`, 'g'), (name) =>
    '*'.repeat(name.length),
  );
}

/** Returns each folder's name in the names of the volumes, and each file's name without its extensions. */
function wordsOf(show: Show | undefined): string[] {
  const parts = namesOf(show).flatMap((name) => name.split(/[/\\]/));
  const words = parts.flatMap((part) => [part, part.replace(/[.*].*/s, '')]).filter((word) => /[^\s.*]/.test(word));
  return [...new Set(words)].sort((a, b) => b.length - a.length);
}

/** Replaces those names with an ellipsis, wherever they are part of a path. */
export function withoutScanNames(text: string, show: Show | undefined): string {
  const words = wordsOf(show);
  if (words.length === 0) return text;
  const word = `(?:${words.map(escaped).join('|')})`;
  const beforeMore = `(?<=^|[/\\\\"\\s])${word}(?=[/\\\\]|\\.\\w)`;
  const atEnd = `(?<=[/\\\\])${word}(?=$|[\\s,":)])`;
  return text.replace(new RegExp(`${beforeMore}|${atEnd}`, 'gi'), '…');
}

/** The show's own path is kept, since it tells where to look. */
export function problemWithoutScanNames(problem: Problem | Diagnostic, show: Show | undefined): Problem | Diagnostic {
  const isElsewhere = 'file' in problem && problem.file !== show?.file;
  const message = withoutScanNames(problem.message, show);
  return { ...problem, message, ...(isElsewhere && { file: withoutScanNames(problem.file, show) }) };
}
