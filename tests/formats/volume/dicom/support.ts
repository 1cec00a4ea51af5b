/** Reads DICOM from memory. */
import { expect } from 'vitest';
import { readDicom } from '../../../../player/formats/volume/dicom/read-dicom.ts';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { dicomSlice } from '../../../support/dicom.ts';
import { memorySource } from '../../../support/volumes.ts';

/** Returns the volume, with the values that its samples stand for and the codes of its notes. */
export async function read(files, options = {}) {
  const volume = await readDicom(memorySource({ ...[files].flat() }, options));
  const { samples, slope, intercept } = volume.voxels;
  const values = Array.from(samples, (sample) => sample * slope + intercept);
  return { ...volume, values, codes: volume.notes.map(({ code }) => code) };
}

export async function refusal(files, options = {}) {
  const error = await read(files, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProblemError);
  return error.problem;
}

/** Returns a file of one slice that has a single row. */
export const row = (length, attributes, encoding = {}) =>
  dicomSlice({ size: [length, 1, 1], attributes: () => attributes, ...encoding }, 0);
