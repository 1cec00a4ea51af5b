/**
 * This is apart from `file-access.ts`, so that the server can start, and the browser with it, before the language is
 * loaded.
 */

import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';

export function accessRefused(name: string, reason: string): ProblemError {
  return new ProblemError(
    'file-out-of-reach',
    `Will not open "${name}": ${reason}`,
    'A show can use only the media, model, font and path files that it names, each with its usual extension.',
  );
}
