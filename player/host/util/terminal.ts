/** Reads the standard input, and asks the person at the terminal a question. */
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';

/**
 * On Windows, Electron replaces `process.stdin` with a stream that has already ended (its `lib/common/init.ts`). That
 * stream has no descriptor, and the real one is then read directly.
 */
export function standardInput(): NodeJS.ReadableStream {
  return process.stdin.fd === 0 ? process.stdin : createReadStream('', { fd: 0 });
}

/** This is false in a pipe, when the output is redirected, and on a build server, which may give its jobs a terminal. */
export function isAtTerminal(): boolean {
  return [0, 1, 2].every(isatty) && !process.env.CI;
}

/** Any answer but yes counts as no, and so does the end of the input. */
export async function askYesOrNo(question: string): Promise<boolean> {
  process.stderr.write(`${question} [y/N] `);
  // The terminal keeps its own line editing, so that Ctrl+C still ends the process.
  const lines = createInterface({ input: standardInput(), terminal: false });
  try {
    for await (const line of lines) return /^y(es)?$/i.test(line.trim());
    return false;
  } finally {
    lines.close();
  }
}
