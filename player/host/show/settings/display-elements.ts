/** The tags of a display description, read strictly: a wrong room is worse than none. */
import { SaxesParser } from 'saxes';
import { nearestWord } from '../../../../schema/text/suggest.ts';
import { UnreadableShowError } from '../../util/problems.ts';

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

  one(name: string): DisplayElement | undefined {
    const [first, second] = this.all(name);
    return second ? second.fail(`<${this.name}> has a second <${name}>`, 'Keep one.') : first;
  }

  /** As many as `example` has. Without `usual`, the attribute is needed. */
  numbers<Numbers extends readonly number[]>(name: string, example: Numbers, fallback?: Numbers): Numbers {
    const text = this.attributes[name];
    const advice = `Write it like ${name}="${example.join(' ')}".`;
    if (text === undefined) return fallback ?? this.fail(`<${this.name}> lacks ${name}`, advice);
    const numbers = (text.match(/\S+/g) ?? []).map(Number);
    if (numbers.length !== example.length || !numbers.every(Number.isFinite))
      this.fail(`${name} cannot be "${text}"`, advice);
    return numbers as unknown as Numbers;
  }

  /** Within a range. */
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

/** The root. Throws an `UnreadableShowError`. */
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
    // The parser is one character past the name, which may be a line's end.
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
