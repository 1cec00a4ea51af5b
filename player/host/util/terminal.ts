/** Asks the person at the terminal a question. */
import { createInterface } from 'node:readline';

/** This is false in a pipe, when the output is redirected, and on a build server, which may give its jobs a terminal. */
export function isAtTerminal(): boolean {
  return [process.stdin, process.stdout, process.stderr].every(({ isTTY }) => isTTY) && !process.env.CI;
}

/** Any answer but yes counts as no, and so does the end of the input. */
export async function askYesOrNo(question: string): Promise<boolean> {
  process.stderr.write(`${question} [y/N] `);
  // The terminal keeps its own line editing, so that Ctrl+C still ends the process.
  const lines = createInterface({ input: process.stdin, terminal: false });
  try {
    for await (const line of lines) return /^y(es)?$/i.test(line.trim());
    return false;
  } finally {
    lines.close();
  }
}
