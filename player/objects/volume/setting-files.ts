/** Reads a volume's `tf` and `vs` files. One that cannot be read is reported, and the volume shows without it. */
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { FileName, Volume } from '../../../schema/show/show.ts';
import type { StoredSettings } from '../../formats/volume/description.ts';
import { readTransferFunction } from '../../formats/volume/transfer/read-transfer-function.ts';
import type { LoadContext } from '../../scene/object-content.ts';

type Read = (bytes: Uint8Array, path: string) => Promise<StoredSettings | null>;

async function load(
  named: FileName | null,
  read: Read,
  { files, report }: LoadContext,
): Promise<StoredSettings | null> {
  if (!named) return null;
  try {
    const file = await files.find(named.name);
    const settings = await read(new Uint8Array(await files.read(file)), file.path);
    if (settings) files.onLoaded?.(file);
    return settings;
  } catch (error) {
    const fallback = {
      code: 'file-unreadable',
      message: `Cannot read ${named.name}`,
      advice: 'Check that the file opens.',
    };
    report(problemOf(error, fallback), named.at);
    return null;
  }
}

export async function loadSettings(volume: Volume, context: LoadContext): Promise<StoredSettings> {
  const readSettings: Read = async (bytes, path) =>
    (await import('../../formats/volume/osg/read-settings.ts')).readVolumeSettings(bytes, path);
  const readRows: Read = async (bytes, path) => {
    const { rows, diagnostics } = readTransferFunction(bytes, path);
    for (const diagnostic of diagnostics) context.report(diagnostic, diagnostic);
    return rows && { transferFunction: rows };
  };
  const [settings, rows] = await Promise.all([
    load(volume.settings, readSettings, context),
    load(volume.transferFunction, readRows, context),
  ]);
  return { ...settings, ...rows };
}
