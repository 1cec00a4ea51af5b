/** Decodes JPEG-LS with CharLS. */
import load from '@cornerstonejs/codec-charls/decodewasmjs';
import { type Decode, decodedFrame } from '../pixels/stored-frame.ts';
import { frameHeaderOf } from './jpeg-stream.ts';
import { decodeWith, QUIET } from './wasm.ts';

const NOT_INTERLEAVED = 0;

let library: ReturnType<typeof load> | undefined;

export async function loadJpegLs(): Promise<Decode> {
  library ??= load({ ...QUIET });
  const { JpegLSDecoder } = await library;
  return (data, image) => {
    const header = frameHeaderOf(data, image);
    if (!header) return null;
    const decoded = decodeWith(new JpegLSDecoder(), data, image, header.precision, (decoder) => ({
      isPlanar: decoder.getInterleaveMode() === NOT_INTERLEAVED,
    }));
    return decoded && { ...decodedFrame(decoded.values, header.precision, image), ...decoded.facts };
  };
}
