/** The `p3d export` command. The name given to `--out` decides whether it makes a PDF, a video or a web site. */
import { stat } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { fileNamesOf } from '../../../schema/show/files.ts';
import { cannotWrite, type ExportContext, type ExportOptions, withExportContext } from '../export/export-context.ts';
import { type HeadlessPlayer, withHeadlessPlayer } from '../export/headless-player.ts';
import { OutsideFiles } from '../export/outside-files.ts';
import { exportPdf } from '../export/pdf.ts';
import { exportSite } from '../export/site.ts';
import { replaceContents, requireReplaceableFolder } from '../export/site-folder.ts';
import { exportVideo } from '../export/video.ts';
import { fileTypeOf } from '../show/files/kinds.ts';
import { createWorkLog } from '../show/media/work-log.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { printable } from '../util/problems.ts';
import { flushAndRename } from '../util/write.ts';

const FILE_EXPORTERS = new Map([
  ['.pdf', exportPdf],
  ['.mp4', exportVideo],
]);

/**
 * Refuses to overwrite a folder, or a file that the show uses, as when a show that plays `talk.mp4` is exported to it.
 */
async function refuseFileInUse({ host, session }: HeadlessPlayer, out: string): Promise<void> {
  const target = await stat(out).catch(() => null);
  if (!target) return;
  if (target.isDirectory()) throw cannotWrite(out, 'it is a folder');
  for (const { file } of fileNamesOf(session.show)) {
    const used = await host.currentShow?.fileAccess
      .find(file.name)
      .then(({ source }) => stat(source))
      .catch(() => null);
    if (used?.ino === target.ino && used.dev === target.dev) {
      throw new ProblemError(
        'target-in-use',
        `The show itself uses ${out}, on line ${file.at.line}`,
        'Give --out another name.',
      );
    }
  }
}

export async function exportShow(location: string, flags: ShowFlags, options: ExportOptions): Promise<void> {
  const out = resolve(options.out);
  const exportFile = /[/\\]$/.test(options.out) ? undefined : FILE_EXPORTERS.get(extname(out).toLowerCase());
  if (!exportFile && !/[/\\]$/.test(options.out) && (fileTypeOf(out) || /\.(html?|zip|pptx?|odp)$/i.test(out))) {
    throw new ProblemError(
      'unknown-target',
      `Cannot export as ${extname(out)}`,
      'Give --out a .pdf, an .mp4, or a folder for a web site.',
    );
  }
  if (!exportFile) await requireReplaceableFolder(out);

  async function run(context: ExportContext): Promise<string> {
    const { output, summary } = await (exportFile
      ? withHeadlessPlayer(location, { flags }, async (headless) => {
          await refuseFileInUse(headless, out);
          return new OutsideFiles(options).around(headless, () => exportFile(headless, context));
        })
      : exportSite(location, { flags }, context));
    const moving = exportFile
      ? flushAndRename(output, out)
      : replaceContents(out, output, join(context.tempFolder, 'old'));
    await moving.catch((error: unknown) => {
      throw error instanceof ProblemError ? error : cannotWrite(out, error);
    });
    return summary;
  }
  console.log(printable(`Wrote ${options.out}: ${await withExportContext({ ...options, out }, createWorkLog(), run)}`));
}
