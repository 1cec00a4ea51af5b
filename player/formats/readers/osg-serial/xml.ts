/** Reads `.osgx`. Its XML holds the same words as `.osgt`, but its tags do not always nest as the braces do there. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type Stream, textStream } from './streams.ts';

export const XML_START = /^\s*(<\?xml[^<>]*>\s*)?<(Scene|Object)>/;

const TAG = /<(\/?)([^\s<>/]*)((?:[^<>"]|"[^"<]*")*)>/g;
const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&', nl: ' ' };
const VALUES = [/\sattribute="([^"]*)"/, /\stext="([^"]*)"/];
const HEADER_WORDS = new Map([
  ['Scene', '#Ascii Scene'],
  ['Object', '#Ascii Object'],
  ['Version', '#Version'],
  ['Generator', '#Generator'],
]);

/** Turns each element into its name and its words, all in one pair of braces. Every tag stays on its line. */
function wordsOf(xml: string): string {
  return xml.replace(TAG, (_, slash: string, name: string, attributes: string) => {
    if (/^[?!]/.test(name)) return '';
    if (slash) return ' } ';
    const values = VALUES.map((pattern) => pattern.exec(attributes)?.[1] ?? '').join(' ');
    const words = values.replace(/&(quot|apos|lt|gt|amp|nl);/g, (_, entity: string) => ENTITIES[entity] ?? '');
    return ` { ${HEADER_WORDS.get(name) ?? name.replace('--', '::')} ${words} ${attributes.endsWith('/') ? '} ' : ''}`;
  });
}

/** Reading passes freely in and out of elements. Where `.osgt` has braces, the element of the last word stands for them. */
export function xmlStream(xml: string, builder: ModelBuilder): Stream {
  const text = textStream(wordsOf(xml), builder);
  const opened: number[] = [];
  let [depth, depthOfWord] = [0, 0];

  /** Passes the braces before the next word, but not the end of the element that was opened last. */
  function peek(): string {
    for (let word = text.peek(); ; word = text.peek()) {
      if (word !== '{' && (word !== '}' || depth <= (opened.at(-1) ?? 0))) return word;
      depth += word === '{' ? 1 : -1;
      text.label();
    }
  }
  function atWord<Value>(read: () => Value): Value {
    if (peek() === '}') text.fail();
    depthOfWord = depth;
    return read();
  }
  function close(): boolean {
    while (peek() !== '}' && !text.failed) text.label();
    opened.pop();
    return true;
  }
  return {
    get at() {
      peek();
      return text.at;
    },
    get failed() {
      return text.failed;
    },
    bytes: null,
    number: (scalar) => atWord(() => text.number(scalar)),
    numbers: (scalar, count) => text.numbers(scalar, count),
    count: () => atWord(text.count),
    flag: () => atWord(text.flag),
    string: () => atWord(text.string),
    constant: () => atWord(text.constant),
    label: () => atWord(text.label),
    open: () => opened.push(depthOfWord),
    close,
    skipUnknown: () => opened.push(depthOfWord) && close(),
    peek,
    fail: text.fail,
  };
}
