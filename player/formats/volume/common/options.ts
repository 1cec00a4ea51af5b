/** Returns the text after `name=` in a reader's options. */
export function optionIn(options: string, name: 'series' | 'volume'): string | undefined {
  return new RegExp(String.raw`(?:^|[\s,;])${name}\s*=\s*([^\s,;]*)`, 'i').exec(options)?.[1];
}
