/** Takes a glTF file apart, so that building its scene needs no more parsing or decoding of text. */
import { type GltfJson, gltfJsonOf, unreadableGltf } from './summary.ts';

export interface UnpackedGltf {
  readonly json: GltfJson;
  /** The buffers and pictures that were within the file, by the URIs that they now have. */
  readonly inner: Readonly<Record<string, Blob>>;
}

const HEADER_BYTES = 12;
const BINARY_CHUNK = 0x004e4942;

/** Null if there is none. */
function binaryChunkOf(bytes: Uint8Array<ArrayBuffer>): Blob | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = HEADER_BYTES; bytes[0] === 0x67 && at + 8 <= bytes.length; at += 8 + view.getUint32(at, true)) {
    if (view.getUint32(at + 4, true) === BINARY_CHUNK)
      return new Blob([bytes.subarray(at + 8, at + 8 + view.getUint32(at, true))]);
  }
  return null;
}

/** Rejects with a `ProblemError`. */
export async function unpackGltf(bytes: Uint8Array<ArrayBuffer>, path: string): Promise<UnpackedGltf> {
  const json = gltfJsonOf(bytes, path);
  const inner: Record<string, Blob> = {};
  let count = 0;
  const keep = (blob: Blob): string => {
    const uri = `data:${blob.type},${count++}`;
    inner[uri] = blob;
    return uri;
  };
  /** Data that cannot be decoded becomes none, which costs a picture only itself. */
  const moved = async <Part extends { readonly uri?: string }>(part: Part): Promise<Part> => {
    if (!part.uri?.startsWith('data:')) return part;
    const blob = await fetch(part.uri).then(
      (response) => response.blob(),
      () => new Blob(),
    );
    return { ...part, uri: keep(blob) };
  };
  try {
    const buffers = await Promise.all((json.buffers ?? []).map(moved));
    const images = await Promise.all((json.images ?? []).map(moved));
    const chunk = buffers[0] && buffers[0].uri === undefined && binaryChunkOf(bytes);
    if (chunk) buffers[0] = { ...buffers[0], uri: keep(chunk) };
    return { json: { ...json, buffers, images }, inner };
  } catch (error) {
    throw unreadableGltf(path, error);
  }
}
