import { expect, it } from 'vitest';
import { corruptionsOf, cutsOf, expectValid, refusalOf } from '../damage.ts';
import { readSample } from '../samples.ts';

/** Adds the tests that a sample, cut short or corrupted, gives a valid model or a refusal in plain words. */
export function itSurvivesDamage(name, content, { corruptions = 100, cutsShow = true } = {}) {
  const bytes = Buffer.from(content);
  async function modelOf(damaged) {
    const model = await readSample(name, { [name]: damaged }).catch((error) => void refusalOf(error, name));
    if (model) expectValid(model);
    return model;
  }

  it(`${name} is refused, or read with a warning, wherever it is cut`, async () => {
    expect((await modelOf(bytes)).notes).toEqual([]);
    for (const cut of cutsOf(bytes)) {
      const model = await modelOf(cut);
      if (model && cutsShow) expect(model.notes, `cut to ${cut.length} bytes`).not.toEqual([]);
    }
  });

  it(`${name} gives a valid model or a deliberate refusal, however it is corrupted`, async () => {
    for (const corrupted of corruptionsOf(bytes, corruptions)) await modelOf(corrupted);
  });
}

/** Returns the message with which a file is refused. */
export const refusalFor = (name, content) =>
  readSample(name, { [name]: content }).then(
    () => 'The file was read.',
    (error) => refusalOf(error, name).message,
  );
