/** Loads the pictures that stand among the words of some Markdown. */
import { allInlines } from '../../../schema/common/rich-text.ts';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { RichText } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { decodePicture } from '../../workers/decoder.ts';
import { openStill } from '../still/still.ts';
import { SMALLEST } from '../still/still-source.ts';

export interface TextPicture {
  readonly natural: Size;
  /** The caller must close the bitmap. */
  decode(size: Size): Promise<ImageBitmap>;
}

async function openPicture(file: FoundFile, context: LoadContext): Promise<TextPicture> {
  const { files } = context;
  const still = await openStill(file, SMALLEST, context);
  still.dispose();
  files.onLoaded?.(file);
  return {
    natural: still.natural,
    decode: async (size) =>
      (await decodePicture(await files.read(file), file.path, () => size, { links: { file, files } })).bitmap,
  };
}

/** Returns the pictures by name. One that cannot be shown is reported and left out. */
export async function loadPictures({ blocks }: RichText, context: LoadContext): Promise<Map<string, TextPicture>> {
  const pictures = new Map<string, TextPicture>();
  const files = allInlines(blocks).flatMap((inline) => (inline.kind === 'picture' ? inline.file : []));
  await Promise.all(
    files.map(async ({ name, at }) => {
      try {
        pictures.set(name, await openPicture(await context.files.find(name), context));
      } catch (error) {
        context.report(
          problemOf(error, { code: 'object-unreadable', message: `Cannot show ${name}`, advice: 'Check the file.' }),
          at,
        );
      }
    }),
  );
  return pictures;
}
