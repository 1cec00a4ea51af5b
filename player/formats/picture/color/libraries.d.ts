/** These libraries come without types. Only the parts that the player uses are declared. */

declare module 'lcms-wasm' {
  /** Profiles and transforms are addresses in the library's memory, and 0 means failure. */
  export interface LittleCms {
    cmsOpenProfileFromMem(bytes: Uint8Array, length: number): number;
    cmsCreate_sRGBProfile(): number;
    cmsCreateLab4Profile(): number;
    cmsCloseProfile(profile: number): void;
    cmsCreateTransform(from: number, input: number, to: number, output: number, intent: number, flags: number): number;
    cmsDoTransform(transform: number, values: Uint8Array | Uint16Array, pixels: number): Uint8Array;
    cmsDeleteTransform(transform: number): void;
  }
  export function instantiate(options: { print(): void; printErr(): void }): Promise<LittleCms>;
}

declare module 'pdfjs-dist/image_decoders/pdf.image_decoders.mjs' {
  export class JpegImage {
    constructor(options: { colorTransform: number });
    readonly width: number;
    readonly height: number;
    readonly numComponents: number;
    /** This is set if the file has Adobe's APP14 segment. */
    readonly adobe: object | null;
    parse(bytes: Uint8Array): void;
    getData(options: { width: number; height: number; isSourcePDF: boolean }): Uint8ClampedArray;
  }
  export function setVerbosityLevel(level: number): void;
}
