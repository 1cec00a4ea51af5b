/** Decodes percent escapes. A text in which they are malformed is taken to have none. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
