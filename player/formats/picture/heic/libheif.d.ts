/** These are the parts of libheif's C interface that the player uses. Every pointer is an offset in `HEAPU8`. */
declare module 'libheif-js/libheif-wasm/libheif-bundle.mjs' {
  /** A function that returns a `heif_error` in C takes the place to write it to as its first argument. */
  export interface Libheif {
    readonly HEAPU8: Uint8Array;
    readonly HEAP32: Int32Array;
    _malloc(bytes: number): number;
    _heif_context_alloc(): number;
    _heif_context_set_max_decoding_threads(context: number, threads: number): void;
    _heif_context_read_from_memory_without_copy(
      error: number,
      context: number,
      data: number,
      length: number,
      options: 0,
    ): void;
    _heif_context_get_number_of_top_level_images(context: number): number;
    _heif_context_get_primary_image_handle(error: number, context: number, result: number): void;
    _heif_image_handle_get_width(handle: number): number;
    _heif_image_handle_get_height(handle: number): number;
    _heif_image_handle_has_alpha_channel(handle: number): number;
    _heif_image_handle_is_premultiplied_alpha(handle: number): number;
    _heif_image_handle_get_luma_bits_per_pixel(handle: number): number;
    _heif_image_handle_get_raw_color_profile_size(handle: number): number;
    _heif_image_handle_get_raw_color_profile(error: number, handle: number, data: number): void;
    _heif_image_handle_get_nclx_color_profile(error: number, handle: number, result: number): void;
    _heif_decode_image(error: number, handle: number, result: number, space: number, chroma: number, options: 0): void;
    _heif_image_get_width(image: number, channel: number): number;
    _heif_image_get_height(image: number, channel: number): number;
    _heif_image_get_bits_per_pixel_range(image: number, channel: number): number;
    _heif_image_get_plane_readonly(image: number, channel: number, stride: number): number;
    _heif_image_get_decoding_warnings(image: number, first: number, errors: number, count: number): number;
  }
  export default function createLibheif(options: { print(): void; printErr(): void }): Libheif;
}
