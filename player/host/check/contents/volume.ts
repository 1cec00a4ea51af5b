/** Reads volumes on the command line, with the page's own readers. No message quotes a file's name. */
import { createReadStream } from 'node:fs';
import { type Problem, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import { NOT_DECODED } from '../../../formats/volume/common/notes.ts';
import type { VolumeDescription } from '../../../formats/volume/description.ts';
import { unreadableVolume } from '../../../formats/volume/limits.ts';
import type { VolumeFile } from '../../../formats/volume/source.ts';
import type { FileAccess } from '../../show/files/file-access.ts';
import { bodyPart } from '../../show/files/remote/body.ts';
import { fetchOk } from '../../show/files/remote/fetch.ts';
import type { VolumePart } from '../../show/files/search.ts';
import { isAddress } from '../../util/location.ts';

type PartFinder = Pick<FileAccess, 'volumePart'>;

export interface VolumeCheck {
  readonly problems: readonly Problem[];
  /** The files that the volume's own files name, such as the data of a header. */
  readonly parts: readonly VolumePart[];
}

/** This records that a header named a file, and what was found under that name. */
interface Lookup {
  readonly name: string;
  readonly header: VolumePart;
  readonly part: VolumePart | null;
}

const CHUNK_BYTES = 2 ** 20;
const MAX_CACHED_VOLUMES = 200;

/** An editor checks the show after every edit. With this cache, a volume is read again only if it has changed. */
const cache = new Map<string, Promise<{ problems: readonly Problem[]; lookups: readonly Lookup[] }>>();

export function problemOfVolume(error: unknown): Problem {
  return problemOf(error, {
    code: 'volume-unreadable',
    message: 'The volume cannot be read',
    advice: 'Check its files.',
  });
}

/** The system's own error would name the file. */
function cannotRead(): never {
  throw unreadableVolume('a file could not be read to its end', 'Check that it is whole, and that you may read it.');
}

async function* chunksOf({ source }: VolumePart, start: number, end: number): AsyncGenerator<Uint8Array> {
  if (start >= end) return;
  try {
    if (!isAddress(source)) return yield* createReadStream(source, { start, end: end - 1, highWaterMark: CHUNK_BYTES });
    const response = await fetchOk(source, { range: `bytes=${start}-${end - 1}` });
    const skipped = response.status === 206 ? 0 : start;
    yield* bodyPart(response, skipped, skipped + end - start);
  } catch {
    cannotRead();
  }
}

function volumeFileOf(part: VolumePart): VolumeFile {
  const { length } = part;
  return {
    extension: part.type.extension.slice(1),
    length,
    async read(start = 0, end = length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(end, length) - start));
      let filled = 0;
      for await (const chunk of chunksOf(part, start, start + bytes.length)) {
        bytes.set(chunk, filled);
        filled += chunk.length;
      }
      return filled === bytes.length ? bytes : cannotRead();
    },
    chunks: (start = 0) => chunksOf(part, start, length),
  };
}

/** Rejects with a `ProblemError`. */
export async function readVolumeFiles(
  parts: readonly VolumePart[],
  options: string,
  finder: PartFinder,
): Promise<VolumeDescription> {
  const partsByFile = new Map<VolumeFile, VolumePart>();
  function opened(part: VolumePart): VolumeFile {
    const file = volumeFileOf(part);
    partsByFile.set(file, part);
    return file;
  }
  return (await import('../../../formats/read-volume.ts')).readVolume({
    files: parts.map(opened),
    options,
    open: async (name, beside) => opened(await finder.volumePart(name, partsByFile.get(beside) as VolumePart)),
    onProgress() {},
  });
}

async function readProblems(
  files: readonly VolumePart[],
  options: string,
  finder: PartFinder,
): Promise<{ problems: readonly Problem[]; lookups: readonly Lookup[] }> {
  const lookups: Lookup[] = [];
  const volumePart: PartFinder['volumePart'] = async (name, header) => {
    const finding = finder.volumePart(name, header);
    lookups.push({ name, header, part: await finding.catch(() => null) });
    return finding;
  };
  const problems = await readVolumeFiles(files, options, { volumePart }).then(
    ({ notes }) => notes.filter(({ code }) => code !== NOT_DECODED),
    (error: unknown) => [problemOfVolume(error)],
  );
  return { problems, lookups };
}

async function isUnchanged({ name, header, part }: Lookup, finder: PartFinder): Promise<boolean> {
  return (await finder.volumePart(name, header).catch(() => null))?.version === part?.version;
}

/** Never rejects, since a failure is returned as a problem. A remote volume is not fetched. */
export async function checkVolume(
  files: readonly VolumePart[],
  options: string,
  finder: PartFinder,
): Promise<VolumeCheck> {
  if (files.some(({ source }) => isAddress(source))) return { problems: [], parts: [] };
  const key = JSON.stringify([options, files.map(({ source, version }) => [source, version])]);
  const known = await cache.get(key);
  const isKnown = known && (await Promise.all(known.lookups.map((each) => isUnchanged(each, finder)))).every(Boolean);
  if (cache.size >= MAX_CACHED_VOLUMES) cache.clear();
  const reading = isKnown ? Promise.resolve(known) : readProblems(files, options, finder);
  cache.set(key, reading);
  const { problems, lookups } = await reading;
  return { problems, parts: lookups.flatMap(({ part }) => part ?? []) };
}
