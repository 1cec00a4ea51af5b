import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { describeFiles, outsideSources } from '../show/outside.ts';
import { counted } from '../util/problems.ts';

function noteOf(message: string): Problem {
  const advice = 'An export publishes that too. If the show came from someone else, check that you want it to.';
  return { code: 'file-outside-folder', severity: 'note', message, advice };
}

/** Notes the files that one name in a show leads to outside the show's folder, since an export would publish them. */
export async function outsideNotes(
  name: string,
  files: readonly AccessibleFile[],
  showLocation: string,
): Promise<Problem[]> {
  const outside = describeFiles(await outsideSources(files, showLocation));
  return outside.length > 0 ? [noteOf(`"${name}" takes from outside the show's folder: ${outside.join(', ')}`)] : [];
}

/** Does the same for a volume's files, without naming them. */
export async function outsideVolumeNotes(files: readonly AccessibleFile[], showLocation: string): Promise<Problem[]> {
  const { length } = await outsideSources(files, showLocation);
  return length > 0 ? [noteOf(`The volume takes ${counted(length, 'file')} from outside the show's folder`)] : [];
}
