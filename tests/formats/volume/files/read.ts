/** Has what the tests of volume files share. */
import { expect } from 'vitest';
import { readVolume } from '../../../../player/formats/read-volume.ts';
import type { VolumeDescription } from '../../../../player/formats/volume/description.ts';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { type MemoryOptions, memorySource } from '../../../support/volumes.ts';

export type Contents = Record<string, Uint8Array | string>;

/** Reads the files as a folder. */
export function readAll(contents: Contents, options: MemoryOptions = {}): Promise<VolumeDescription> {
  return readVolume(memorySource(contents, options));
}

/** Reads the first file, which may name the others. */
export function read(contents: Contents, options: MemoryOptions = {}): Promise<VolumeDescription> {
  return readAll(contents, { named: Object.keys(contents).slice(0, 1), ...options });
}

export function valuesOf({ voxels: { samples, slope, intercept } }: VolumeDescription): number[] {
  return Array.from(samples, (sample) => sample * slope + intercept);
}

export const samplesOf = ({ voxels }: VolumeDescription): number[] => [...voxels.samples];
export const codesOf = ({ notes }: VolumeDescription): string[] => notes.map(({ code }) => code);
export const counting = (length: number): number[] => Array.from({ length }, (_, index) => index);

export async function problemOf(reading: Promise<unknown>): Promise<Problem> {
  const error = await reading.then(
    () => null,
    (reason: unknown) => reason,
  );
  expect(error).toBeInstanceOf(ProblemError);
  return (error as ProblemError).problem;
}
