/** Runs one command of a show. The command may outlive the player, and the player does not wait for it to quit. */
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { causeOf } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';

export interface CommandFailure {
  /** This completes a sentence that begins "The command", for example with `ended with status 3`. */
  readonly how: string;
  /** This is the last part of what the command printed, on either stream. */
  readonly output: string;
}

export const MAX_OUTPUT_CHARACTERS = 2000;
/** The wait for output is limited, because a process that the command leaves running may hold it open for ever. */
const OUTPUT_GRACE_MILLISECONDS = 300;

/**
 * Runs `$1`, and writes its status to descriptor 3. The output passes through `cat`, and through a second one once the
 * player has gone: a program that wrote to the player itself would then die of a broken pipe.
 */
const POSIX_WRAPPER = `{ /bin/sh -c -- "$1" 3>&-; echo $? >&3; } 2>&1 | { command -p cat; command -p cat >/dev/null; } 3>&-`;

/** Removes a trailing `&`. No command blocks the show anyway, and with the `&` the shell would hide a failure. */
export function inForeground(text: string): { readonly text: string; readonly background: boolean } {
  const background = /(?<![&\\^>])&$/.test(text);
  return { text: background ? text.slice(0, -1).trimEnd() : text, background };
}

/**
 * Returns the arguments for `spawn`. The command is detached on every system: on Windows, Node otherwise ends its
 * children when it exits (its documentation of `options.detached`).
 */
export function spawnArguments(text: string, platform: NodeJS.Platform): [string, string[], SpawnOptions] {
  return platform === 'win32'
    ? [text, [], { detached: true, shell: true, stdio: ['ignore', 'pipe', 'pipe'] }]
    : ['/bin/sh', ['-c', POSIX_WRAPPER, 'p3d', text], { detached: true, stdio: ['ignore', 'pipe', 'ignore', 'pipe'] }];
}

/** Resolves with the command's exit status, or with null if it was stopped from outside. */
function statusOf(child: ChildProcess): Promise<number | null> {
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    const statusPipe = child.stdio?.[3] as Readable | undefined;
    if (!statusPipe) return void child.on('exit', resolve);
    statusPipe.once('data', (status) => resolve(Number(String(status))));
    child.on('close', () => resolve(null));
  });
}

/** Starts the command before it returns. Resolves when the command ends, with null if it succeeded. */
export async function runInShell(text: string, folder: string, environment: Variables): Promise<CommandFailure | null> {
  let [output, cut] = ['', false];
  try {
    const [program, words, options] = spawnArguments(text, process.platform);
    const child = spawn(program, words, { ...options, cwd: folder, env: environment });
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (more: string) => {
        cut ||= output.length + more.length > MAX_OUTPUT_CHARACTERS;
        output = (output + more).slice(-MAX_OUTPUT_CHARACTERS);
      });
    }
    const closed = new Promise((resolve) => child.on('close', resolve));
    const status = await statusOf(child);
    if (status === 0) return null;
    await Promise.race([closed, delay(OUTPUT_GRACE_MILLISECONDS)]);
    const how = status === null ? 'was stopped' : `ended with status ${status}`;
    return { how, output: `${cut ? '…' : ''}${output.trim()}` };
  } catch (error) {
    return { how: `could not be started in ${folder}: ${causeOf(error)}`, output: '' };
  }
}
