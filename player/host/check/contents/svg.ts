/** Checks an SVG and the files that it links, with the page's own reader. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { readSvg, type Svg } from '../../../formats/picture/svg/read-svg.ts';
import type { AccessibleFile, FileAccess } from '../../show/files/file-access.ts';
import { readWhole } from '../../show/files/read.ts';
import { causeOf } from '../../util/problems.ts';
import { checkPicture } from './picture.ts';

const MAX_LINKED_BYTES = 2 ** 30;

const withPath = (file: AccessibleFile): AccessibleFile & { path: string } => ({ ...file, path: file.location });

function notesOrThrow(problems: readonly Problem[]): readonly Problem[] {
  const error = problems.find(({ severity }) => severity === 'error');
  if (error) throw new ProblemError(error.code, error.message, error.advice);
  return problems;
}

/** `parts` lists the files that the SVG links. */
export async function checkSvg(
  bytes: Uint8Array,
  file: AccessibleFile,
  fileAccess: FileAccess,
): Promise<Svg & { parts: AccessibleFile[] }> {
  const parts: AccessibleFile[] = [];
  const svg = await readSvg(bytes, withPath(file), {
    find: async (name, beside) => withPath(await fileAccess.findBeside(name, beside)),
    async read({ source, path }) {
      try {
        return (await readWhole(source, MAX_LINKED_BYTES)).bytes;
      } catch (error) {
        throw new ProblemError('file-unreadable', `Cannot read ${path}: ${causeOf(error)}`, '');
      }
    },
    raster: async (bytes, format, path) => ({ bytes, format, notes: notesOrThrow(await checkPicture(bytes, path)) }),
    // Nothing is drawn here, so the content of the files is not needed.
    dataUrl: async () => 'data:,',
    onEmbedded: (part) => parts.push(part),
  });
  return { ...svg, parts };
}
