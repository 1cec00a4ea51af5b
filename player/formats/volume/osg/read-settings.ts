/** Reads the file that a volume's `vs` attribute names. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { blocksIn } from '../../readers/osg/syntax/fields.ts';
import { classOf } from '../../readers/osg/syntax/nodes.ts';
import type { StoredSettings } from '../description.ts';
import { parseFile } from './parse.ts';
import { settingsIn } from './properties.ts';

/** Returns only the settings that the file gives. Throws a `ProblemError`, whose message names the file by `path`. */
export function readVolumeSettings(bytes: Uint8Array, path: string): StoredSettings {
  const { top, damage } = parseFile(bytes);
  const settings = blocksIn(top).find((block) => classOf(block) === 'VolumeSettings');
  if (settings && !damage) return settingsIn(settings);
  throw new ProblemError(
    'volume-unreadable',
    `The settings in ${path} cannot be read: ${settings ? 'the file is damaged or cut short' : 'it holds no osgVolume::VolumeSettings'}.`,
    "Name a file that Present3D saved a volume's settings to, or give the settings as attributes.",
  );
}
