/** Lets a model, picture or movie be opened directly, by making up a show that holds only that object. */
import { realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileNameOf, isAddress } from '../../util/location.ts';
import { escapeMarkup } from '../../util/quoting.ts';
import { fileTypeOf } from './kinds.ts';
import { probeRemote } from './probe-remote.ts';
import type { WholeFile } from './read.ts';
import { locate } from './search.ts';

/**
 * Returns the made-up show, or null for any other kind of file. Rejects with a `ProblemError` if the file is missing.
 */
export async function showOfSingleFile(file: string): Promise<(WholeFile & { lone: true }) | null> {
  // If the address cannot be reached, that is reported when it is read as a show.
  const type = fileTypeOf(file) ?? (isAddress(file) ? (await probeRemote(file).catch(() => null))?.type : null);
  const kind = type?.kind;
  if (kind !== 'model' && kind !== 'media' && kind !== 'playlist') return null;
  const location = isAddress(file)
    ? file
    : join(await realpath(dirname(resolve(file))).catch(() => dirname(resolve(file))), basename(file));
  await locate(isAddress(file) ? file : basename(location), {
    folders: [isAddress(file) ? file : dirname(location)],
    variables: {},
  });
  const name = escapeMarkup(isAddress(file) ? file : basename(location));
  const slide = (object: string): string => `<slide><layer>${object}</layer></slide>`;
  const content =
    kind === 'model'
      ? `<bgcolor>SKY</bgcolor>${slide(`<model coordinate_frame="model" position="0 0 0">${name}</model>`)}`
      : type?.extension === '.pdf'
        ? `<pdf_document>${name}</pdf_document>`
        : slide(`<image looping="on">${name}</image>`);
  return {
    bytes: Buffer.from(`<presentation><name>${escapeMarkup(fileNameOf(file))}</name>${content}</presentation>`),
    location,
    lone: true,
  };
}
