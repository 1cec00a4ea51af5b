import { DataTexture, FloatType, RGBAFormat } from 'three';
import { EXRExporter } from 'three/addons/exporters/EXRExporter.js';

/** Gives the linear red, green and blue of each pixel, with y from the top. */
type Paint = (x: number, y: number) => number[];

/** Makes a Radiance picture whose rows are not run-length encoded. */
export function makeHdr(paint: Paint, width = 32, height = width / 2): Buffer {
  const pixels = Array.from({ length: width * height }, (_, index) => {
    const color = paint(index % width, Math.floor(index / width));
    const exponent = Math.floor(Math.log2(Math.max(...color, 1e-9))) + 1;
    return [...color.map((value) => Math.floor((value / 2 ** exponent) * 256)), exponent + 128];
  });
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(pixels.flat())]);
}

export async function makeExr(paint: Paint, width = 32, height = width / 2): Promise<Buffer> {
  const pixels = Array.from({ length: width * height }, (_, index) => [
    ...paint(index % width, height - 1 - Math.floor(index / width)),
    1,
  ]);
  const texture = new DataTexture(new Float32Array(pixels.flat()), width, height, RGBAFormat, FloatType);
  return Buffer.from(await new EXRExporter().parse(texture));
}
