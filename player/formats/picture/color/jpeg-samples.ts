/** Decodes a JPEG to its own channels with the decoder of pdf.js. Browsers give only RGB. */
import { JpegImage, setVerbosityLevel } from 'pdfjs-dist/image_decoders/pdf.image_decoders.mjs';
import type { Size } from '../../../../schema/show/size.ts';

const ERRORS_ONLY = 0;
const [NO_TRANSFORM, USUAL_TRANSFORM] = [0, -1];

export interface JpegSamples extends Size {
  readonly channels: number;
  readonly samples: Uint8Array;
  readonly hasAdobeSegment: boolean;
}

/**
 * YCCK becomes CMYK, and YCbCr becomes RGB unless `isRgb` says that three channels are RGB already. Returns null if the
 * data is damaged. The caller must have checked the size.
 */
export function jpegSamplesOf(bytes: Uint8Array, isRgb = false): JpegSamples | null {
  setVerbosityLevel(ERRORS_ONLY);
  try {
    const image = new JpegImage({ colorTransform: isRgb ? NO_TRANSFORM : USUAL_TRANSFORM });
    image.parse(bytes);
    const { width, height, numComponents: channels } = image;
    // The decoder inverts four channels unless it is told that they come from a PDF.
    const { buffer } = image.getData({ width, height, isSourcePDF: true });
    return { width, height, channels, samples: new Uint8Array(buffer), hasAdobeSegment: Boolean(image.adobe) };
  } catch {
    return null;
  }
}
