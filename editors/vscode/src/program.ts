/** Starts `p3d` for the language server and for playing, and tells the user when that cannot be done. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { commands, window, workspace } from 'vscode';
import { findP3d, launchOf, type Machine } from './find-p3d.ts';

export const PATH_SETTING = 'p3d.path';

const MACHINE: Machine = {
  isWindows: process.platform === 'win32',
  home: homedir(),
  environment: process.env,
  isFile(path) {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  },
};

const workspaceFolders = (): string[] =>
  (workspace.workspaceFolders ?? []).flatMap(({ uri }) => (uri.scheme === 'file' ? uri.fsPath : []));

async function offer(message: string, button: string, ...command: [string, ...unknown[]]): Promise<void> {
  if (await window.showWarningMessage(message, button)) await commands.executeCommand(...command);
}

export function reportProgramProblem(message: string): void {
  void offer(message, 'Open Setting', 'workbench.action.openSettings', PATH_SETTING);
}

/** Returns the path of `p3d`. If it is missing or may not be run, this tells the user what to do and returns null. */
export function requireProgram(): string | null {
  if (!workspace.isTrusted) {
    const message = 'Checking, previewing and playing a show run the p3d program, which needs a trusted workspace.';
    void offer(message, 'Manage Workspace Trust', 'workbench.trust.manage');
    return null;
  }
  const setting = workspace.getConfiguration().get(PATH_SETTING, '').trim();
  const program = findP3d(setting, workspaceFolders(), MACHINE);
  if (program) return program;
  reportProgramProblem(
    setting
      ? `There is no p3d program at "${setting}". Correct the setting ${PATH_SETTING}, or empty it.`
      : `Cannot find the p3d program. Run "npm install --global ." in a clone of p3d-player and then the command "P3D: Restart Language Server", or name the program in the setting ${PATH_SETTING}.`,
  );
  return null;
}

/** Rejects if the system cannot start the program. */
export async function startProgram(program: string, words: readonly string[]): Promise<ChildProcessWithoutNullStreams> {
  const { command, args, options } = launchOf(program, words, MACHINE);
  const cwd = workspaceFolders()[0] ?? MACHINE.home;
  // This hides a console on Windows, but it could hide the desktop app's window too.
  const windowsHide = !/\.exe$/i.test(program);
  const child = spawn(command, args, { ...options, cwd, windowsHide });
  await once(child, 'spawn');
  return child;
}
