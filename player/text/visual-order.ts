/** Orders the parts of a line that mixes left-to-right and right-to-left scripts. */

export const RIGHT_TO_LEFT_LETTER = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/**
 * Returns each character's embedding level, which is odd where the line runs from the right. Spaces and signs go with
 * their neighbours if those agree. This is a small part of Unicode's algorithm, for text that has no theme; rich text
 * loads a library that has all of it.
 */
export function roughLevels(characters: readonly string[], rightToLeft: boolean): number[] {
  const own = characters.map((character) => {
    if (/\p{N}/u.test(character)) return 2;
    if (RIGHT_TO_LEFT_LETTER.test(character)) return 1;
    return /\p{L}/u.test(character) ? 2 * Number(rightToLeft) : null;
  });
  return own.map((level, index) => {
    const [before, after] = [
      own.slice(0, index).findLast((each) => each !== null),
      own.slice(index).find((each) => each !== null),
    ];
    return level ?? (before && after ? Math.min(before, after) : Number(rightToLeft));
  });
}

/** Takes the runs of one line in reading order, and returns them from left to right. */
export function inVisualOrder<Run extends { readonly level: number }>(runs: readonly Run[]): Run[] {
  const ordered = [...runs];
  for (let level = runs.reduce((most, run) => Math.max(most, run.level), 0); level > 0; level--) {
    for (let start = 0; start < ordered.length; start++) {
      let end = start;
      while ((ordered[end]?.level ?? 0) >= level) end++;
      ordered.splice(start, end - start, ...ordered.slice(start, end).reverse());
      start = end;
    }
  }
  return ordered;
}
