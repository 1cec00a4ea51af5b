/**
 * Loads the key frames of paths and materials. A file that is missing or unreadable is reported, and its object shows
 * without it.
 */
import { problemOf } from '../../schema/diagnostics/diagnostic.ts';
import type { FileName } from '../../schema/show/show.ts';
import type { FoundFile } from '../protocol/files.ts';
import type { Track } from '../timeline/tracks/track.ts';
import { pathKindOf, readMaterialFile, readPathFile } from '../timeline/tracks/track-file.ts';
import type { LoadContext } from './object-content.ts';
import type { Path } from './path-pose.ts';

const BYTES_PER_KEY = 120;

async function readTrack(file: FoundFile, read: typeof readPathFile, context: LoadContext): Promise<Track | null> {
  const { value, release } = await context.cache.lease(`track ${read === readPathFile} ${file.url}`, async () => {
    const { track, diagnostics } = read(new Uint8Array(await context.files.read(file)), file.path);
    for (const diagnostic of diagnostics) context.report(diagnostic, diagnostic);
    return { track, bytes: (track?.length ?? 0) * BYTES_PER_KEY, dispose: () => undefined };
  });
  release();
  if (value.track) context.files.onLoaded?.(file);
  return value.track;
}

export async function readPath(file: FoundFile, context: LoadContext): Promise<Path | null> {
  const track = await readTrack(file, readPathFile, context);
  return track && { kind: pathKindOf(file.path), track };
}

async function findAndRead<Value>(
  { name, at }: FileName,
  context: LoadContext,
  read: (file: FoundFile) => Promise<Value | null>,
): Promise<Value | null> {
  try {
    return await read(await context.files.find(name));
  } catch (error) {
    const fallback = { code: 'track-unreadable', message: `Cannot read ${name}`, advice: 'Check that the file opens.' };
    context.report(problemOf(error, fallback), at);
    return null;
  }
}

export function loadPath(name: FileName, context: LoadContext): Promise<Path | null> {
  return findAndRead(name, context, (file) => readPath(file, context));
}

export function loadMaterial(name: FileName, context: LoadContext): Promise<Track | null> {
  return findAndRead(name, context, (file) => readTrack(file, readMaterialFile, context));
}
