/**
 * Reads model files in the decoder worker. The worker fetches the bytes itself, and calls on the page only to find
 * files and to draw text.
 */
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Copies } from '../formats/copies/copies.ts';
import type { ModelDescription, ModelFile } from '../formats/model/description.ts';
import type { TextBitmap, TextSpec } from '../formats/model/resource-loader.ts';
import { readAllBytes, type StreamedFile } from '../formats/model/streamed-file.ts';
import type { UnpackedGltf } from '../formats/readers/gltf/unpack.ts';
import { bodyOf } from './response-body.ts';

/** The things that a model reader in the worker can ask the page to do. */
export interface PageServices {
  find(input: { name: string; beside: ModelFile }): Promise<ModelFile>;
  rasterizeText(spec: TextSpec): Promise<TextBitmap>;
}

interface FileInput {
  readonly file: ModelFile;
  /** The URL that the file's `url` is relative to. */
  readonly base: string;
}

async function open({ file, base }: FileInput): Promise<Uint8Array<ArrayBuffer> | StreamedFile> {
  const response = await fetch(new URL(file.url, base));
  if (response.ok) return bodyOf(response);
  const advice = 'Check that the file is still there, and may be read.';
  throw new ProblemError('file-unreadable', `Cannot read ${file.path}: status ${response.status}`, advice);
}

const bytesOf = async (input: FileInput): Promise<Uint8Array<ArrayBuffer>> => readAllBytes(await open(input));

export async function readModel(input: FileInput & { options: string }, page: PageServices): Promise<ModelDescription> {
  const [formats, bytes] = await Promise.all([import('../formats/read-model.ts'), open(input)]);
  return formats.readModel(bytes, input.file, input.options, {
    rasterizeText: page.rasterizeText,
    async open(name, beside) {
      const file = await page.find({ name, beside });
      return { file, bytes: await bytesOf({ ...input, file }) };
    },
  });
}

export async function readCopies(input: FileInput): Promise<Copies> {
  const [format, bytes] = await Promise.all([import('../formats/copies/read-copies.ts'), bytesOf(input)]);
  return format.readCopies(bytes, input.file.path);
}

export async function readGltf(input: FileInput): Promise<UnpackedGltf> {
  const [format, bytes] = await Promise.all([import('../formats/readers/gltf/unpack.ts'), bytesOf(input)]);
  return format.unpackGltf(bytes, input.file);
}
