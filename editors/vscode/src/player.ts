import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { env, type LogOutputChannel, type TextDocument, Uri, window } from 'vscode';
import { requireProgram, startProgram } from './program.ts';

/** Without a display, the player prints its address on a line of its own. */
const ADDRESS = /^http:\/\/127\.0\.0\.1:\d+\/\S*$/;

/** Plays one show at a time in the real player, which asks for itself before it runs a show's commands. */
export class Player {
  readonly #log: LogOutputChannel;
  #child: ChildProcess | undefined;

  constructor(log: LogOutputChannel) {
    this.#log = log;
  }

  /** Resolves when the player has ended. */
  async play(document: TextDocument): Promise<void> {
    if (document.uri.scheme !== 'file') return void window.showInformationMessage('Save the show before you play it.');
    const program = requireProgram();
    if (!program || (document.isDirty && !(await document.save()))) return;
    this.dispose();
    const child = await startProgram(program, [document.uri.fsPath]);
    this.#child = child;
    let failure = '';
    createInterface(child.stderr).on('line', (line) => {
      this.#log.info(line);
      if (line.includes(': error: ')) failure = line;
    });
    createInterface(child.stdout).on('line', (line) => {
      if (ADDRESS.test(line)) void this.#offerAddress(line);
    });
    const [status] = await once(child, 'close');
    if (status && !child.killed)
      void window.showErrorMessage(failure || 'The player failed. See the output channel P3D.');
  }

  dispose(): void {
    this.#child?.kill();
  }

  async #offerAddress(address: string): Promise<void> {
    const child = this.#child;
    const message = 'The player cannot open a window here. Open the show in a browser on the same machine.';
    const [open, stop] = ['Open in Browser', 'Stop'];
    const choice = await window.showInformationMessage(message, open, stop);
    if (choice === open) await env.openExternal(Uri.parse(address));
    else if (choice === stop) child?.kill();
  }
}
