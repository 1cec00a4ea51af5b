/** These libraries come without types. Only the parts that the player uses are declared. */

declare module '@cornerstonejs/codec-charls/decodewasmjs' {
  export default function load(options: object): Promise<{
    JpegLSDecoder: new () => import('./wasm.ts').WasmDecoder & { getInterleaveMode(): number };
  }>;
}

declare module '@cornerstonejs/codec-openjpeg/decodewasmjs' {
  export default function load(options: object): Promise<{
    J2KDecoder: new () => import('./wasm.ts').WasmDecoder & { getColorSpace(): number };
  }>;
}
