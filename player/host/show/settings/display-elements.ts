/**
 * Parses the XML of a display description. Unlike a show, it is read strictly, since a wrong layout of screens is worse
 * than none.
 */
import { SaxesParser } from 'saxes';
import { nearestWord } from '../../../../schema/text/suggest.ts';
import { UnreadableShowError } from '../../util/problems.ts';

/** The attributes and children that each tag may have. The empty name stands for the document itself. */
const GRAMMAR: Readonly<Record<string, { attributes: string; children?: string }>> = {
  '': { attributes: '', children: 'displays' },
  displays: { attributes: 'version', children: 'head slide window' },
  head: { attributes: 'position' },
  slide: { attributes: 'center height width' },
  window: { attributes: 'name size position screen', children: 'viewport' },
  viewport: { attributes: 'name area eye', children: 'screen keystone blend' },
  screen: { attributes: 'lower_left lower_right upper_left' },
  keystone: { attributes: 'lower_left lower_right upper_right upper_left' },
  blend: { attributes: 'left right bottom top gamma' },
};

/**
 * One tag of a display description, from which `readDisplays` takes checked values. Its methods throw an
 * `UnreadableShowError` with the position of the tag at fault.
 */
export class DisplayElement {
  readonly children: DisplayElement[] = [];
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly #at: { file: string; line: number; column: number };

  constructor(name: string, attributes: Record<string, string>, at: { file: string; line: number; column: number }) {
    [this.name, this.attributes, this.#at] = [name, attributes, at];
  }

  fail(message: string, advice: string): never {
    throw new UnreadableShowError([{ code: 'bad-displays', severity: 'error', message, advice, ...this.#at }]);
  }

  all(name: string): DisplayElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Returns the child of that name, if there is one. A second such child is an error. */
  one(name: string): DisplayElement | undefined {
    const [first, second] = this.all(name);
    return second ? second.fail(`<${this.name}> has a second <${name}>`, 'Keep one.') : first;
  }

  /**
   * Reads an attribute that holds as many numbers as `example` does. Without a `fallback`, the attribute is required.
   */
  numbers<Numbers extends readonly number[]>(name: string, example: Numbers, fallback?: Numbers): Numbers {
    const text = this.attributes[name];
    const advice = `Write it like ${name}="${example.join(' ')}".`;
    if (text === undefined) return fallback ?? this.fail(`<${this.name}> lacks ${name}`, advice);
    const numbers = (text.match(/\S+/g) ?? []).map(Number);
    if (numbers.length !== example.length || !numbers.every(Number.isFinite))
      this.fail(`${name} cannot be "${text}"`, advice);
    return numbers as unknown as Numbers;
  }

  /** Reads an attribute that holds one number from `min` to `max`. */
  number(name: string, [min, max]: readonly [number, number], fallback?: number): number {
    const [value = 0] = this.numbers<readonly number[]>(
      name,
      [fallback ?? 1],
      fallback === undefined ? undefined : [fallback],
    );
    return value >= min && value <= max
      ? value
      : this.fail(`${name} cannot be ${value}`, `Give it from ${min} to ${max}.`);
  }
}

function requireKnown(element: DisplayElement, what: string, word: string, words = ''): void {
  const known = words.split(' ');
  if (known.includes(word)) return;
  const near = nearestWord(word, known);
  element.fail(
    `${what} is not known here`,
    near ? `Did you mean ${near}?` : words ? `Use one of: ${known.join(', ')}.` : 'Remove it.',
  );
}

/** Returns the root element. Throws an `UnreadableShowError` if the XML is malformed or has unknown names. */
export function parseElements(text: string, file: string): DisplayElement {
  const parser = new SaxesParser<{ xmlns: false }>({ xmlns: false });
  const here = (): { file: string; line: number; column: number } => ({
    file,
    line: parser.line,
    column: Math.max(1, parser.column),
  });
  let start = here();
  const top = new DisplayElement('', {}, start);
  const open = [top];
  parser.on('error', ({ message }) =>
    new DisplayElement('', {}, here()).fail(`This is no XML: ${message.replace(/^[\d:]+ /, '')}`, 'Mend it there.'),
  );
  parser.on('opentagstart', ({ name }) => {
    // The parser has read one character past the name, and that character may have been a line break.
    start =
      parser.column === 0
        ? { file, line: parser.line - 1, column: 1 }
        : { ...here(), column: Math.max(1, parser.column - name.length - 1) };
  });
  parser.on('opentag', ({ name, attributes }) => {
    const [parent = top, element] = [open.at(-1), new DisplayElement(name, attributes, start)];
    requireKnown(element, `<${name}>`, name, GRAMMAR[parent.name]?.children);
    for (const each of Object.keys(attributes))
      requireKnown(element, `The attribute ${each}`, each, GRAMMAR[name]?.attributes);
    parent.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return top.children[0] ?? top.fail('The file is empty', 'Start it with <displays version="1">.');
}
