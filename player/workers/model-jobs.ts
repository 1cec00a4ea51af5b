/**
 * Reads model files in the decoder worker. The worker fetches the bytes itself, and calls on the page only to find
 * files and to draw text.
 */
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { Copies } from '../formats/copies/copies.ts';
import type { UnpackedGltf } from '../formats/gltf/unpack.ts';
import type { ModelDescription, ModelFile } from '../formats/model/description.ts';
import type { TextBitmap, TextSpec } from '../formats/model/resource-loader.ts';
import { readAllBytes, type StreamedFile } from '../formats/model/streamed-file.ts';
import { bodyOf } from './response-body.ts';

export interface PageServices {
  find(ask: { name: string; beside: ModelFile }): Promise<ModelFile>;
  write(writing: TextSpec): Promise<TextBitmap>;
}

interface FileAsk {
  readonly file: ModelFile;
  /** The URL that the file's `url` is relative to. */
  readonly base: string;
}

async function open({ file, base }: FileAsk): Promise<Uint8Array<ArrayBuffer> | StreamedFile> {
  const response = await fetch(new URL(file.url, base));
  if (response.ok) return bodyOf(response);
  const advice = 'Check that the file is still there, and may be read.';
  throw new ProblemError('file-unreadable', `Cannot read ${file.path}: status ${response.status}`, advice);
}

const bytesOf = async (ask: FileAsk): Promise<Uint8Array<ArrayBuffer>> => readAllBytes(await open(ask));

export async function readModel(ask: FileAsk & { options: string }, page: PageServices): Promise<ModelDescription> {
  const [formats, bytes] = await Promise.all([import('../formats/read-model.ts'), open(ask)]);
  return formats.readModel(bytes, ask.file, ask.options, {
    rasterizeText: page.write,
    async open(name, beside) {
      const file = await page.find({ name, beside });
      return { file, bytes: await bytesOf({ ...ask, file }) };
    },
  });
}

export async function readCopies(ask: FileAsk): Promise<Copies> {
  const [format, bytes] = await Promise.all([import('../formats/copies/read-copies.ts'), bytesOf(ask)]);
  return format.readCopies(bytes, ask.file.path);
}

export async function readGltf(ask: FileAsk): Promise<UnpackedGltf> {
  const [format, bytes] = await Promise.all([import('../formats/gltf/unpack.ts'), bytesOf(ask)]);
  return format.unpackGltf(bytes, ask.file.path);
}
