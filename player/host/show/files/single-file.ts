/** A model, picture or movie that is opened by itself plays as a show of that one object. */
import { realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { extensionOf, fileTypeOf } from './kinds.ts';
import { isAddress } from './location.ts';
import type { WholeFile } from './read.ts';
import { locate } from './search.ts';

/** Null for any other kind of file. Rejects with a `ProblemError` if it is not there. */
export async function showOfLoneFile(file: string): Promise<(WholeFile & { lone: true }) | null> {
  const kind = fileTypeOf(file)?.kind;
  if (kind !== 'model' && kind !== 'media' && kind !== 'playlist') return null;
  const place = isAddress(file)
    ? file
    : join(await realpath(dirname(resolve(file))).catch(() => dirname(resolve(file))), basename(file));
  await locate(isAddress(file) ? file : basename(place), {
    folders: [isAddress(file) ? file : dirname(place)],
    variables: {},
  });
  const escaped = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const name = escaped(isAddress(file) ? file : basename(place));
  const slide = (object: string): string => `<slide><layer>${object}</layer></slide>`;
  const content =
    kind === 'model'
      ? `<bgcolor>SKY</bgcolor>${slide(`<model coordinate_frame="model" position="0 0 0">${name}</model>`)}`
      : extensionOf(file) === '.pdf'
        ? `<pdf_document>${name}</pdf_document>`
        : slide(`<image looping="on">${name}</image>`);
  return {
    bytes: Buffer.from(`<presentation><name>${escaped(basename(file))}</name>${content}</presentation>`),
    place,
    lone: true,
  };
}
