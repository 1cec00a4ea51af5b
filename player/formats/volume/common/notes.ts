/** Makes the notes and errors that several readers share. None of them quotes a file's name or header. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { unreadableVolume } from '../limits.ts';

/** A description has a note of this code if its size is right but its samples are blank. */
export const NOT_DECODED = 'volume-not-decoded';

export function note(code: string, message: string, advice: string): Problem {
  return { code, severity: 'note', message, advice };
}

export function warning(code: string, message: string, advice: string): Problem {
  return { code, severity: 'warning', message, advice };
}

export function cutShort(): ProblemError {
  return unreadableVolume('its header promises more voxels than the file holds', 'Copy it again from its source.');
}

/** `trait` completes the sentence "The volume …". */
export function unsupportedVolume(trait: string, advice: string): ProblemError {
  return new ProblemError('volume-format', `The volume ${trait}, which is not read.`, advice);
}

export function fewerBitsNote(): Problem {
  return note(
    'volume-bits',
    'The volume has colours of more than 8 bits, which are reduced to 8.',
    'To keep all the bits, save one channel as a grey volume.',
  );
}

/** Keeps the first note of each code, since what is true of one slice is usually true of all. */
export function distinct(notes: readonly Problem[]): Problem[] {
  const first = new Map<string, Problem>();
  for (const problem of notes) if (!first.has(problem.code)) first.set(problem.code, problem);
  return [...first.values()];
}
