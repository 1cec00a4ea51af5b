import fc from 'fast-check';
import { expect } from 'vitest';
import { typeset } from '../../../../player/host/show/typeset/typeset.ts';
import type { Drawing, LabelShape, PathShape, Typeset } from '../../../../player/protocol/media/typeset.ts';

export const math = (source: string, display = true) => typeset({ kind: 'math', source, display });
export const graph = (source: string, themed = true) => typeset({ kind: 'graph', source, themed });
export const code = (source: string, language: string) => typeset({ kind: 'code', source, language });

/** Returns the drawing of a piece that must have no problems. */
export async function drawn(answer: Promise<Typeset>): Promise<Drawing> {
  const { drawing, problems } = await answer;
  expect(problems).toEqual([]);
  return drawing as Drawing;
}

export const pathsOf = ({ shapes }: Drawing): PathShape[] => shapes.filter((shape) => shape.kind === 'path');
export const labelsOf = ({ shapes }: Drawing): LabelShape[] => shapes.filter((shape) => shape.kind === 'label');

/** Makes copies of the samples in which a few stretches are replaced by one of `insertions`, or by any text. */
export function damaged(samples: string[], insertions: string[]): fc.Arbitrary<string> {
  const text = fc.oneof(
    fc.constantFrom('', '\0', '\x1b', '\n', ...insertions),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const cuts = fc.array(fc.tuple(fc.nat(500), fc.nat(3), text), { minLength: 1, maxLength: 3 });
  return fc.tuple(fc.constantFrom(...samples), cuts).map(([sample, edits]) =>
    edits.reduce((source, [place, length, inserted]) => {
      const at = place % (source.length + 1);
      return source.slice(0, at) + inserted + source.slice(at + length);
    }, sample),
  );
}

/** Checks what must hold for the answer to any formula or graph. */
export function expectSound(answer: Typeset, source: string, kind: 'math' | 'graph'): void {
  expect(answer.drawing !== undefined || answer.problems.length > 0).toBe(true);
  expect(JSON.parse(JSON.stringify(answer))).toEqual(answer);
  for (const { code, severity, message, advice, offset } of answer.problems) {
    expect([`bad-${kind}`, `${kind}-too-complex`]).toContain(code);
    expect(severity).toBe('warning');
    expect(message + advice).not.toMatch(/\p{Cc}/u);
    expect(offset >= 0 && offset <= source.length).toBe(true);
  }
  for (const shape of answer.drawing?.shapes ?? []) {
    expect(shape.fill ?? 'text').toMatch(/^(text|muted|accent|surface|#([\da-f]{2}){3,4})$/);
    if (shape.kind === 'path') expect(shape.data).toMatch(/^M[-\d. ,MLHVCSQTAZ]+$/i);
  }
}
