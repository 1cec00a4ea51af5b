import type { ModelDescription } from '../../../formats/model/description.ts';
import { LIMITS } from '../../../formats/model/model-builder.ts';
import { readModel } from '../../../formats/read-model.ts';
import type { AccessibleFile, FileAccess } from '../../show/files/file-access.ts';
import { readWhole } from '../../show/files/read.ts';
import { convertIfNeeded } from '../../show/files/served-files.ts';

/**
 * Reads a model as the page does, except that it builds no glyphs for the model's texts. `files` maps the `url` of each
 * file that was read to that file.
 */
export async function readModelFile(
  top: AccessibleFile,
  fileAccess: Pick<FileAccess, 'findBeside'>,
): Promise<ModelDescription & { files: Map<string, AccessibleFile> }> {
  const files = new Map<string, AccessibleFile>();
  async function opened(found: AccessibleFile): Promise<{ file: { url: string; path: string }; bytes: Uint8Array }> {
    files.set(found.source, found);
    const { bytes } = await readWhole((await convertIfNeeded(found, process.env)).source, LIMITS.fileBytes);
    return { file: { url: found.source, path: found.location }, bytes };
  }
  const { file, bytes } = await opened(top);
  const open = async (name: string, { url }: { url: string }): ReturnType<typeof opened> =>
    opened(await fileAccess.findBeside(name, files.get(url) ?? top));
  return { ...(await readModel(bytes, file, '', { open })), files };
}
