/** Turns the stored values of coloured slices into red, green and blue of 8 bits. */
import type { Samples } from '../../description.ts';
import type { StoredFrame } from '../codecs/stored-frame.ts';
import { type LookupTable, lookUp } from '../header/lookup-table.ts';
import type { Slice } from '../header/slices.ts';
import { integerReader } from './grey.ts';

/** Converts in place, by the equations of PS3.3 C.7.6.3.1.2. A partial range runs from 16 to 235, as in video. */
function ybrToRgb(pixels: Uint8ClampedArray, isPartial: boolean): void {
  const [black, lumaScale, chromaScale] = isPartial ? [16, 255 / 219, 255 / 224] : [0, 1, 1];
  for (let at = 0; at < pixels.length; at += 3) {
    const luma = ((pixels[at] as number) - black) * lumaScale;
    const blue = ((pixels[at + 1] as number) - 128) * chromaScale;
    const red = ((pixels[at + 2] as number) - 128) * chromaScale;
    pixels[at] = luma + 1.402 * red;
    pixels[at + 1] = luma - 0.344136 * blue - 0.714136 * red;
    pixels[at + 2] = luma + 1.772 * blue;
  }
}

/** Fills `samples`, which are bytes, with one slice. */
export function writeColor({ image, area }: Slice, frame: StoredFrame, samples: Samples): void {
  const { palette } = image;
  const { values } = frame;
  const pixels = new Uint8ClampedArray(samples.buffer, samples.byteOffset, samples.length);
  const integerOf = integerReader(frame, palette !== null && image.isSigned);
  const scale = 255 / (2 ** frame.bits - 1);
  const [pixelStride, channelStride] = frame.isPlanar ? [1, image.columns * image.rows] : [3, 1];
  for (let row = 0, to = 0; row < area.rows; row++) {
    const start = (area.top + row) * image.columns + area.left;
    for (let pixel = start; pixel < start + area.columns; pixel++) {
      for (let channel = 0; channel < 3; channel++) {
        pixels[to++] = palette
          ? lookUp(palette[channel] as LookupTable, integerOf(values[pixel] as number))
          : integerOf(values[pixel * pixelStride + channel * channelStride] as number) * scale;
      }
    }
  }
  if (frame.isYbr && !palette) ybrToRgb(pixels, image.photometric.startsWith('YBR_PARTIAL'));
}
