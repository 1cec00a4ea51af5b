/** Decodes JPEG-LS with CharLS. */
import load from '@cornerstonejs/codec-charls/decodewasmjs';
import { joined } from './fragments.ts';
import { frameHeaderOf } from './jpeg-stream.ts';
import { type Decode, decodedFrame } from './stored-frame.ts';
import { decodeWith, QUIET } from './wasm.ts';

const NOT_INTERLEAVED = 0;
const END_OF_IMAGE = Uint8Array.of(0xff, 0xd9);

let library: ReturnType<typeof load> | undefined;

export async function loadJpegLs(): Promise<Decode> {
  library ??= load({ ...QUIET });
  const { JpegLSDecoder } = await library;
  return (data, image) => {
    const header = frameHeaderOf(data, image);
    if (!header) return null;
    // CharLS takes many seconds to refuse a stream that is cut short, unless it meets a marker there.
    const ended = joined([data, END_OF_IMAGE]);
    const decoded = decodeWith(new JpegLSDecoder(), ended, image, header.precision, (decoder) => ({
      isPlanar: decoder.getInterleaveMode() === NOT_INTERLEAVED,
    }));
    return decoded && { ...decodedFrame(decoded.values, header.precision, image), ...decoded.facts };
  };
}
