/** Converts the model formats that only OpenSceneGraph can read, by running its `osgconv` program. */
import { execFile } from 'node:child_process';
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { findProgram } from '../../util/find-program.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { userFolders } from '../../util/user-folders.ts';
import type { Variables } from '../../util/variables.ts';
import { DiskCache } from './disk-cache.ts';
import type { AccessibleFile } from './file-access.ts';
import { extensionOf } from './kinds.ts';
import { download } from './remote/download.ts';

const CACHE_BYTES = 2 ** 31;
const TIMEOUT_SECONDS = 600;
/** Raise this number when the arguments to osgconv change, so that cached models are converted again. */
const CONVERSION_VERSION = 1;

/**
 * Returns the model as an `.osgb` file with its textures embedded. The result is cached on disk. Rejects with a
 * `ProblemError`.
 */
export async function convertWithOsgconv(file: AccessibleFile, environment: Variables): Promise<AccessibleFile> {
  const cache = new DiskCache(join(userFolders(environment).cache, 'models'), CACHE_BYTES);
  const key = JSON.stringify([CONVERSION_VERSION, file.source, file.version ?? Date.now()]);
  const source = await cache.getOrCreate(key, 'osgb', async (output) => {
    const program = findProgram(environment.P3D_OSGCONV || 'osgconv', environment);
    if (!program) {
      const message = `${file.location} is in a format that only OpenSceneGraph reads, and its osgconv is not installed`;
      throw new ProblemError(
        'no-osgconv',
        message,
        'Install OpenSceneGraph (on Debian, openscenegraph), or export the model as glTF.',
      );
    }
    try {
      const input = isAddress(file.source) ? join(dirname(output), `model${extensionOf(file.location)}`) : file.source;
      const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
      if (input !== file.source) await download(file.source, input, { maxBytes: CACHE_BYTES, signal });
      // The optimiser would change the scene graph, and with it the size of the model on its slide.
      const env = { ...environment, OSG_OPTIMIZER: 'OFF' };
      const { stdout, stderr } = await promisify(execFile)(
        program,
        ['-O', 'WriteImageHint=IncludeData', input, output],
        { env, signal, cwd: dirname(input), maxBuffer: 2 ** 26 },
      );
      await stat(output).catch(() => Promise.reject(new Error(`${stdout}${stderr}`.trim().split('\n').at(-1))));
    } catch (error) {
      const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string };
      const cause = `${stderr}${stdout}`.trim().split('\n')[0] || causeOf(error);
      throw new ProblemError(
        'model-unconvertible',
        `osgconv cannot read ${file.location}: ${cause}`,
        'Check that it opens in osgviewer.',
      );
    }
  });
  return { ...file, source, version: source };
}
