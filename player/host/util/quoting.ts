/** Quotes text for the languages in which the host writes files. */

/** The result is safe in the text and in the attributes of both HTML and XML. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Returns a command line in which a POSIX shell finds exactly these words. */
export function quotedForSh(words: readonly string[]): string {
  return words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');
}
