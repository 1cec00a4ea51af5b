/** The `p3d new` command, which copies a starter show and its files into a new or empty folder. */
import { constants } from 'node:fs';
import { copyFile, mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { cannotWrite } from '../export/export-context.ts';
import { EXAMPLES_FOLDER, XSD_FILE } from '../util/package-files.ts';
import { printable } from '../util/problems.ts';

const EXAMPLE_FILES = ['images/aurora.jpg', 'models/knot.osg', 'models/blue.jpg'];

export async function newShow(folder: string): Promise<void> {
  const other = (await readdir(folder).catch(() => [])).find((name) => !name.startsWith('.'));
  if (other)
    throw new ProblemError(
      'folder-in-use',
      `${folder} holds other things, such as ${other}`,
      'Name a new or empty folder.',
    );
  const show = join(folder, 'show.p3d');
  const copies: (readonly [from: string, to: string])[] = [
    ...EXAMPLE_FILES.map((name) => [join(EXAMPLES_FOLDER, name), join(folder, name)] as const),
    [XSD_FILE, join(folder, basename(XSD_FILE))],
    [join(EXAMPLES_FOLDER, 'starter.p3d'), show],
  ];
  try {
    for (const part of ['images', 'models']) await mkdir(join(folder, part), { recursive: true });
    for (const [from, to] of copies) await copyFile(from, to, constants.COPYFILE_EXCL);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  const quoted = printable(/\s/.test(show) ? `"${show}"` : show);
  console.log(
    `Wrote ${quoted}. Play it beside your editor, and it follows each save:\n  p3d ${quoted} --window 0 0 960 540`,
  );
}
