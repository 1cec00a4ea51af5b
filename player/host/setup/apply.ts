/** Carries out a plan of `p3d setup`, or undoes it, and prints each thing that it does. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf, printable, printProblem } from '../util/problems.ts';
import { writeStoredFile } from '../util/stored/write-stored-file.ts';
import type { CommandStep, EditStep, Plan, Step } from './plan.ts';

const say = (text: string): void => console.log(printable(text));

async function runCommand({ command: [program = '', ...words], without }: CommandStep): Promise<void> {
  try {
    await promisify(execFile)(program, words, { windowsHide: true });
    say(`Ran ${[program, ...words].join(' ')}`);
  } catch (error) {
    const { code, stderr = '' } = error as { code?: unknown; stderr?: string };
    const cause = code === 'ENOENT' ? 'it is not installed' : stderr.trim().split('\n')[0] || causeOf(error);
    const message = `Cannot run ${program}: ${cause}`;
    if (without) return printProblem({ code: 'setup-failed', severity: 'warning', message, advice: without });
    throw new ProblemError('setup-failed', message, 'Put that right and try again, or undo the rest with --remove.');
  }
}

async function editFile({ path, edit }: EditStep): Promise<void> {
  const before = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw new ProblemError('setup-failed', `Cannot read ${path}: ${causeOf(error)}`, 'Check that it is yours.');
  });
  const after = edit(before);
  if (after === before) return;
  await writeStoredFile(path, after);
  say(`Changed ${path}`);
}

async function runSteps(steps: readonly Step[] = []): Promise<void> {
  for (const step of steps) {
    if ('command' in step) await runCommand(step);
    else if ('edit' in step) await editFile(step);
    else {
      await writeStoredFile(step.path, step.content, step.isProgram ? 0o755 : undefined);
      say(`Wrote ${step.path}`);
    }
  }
}

export async function applyPlan({ steps, folders = [], refresh }: Plan): Promise<void> {
  for (const folder of folders) await mkdir(dirname(folder), { recursive: true });
  await runSteps(steps);
  await runSteps(refresh);
}

/** Returns false, and does nothing, if none of the plan's files is there. */
export async function undoPlan({ steps, undo, folders = [], refresh }: Plan): Promise<boolean> {
  const made = [...steps.flatMap((step) => ('content' in step ? step.path : [])), ...folders].filter(existsSync);
  if (made.length === 0) return false;
  await runSteps(undo);
  for (const path of made) {
    await rm(path, { recursive: folders.includes(path), force: true });
    say(`Removed ${path}`);
  }
  await runSteps(refresh);
  return true;
}
