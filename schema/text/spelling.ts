/** Returns the form in which tags, attributes and keywords are compared: in lower case, without spaces, `_` or `-`. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s_-]+/g, '')
    .replaceAll('colour', 'color');
}
