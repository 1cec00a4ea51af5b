import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { describeFiles, outsideSources } from '../show/outside.ts';

/** Notes the files that one name in a show leads to outside the show's folder, since an export would publish them. */
export async function outsideNotes(
  name: string,
  files: readonly AccessibleFile[],
  showLocation: string,
): Promise<Problem[]> {
  const outside = describeFiles(await outsideSources(files, showLocation));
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
