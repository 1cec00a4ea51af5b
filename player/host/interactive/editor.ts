/** Opens the show in the user's text editor, at a given line. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { win32 } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { findProgram } from '../util/find-program.ts';
import { isAddress } from '../util/location.ts';
import { causeOf } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';
import { splitFlags } from '../windows/flags.ts';

/** Each row gives the arguments that make those editors open a file at a line. */
const LINE_ARGUMENTS: readonly (readonly [editors: RegExp, words: string])[] = [
  [/^(code|code-insiders|codium|cursor)$/, '--goto {file}:{line}'],
  [/^(subl|sublime_text|zed|zeditor|hx|helix)$/, '{file}:{line}'],
  [/^(kate|kwrite|mate|idea|webstorm|pycharm)$/, '--line {line} {file}'],
  [/^notepad\+\+$/, '-n{line} {file}'],
  [
    /^(g?vim?|nvim|mvim|nano|pico|micro|kak|joe|emacs|emacsclient|gedit|xed|pluma|geany|bbedit|nedit)$/,
    '+{line} {file}',
  ],
];
const TERMINAL_EDITORS = /^(vim?|nvim|nano|pico|micro|kak|joe|hx|helix)$/;
const ADVICE = 'Set P3D_EDITOR, to code or gvim for instance, and start the player again.';

function nameOf(program: string): string {
  return win32.parse(program).name.toLowerCase();
}

/** Returns the program and its arguments. `editor` may contain `{file}` and `{line}` to place them itself. */
export function editorCommand(editor: string, file: string, line: number): string[] {
  const words = findProgram(editor, {}) ? [editor] : splitFlags(editor);
  const template = LINE_ARGUMENTS.find(([editors]) => editors.test(nameOf(words[0] ?? '')))?.[1] ?? '{file}';
  return [...words, ...(editor.includes('{file}') ? [] : template.split(' '))].map((word) =>
    word.replace(/\{(file|line)\}/g, (_, name) => (name === 'file' ? file : String(line))),
  );
}

/** Pass the process's own environment, never a show's. Rejects with a `ProblemError`. */
export async function openEditor(location: string, line: number, environment: Variables): Promise<void> {
  if (isAddress(location)) {
    throw new ProblemError('cannot-edit', 'This show is on a server', 'Save a copy, and open that.');
  }
  const editor = environment.P3D_EDITOR?.trim() || environment.EDITOR?.trim();
  if (!editor) throw new ProblemError('no-editor', 'No editor is named in P3D_EDITOR or EDITOR', ADVICE);
  const [program = '', ...words] = editorCommand(editor, location, line);
  const needsTerminal = TERMINAL_EDITORS.test(nameOf(program));
  if (needsTerminal && !process.stdin.isTTY) {
    throw new ProblemError('no-editor', `${program} needs a terminal, and the player has none`, ADVICE);
  }
  // On Windows `code` is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && !findProgram(program, environment);
  if (shell && location.includes('%')) {
    throw new ProblemError(
      'cannot-edit',
      `A shell would misread the % in ${location}`,
      "Name the editor's .exe in P3D_EDITOR.",
    );
  }
  const quoted = (word: string): string => (shell ? `"${word}"` : word);
  const child = spawn(quoted(program), words.map(quoted), {
    env: environment,
    shell,
    stdio: needsTerminal ? 'inherit' : 'ignore',
    detached: !needsTerminal && !shell,
  });
  child.unref();
  await once(child, 'spawn').catch((error: unknown) => {
    throw new ProblemError('no-editor', `Cannot start ${program}: ${causeOf(error)}`, ADVICE);
  });
}
