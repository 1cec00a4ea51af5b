/** Splits a glTF file into its JSON and its embedded data, so that the page need not parse JSON or decode base64. */
import type { ModelDescription, ModelFile } from '../../model/description.ts';
import { ModelBuilder } from '../../model/model-builder.ts';
import { gltfJsonOf } from './json.ts';
import type { GltfJson } from './schema.ts';

export interface UnpackedGltf {
  readonly json: GltfJson;
  /**
   * This holds the buffers and pictures that were embedded in the file, keyed by the placeholder URIs that `json` now
   * has.
   */
  readonly inner: Readonly<Record<string, Blob>>;
  readonly notes: ModelDescription['notes'];
}

const HEADER_BYTES = 12;
const BINARY_CHUNK = 0x004e4942;

/** Returns the binary chunk of a `.glb` file, or null if there is none. */
function binaryChunkOf(bytes: Uint8Array<ArrayBuffer>): Blob | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = HEADER_BYTES; bytes[0] === 0x67 && at + 8 <= bytes.length; at += 8 + view.getUint32(at, true)) {
    if (view.getUint32(at + 4, true) === BINARY_CHUNK)
      return new Blob([bytes.subarray(at + 8, at + 8 + view.getUint32(at, true))]);
  }
  return null;
}

/** Rejects with a `ProblemError` if the file is invalid. */
export async function unpackGltf(bytes: Uint8Array<ArrayBuffer>, file: ModelFile): Promise<UnpackedGltf> {
  const builder = new ModelBuilder(file, bytes.length);
  const json = gltfJsonOf(bytes, builder);
  const inner: Record<string, Blob> = {};
  let count = 0;
  const keep = (blob: Blob): string => {
    const uri = `data:${blob.type},${count++}`;
    inner[uri] = blob;
    return uri;
  };
  /**
   * Moves the data of a `data:` URI into `inner`. Data that cannot be decoded becomes an empty blob, so that one bad
   * picture does not fail the whole model.
   */
  const moved = async <Part extends { readonly uri?: string }>(part: Part): Promise<Part> => {
    if (!part.uri?.startsWith('data:')) return part;
    const blob = await fetch(part.uri).then(
      (response) => response.blob(),
      () => new Blob(),
    );
    return { ...part, uri: keep(blob) };
  };
  const buffers = await Promise.all((json.buffers ?? []).map(moved));
  const images = await Promise.all((json.images ?? []).map(moved));
  const chunk = buffers[0] && buffers[0].uri === undefined && binaryChunkOf(bytes);
  if (chunk) buffers[0] = { ...buffers[0], uri: keep(chunk) };
  return { json: { ...json, buffers, images }, inner, notes: builder.notes };
}
