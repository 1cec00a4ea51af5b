/** Makes damaged copies of a file, and tells a reader's deliberate refusal from an accident. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { nodesUnder } from '../../player/formats/model/names.ts';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';

/** Returns evenly spaced prefixes. Each loses over 16 bytes, since the last few may be only a checksum or padding. */
export function cutsOf(bytes, count = 40) {
  return Array.from({ length: count }, (_, cut) => bytes.subarray(0, (cut * (bytes.length - 16)) / count));
}

/** These values are the most likely to upset a parser: extreme integers, a long number and braces. */
const EXTREMES = [
  [255, 255, 255, 127],
  [127, 255, 255, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
  [...Buffer.from('99999999')],
  [125],
  [123],
];

/** Returns copies of the file with up to three places overwritten. The copies are the same in every run. */
export function corruptionsOf(bytes, count) {
  const values = fc.oneof(fc.constantFrom(...EXTREMES), fc.array(fc.nat(255), { minLength: 1, maxLength: 2 }));
  const changes = fc.array(fc.tuple(fc.nat(bytes.length - 8), values), { minLength: 1, maxLength: 3 });
  return fc.sample(changes, { seed: 7, numRuns: count, unbiased: true }).map((list) => {
    const copy = Buffer.from(bytes);
    for (const [at, written] of list) copy.set(written, at);
    return copy;
  });
}

/** A message with these words shows that an accident was wrapped: the JavaScript engine or `reasonOf` wrote them. */
const ENGINE_ERROR =
  /Cannot (read|set|use|destructure|convert) (propert|'in'|undefined)|is not (a function|iterable|defined)|outside the bounds|Invalid (typed )?array|call stack|did not expect/;

/** Returns the problem of a deliberate refusal, and fails the test for any other error. */
export function refusalOf(error, name) {
  if (!(error instanceof ProblemError)) throw error;
  const { problem } = error;
  expect(problem.message).toContain(name);
  expect(problem.advice).not.toBe('');
  expect(problem.message).not.toMatch(ENGINE_ERROR);
  return problem;
}

/** Returns either what `read` returns or the code of a deliberate refusal. */
export function resultOf(read, bytes, name) {
  try {
    return read(new Uint8Array(bytes), name);
  } catch (error) {
    return { code: refusalOf(error, name).code };
  }
}

/** Checks that a model, however damaged its file, is safe to draw. */
export function expectValid({ root, sphere, notes }) {
  expect([...sphere.center, 1 / sphere.radius].every(Number.isFinite)).toBe(true);
  const meshes = nodesUnder(root).flatMap(({ mesh }) => mesh ?? []);
  expect(meshes.reduce((sum, { positions }) => sum + positions.values.length, 0)).toBeLessThan(2 ** 24);
  for (const { positions, triangles, lines, points } of meshes)
    expect(Math.max(-1, ...triangles, ...lines, ...points)).toBeLessThan(positions.values.length / 3);
  // An error in an included file becomes a warning, so an accident could hide here too.
  for (const { problem } of notes) expect(problem.message).not.toMatch(ENGINE_ERROR);
}
