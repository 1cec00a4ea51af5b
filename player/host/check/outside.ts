import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { describeFiles, isOutside } from '../show/files/outside.ts';
import { partsOfLocalStream } from '../show/media/hls/stream-parts.ts';

/** Notes the files that one name in a show leads to outside the show's folder, since an export would publish them. */
export async function outsideNotes(
  name: string,
  files: readonly AccessibleFile[],
  showLocation: string,
): Promise<Problem[]> {
  const parts = files.map(({ source, type }) => (type.kind === 'playlist' ? partsOfLocalStream(source) : []));
  const sources = [...files.map(({ source }) => source), ...(await Promise.all(parts)).flat()];
  const outside = describeFiles(sources.filter((source) => isOutside(source, showLocation)));
  if (outside.length === 0) return [];
  return [
    {
      code: 'file-outside-folder',
      severity: 'note',
      message: `"${name}" takes from outside the show's folder: ${outside.join(', ')}`,
      advice: 'An export publishes that too. If the show came from someone else, check that you want it to.',
    },
  ];
}
