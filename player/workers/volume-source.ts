/** Gives the readers of volumes their files, by fetching them from the host or the site. This runs in the decoder worker. */
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Pixels } from '../formats/picture/pixels.ts';
import type { VolumeFile, VolumeSource } from '../formats/volume/source.ts';
import { MAX_PART_BYTES, type VolumeFileLink, type VolumeFiles } from '../protocol/files.ts';
import { PartSocket } from './part-socket.ts';
import { chunksOf, readPart } from './response-body.ts';

/** The things that a volume's reader in the worker can ask the page to do. */
export interface VolumeServices {
  findVolumePart(input: { name: string; beside: VolumeFileLink }): Promise<VolumeFileLink>;
  /** The page does not answer this. */
  onProgress(fraction: number): void;
}

export interface VolumeInput {
  readonly volume: VolumeFiles;
  /** The URL that the files' `url`s are relative to. */
  readonly base: string;
}

/** The page hears of progress only in steps of this size. */
const PROGRESS_STEP = 0.01;

function unreadable(cause: string): ProblemError {
  const advice = 'Check that its files are still there, and may be read.';
  return new ProblemError('file-unreadable', `Cannot read the volume: ${cause}`, advice);
}

function cutShort(): never {
  throw unreadable('a file ended early, or has changed while it was read');
}

function fileAt({ url, length, extension }: VolumeFileLink, base: string, socket: PartSocket | null): VolumeFile {
  /** `skipped` is the number of unwanted bytes at the start, which a server without byte ranges sends. */
  async function request(start: number, end: number): Promise<{ response: Response; skipped: number }> {
    const headers = start > 0 || end < length ? { range: `bytes=${start}-${end - 1}` } : undefined;
    const response = await fetch(new URL(url, base), { headers }).catch(() => null);
    if (!response?.ok) throw unreadable(response ? `status ${response.status}` : 'the server did not answer');
    return { response, skipped: response.status === 206 ? 0 : start };
  }
  return {
    extension,
    length,
    async read(start = 0, wantedEnd = length) {
      const end = Math.min(wantedEnd, length);
      if (start >= end) return new Uint8Array();
      if (socket && end - start <= MAX_PART_BYTES) {
        const bytes = await socket.read({ url, start, length: end - start });
        // After a failure, the request below gives the reason.
        if (bytes.length === end - start) return bytes;
      }
      const { response, skipped } = await request(start, end);
      return readPart(response, skipped, end - start).catch(cutShort);
    },
    async *chunks(start = 0) {
      if (start >= length) return;
      const { response, skipped } = await request(start, length);
      try {
        yield* chunksOf(response, skipped, length - start);
      } catch {
        cutShort();
      }
    },
  };
}

/**
 * Returns a picture's stored values, with no colour profile applied. A canvas would premultiply them by their alpha, so
 * they are copied from a video frame where that is possible.
 */
async function decodePicture(bytes: Uint8Array<ArrayBuffer>): Promise<Pixels> {
  const options = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;
  const bitmap = await createImageBitmap(new Blob([bytes]), options).catch(() => {
    const advice = 'Save the slices again as PNG or TIFF.';
    throw new ProblemError('volume-unreadable', 'The volume cannot be read: a slice cannot be decoded.', advice);
  });
  const { width, height } = bitmap;
  try {
    return { width, height, data: (await copyOfFrame(bitmap)) ?? copyOfCanvas(bitmap) };
  } finally {
    bitmap.close();
  }
}

/** Returns null if the browser has no video frames, or keeps this one in a form other than 8-bit RGB. */
async function copyOfFrame(bitmap: ImageBitmap): Promise<Pixels['data'] | null> {
  if (typeof VideoFrame === 'undefined') return null;
  const frame = new VideoFrame(bitmap, { timestamp: 0, alpha: 'keep' });
  try {
    const format = frame.format ?? '';
    if (!/^(RGB|BGR)[AX]$/.test(format)) return null;
    const data = new Uint8ClampedArray(bitmap.width * bitmap.height * 4);
    await frame.copyTo(data, { layout: [{ offset: 0, stride: bitmap.width * 4 }] });
    const [isSwapped, isOpaque] = [format.startsWith('B'), format.endsWith('X')];
    for (let at = 0; at < data.length; at += 4) {
      const first = data[at] as number;
      if (isSwapped) {
        data[at] = data[at + 2] as number;
        data[at + 2] = first;
      }
      if (isOpaque) data[at + 3] = 255;
    }
    return data;
  } finally {
    frame.close();
  }
}

function copyOfCanvas(bitmap: ImageBitmap): Pixels['data'] {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw unreadable('there is not enough memory for a slice');
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, width, height).data;
}

export function volumeSourceOf({ volume, base }: VolumeInput, page: VolumeServices): VolumeSource {
  // An exported site has no socket, and needs none, since each of its volumes is one file. The socket ends with the worker.
  const socket = volume.files.length > 1 ? new PartSocket(base) : null;
  const links = new Map<VolumeFile, VolumeFileLink>();
  function opened(link: VolumeFileLink): VolumeFile {
    const file = fileAt(link, base, socket);
    links.set(file, link);
    return file;
  }
  let reported = 0;
  return {
    files: volume.files.map(opened),
    options: volume.options,
    open: async (name, beside) =>
      opened(await page.findVolumePart({ name, beside: links.get(beside) as VolumeFileLink })),
    decodePicture,
    onProgress(fraction) {
      if (fraction < reported + PROGRESS_STEP) return;
      reported = fraction;
      page.onProgress(fraction);
    },
  };
}
