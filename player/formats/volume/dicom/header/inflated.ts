/** Reads the data set of a deflated file. Nothing is kept between reads, so a long series takes no extra memory. */
import { Inflate } from 'fflate';
import type { VolumeFile } from '../../source.ts';

/** The data is inflated in steps of this many bytes, each of which gives at most 17 MB. */
const STEP = 16_384;
const LONGEST = 2 ** 31;

/** Inflates the file from `start`, until `onPart` returns false or the data ends or is damaged. */
async function inflate(file: VolumeFile, start: number, onPart: (part: Uint8Array) => boolean): Promise<void> {
  let wantsMore = true;
  const inflater = new Inflate((part) => {
    wantsMore &&= onPart(part);
  });
  for await (const chunk of file.chunks(start)) {
    for (let at = 0; at < chunk.length; at += STEP) {
      try {
        inflater.push(chunk.slice(at, at + STEP));
      } catch {
        // The caller finds that the data is shorter than the header says.
        return;
      }
      if (!wantsMore) return;
    }
  }
}

/** The length of the result is what the file really holds, whatever its header promises. */
export async function inflated(file: VolumeFile, dataStart: number): Promise<Pick<VolumeFile, 'length' | 'read'>> {
  let length = 0;
  await inflate(file, dataStart, (part) => {
    length += part.length;
    return length < LONGEST;
  });
  const read = async (start = 0, end = length): Promise<Uint8Array<ArrayBuffer>> => {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, length) - start));
    let position = 0;
    await inflate(file, dataStart, (part) => {
      const wanted = part.subarray(Math.max(0, start - position), end - position);
      if (wanted.length > 0) bytes.set(wanted, Math.max(0, position - start));
      position += part.length;
      return position < start + bytes.length;
    });
    return bytes;
  };
  return { length, read };
}
