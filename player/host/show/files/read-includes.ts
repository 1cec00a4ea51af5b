/** Reads a show together with the theme, Markdown and graph files that are part of it. */
import type { IncludedFile } from '../../../../schema/build/state.ts';
import { type Diagnostic, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import { MAX_EXPANDED_CHARACTERS, MAX_SHOW_BYTES } from '../../../../schema/diagnostics/limits.ts';
import type { MarkdownParser } from '../../../../schema/objects/object-kind.ts';
import { type ReadOptions, type ReadResult, readShowWith } from '../../../../schema/read.ts';
import { isAddress } from '../../util/location.ts';
import { FileAccess } from './file-access.ts';
import { readWhole } from './read.ts';
import type { SearchPath } from './search.ts';

let parser: MarkdownParser | undefined;

/** Is `readShow`, except that the Markdown library is loaded only once a show turns out to need it. */
export async function readShowLazily(bytes: Uint8Array, options: ReadOptions): Promise<ReadResult> {
  if (parser) return readShowWith(parser, bytes, options);
  let isNeeded = false;
  const noteNeed: MarkdownParser = () => {
    isNeeded = true;
    return [];
  };
  const result = readShowWith(noteNeed, bytes, options);
  if (!isNeeded) return result;
  parser = (await import('../../../../schema/markdown/parse.ts')).parseMarkdown;
  return readShowWith(parser, bytes, options);
}

/**
 * Fetches what a show includes and reads it again, until it asks for no more, since a theme may extend another. Returns
 * the last reading, the files, and a problem for each that could not be read.
 */
export async function readIncludes(
  first: ReadResult,
  search: SearchPath,
  readAgain: (includes: Record<string, IncludedFile>) => Promise<ReadResult>,
): Promise<{ result: ReadResult; includes: Record<string, IncludedFile>; problems: Diagnostic[] }> {
  const includes = new Map<string, IncludedFile>();
  const problems: Diagnostic[] = [];
  const tried = new Set<string>();
  let [result, totalBytes] = [first, 0];
  for (let { show } = result; show?.includes?.some(({ name }) => !tried.has(name)); show = result.show) {
    const fileAccess = new FileAccess(show, search);
    for (const { name, at } of show.includes) {
      const isSkipped = tried.has(name) || (search.offline && isAddress(name)) || totalBytes > MAX_EXPANDED_CHARACTERS;
      tried.add(name);
      if (isSkipped) continue;
      try {
        const { source, location } = await fileAccess.find(name);
        const { bytes } = await readWhole(source, MAX_SHOW_BYTES);
        includes.set(name, { bytes, location });
        totalBytes += bytes.length;
      } catch (error) {
        const fallback = { code: 'file-unreadable', message: `Cannot read "${name}"`, advice: 'Check the file.' };
        problems.push({ ...problemOf(error, fallback), file: show.file, ...at });
      }
    }
    result = await readAgain(Object.fromEntries(includes));
  }
  return { result, includes: Object.fromEntries(includes), problems };
}
