import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { withoutPasswords } from '../../../../schema/diagnostics/passwords.ts';
import { causeOf, printable, printProblem } from '../../util/problems.ts';

const MAX_FILE_BYTES = 2 ** 20;
const MAX_LINE_LENGTH = 2000;

/**
 * Writes dated lines to `file`; a full one takes the place of `file.1`. Each line is written at once, since the
 * machine is switched off at the wall. A log that cannot be written is said so once, and stops nothing.
 */
export function createLog(file: string, maxBytes = MAX_FILE_BYTES): (text: string) => void {
  let warned = false;
  return (text) => {
    const line = `${new Date().toISOString()} ${printable(withoutPasswords(text).replace(/\s*\n\s*/g, ' ')).slice(0, MAX_LINE_LENGTH)}\n`;
    try {
      mkdirSync(dirname(file), { recursive: true });
      const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      if (bytes > 0 && bytes + Buffer.byteLength(line) > maxBytes) renameSync(file, `${file}.1`);
      appendFileSync(file, line);
    } catch (error) {
      if (warned) return;
      warned = true;
      const message = `Cannot write the log ${file}: ${causeOf(error)}`;
      printProblem({ code: 'log-unwritable', severity: 'warning', message, advice: 'The show plays on without it.' });
    }
  };
}
