/**
 * Parses an Inventor file into a tree of nodes. A node is added to its parent before its body is parsed, so that all
 * that comes before any damage is kept.
 */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import { LIMITS, type ModelBuilder } from '../../../model/model-builder.ts';
import { CLASSES } from './classes.ts';
import { BinaryScanner, ParseError, TextScanner } from './scanners.ts';
import { type IvNode, newNode } from './tree.ts';
import { binaryValue, textValue } from './values.ts';

const HEADER = /^\W{0,3}#(Inventor|VRML) V(\d+\.\d+) +(ascii|binary|utf8)/i;
const FIELD_IGNORED = 1;
const FIELD_CONNECTED = 2;
const NODE_IS_GROUP = 2;
const FIELDS_DESCRIBED = 0x4000;

/** Creates nodes for the text and binary parsers, and resolves the `DEF` and `USE` names of one file. */
class NameTable {
  readonly #builder: ModelBuilder;
  readonly #named = new Map<string, IvNode>();
  readonly #open = new Set<IvNode>();
  #count = 0;

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  /**
   * Creates a node, adds it to `into` and lets `fill` parse its body. The node's name loses any suffix such as `+1`,
   * which Inventor's writer adds to make names unique.
   */
  define(type: string, name: string, at: SourcePosition, into: IvNode[], fill: (node: IvNode) => void): IvNode {
    if (++this.#count > 2 * LIMITS.nodes) throw this.#builder.tooLarge(`has more than ${2 * LIMITS.nodes} nodes`);
    const node = newNode(CLASSES.has(type) ? type : type.replace(/^So(?=[A-Z])/, ''), name.replace(/\+\d*$/, ''), at);
    if (name) this.#named.set(name, node);
    into.push(node);
    this.#builder.checkNesting(this.#open.add(node).size);
    fill(node);
    this.#open.delete(node);
    return node;
  }

  use(name: string, at: SourcePosition, into: IvNode[]): IvNode | null {
    const node = this.#named.get(name);
    if (node && !this.#open.has(node)) return into[into.push(node) - 1] as IvNode;
    const fault = node ? 'is inside the node that it names' : 'has no DEF before it';
    this.#builder.warnDamaged(at, `USE ${name.slice(0, 60)} ${fault}, and is skipped.`);
    return null;
  }

  /**
   * Handles a connection to `field` of `node` from `from`, a field or engine output of `master`. A field's value is
   * copied once.
   */
  connect(node: IvNode, field: string, master: IvNode | null, from: string): void {
    const value = master?.fields.get(from);
    if (value && !value.nodes) node.fields.set(field, value);
    else
      this.#builder.warnUnsupported(node, 'Engines are not run: the fields that they drive keep their stored values.');
  }
}

function parseText(scanner: TextScanner, builder: ModelBuilder, roots: IvNode[]): void {
  const names = new NameTable(builder);

  function readNode(into: IvNode[] = [], at = scanner.at, first = scanner.word()): IvNode | null {
    if (first === 'NULL') return null;
    if (first === 'USE') return names.use(scanner.word(), at, into);
    const name = first === 'DEF' ? scanner.string() : '';
    const type = first === 'DEF' ? scanner.word() : first;
    if (scanner.peek() !== '{') throw scanner.fail(`{ after ${type.slice(0, 40)}`);
    return names.define(type, name, at, into, readBody);
  }

  function readField(node: IvNode, field: string, type: string): void {
    if (scanner.peek() !== '~' && scanner.peek() !== '=') node.fields.set(field, textValue(type, scanner, readNode));
    if (scanner.take('~')) node.ignored.add(field);
    if (!scanner.take('=')) return;
    const master = readNode();
    if (!scanner.take('.')) throw scanner.fail('a full stop and the name of a field');
    names.connect(node, field, master, scanner.word());
  }

  /** Skips the value of a field whose type is not known. */
  function skipValue(): void {
    if (!/[-+.\d]/.test(scanner.peek())) scanner.skip();
    else while (/[-+.\d]/.test(scanner.peek())) scanner.skip();
    if (scanner.peek() === '{') scanner.skip();
  }

  function readBody(node: IvNode): void {
    const known = CLASSES.get(node.type)?.fields;
    const described = new Map<string, string>();
    scanner.take('{');
    while (!scanner.take('}')) {
      if (!known && !/[A-Za-z_]/.test(scanner.peek())) {
        scanner.skip();
        continue;
      }
      const { at } = scanner;
      const word = scanner.word();
      const type = described.get(word) ?? known?.get(word);
      if (type) readField(node, word, type);
      else if (word === 'DEF' || word === 'USE' || scanner.peek() === '{') readNode(node.children, at, word);
      else if (/^(fields|inputs|outputs)$/.test(word) && scanner.take('[')) {
        while (!scanner.take(']')) {
          const fieldType = scanner.word();
          described.set(scanner.word(), fieldType);
        }
      } else if (known) {
        builder.warnUnsupported(at, `The field ${word.slice(0, 40)} of ${node.type} is not known, and is skipped.`);
        skipValue();
      }
    }
  }

  // Old DOS programs end a file with Ctrl+Z, which counts as a space.
  while (scanner.peek()) readNode(roots);
}

function parseBinary(scanner: BinaryScanner, version: number, builder: ModelBuilder, roots: IvNode[]): void {
  const names = new NameTable(builder);
  const lost = (what: string): ParseError =>
    new ParseError(`${what} is not known, and a binary file cannot be read past it. The rest is left out.`);
  const quoted = (name: string): string => JSON.stringify(name.slice(0, 40));

  function readNode(into: IvNode[] = []): IvNode | null {
    const { at } = scanner;
    const first = scanner.string();
    if (first === 'NULL') return null;
    if (first === 'USE') return names.use(scanner.string(), at, into);
    const name = first === 'DEF' ? scanner.string() : '';
    const type = first === 'DEF' ? scanner.string() : first;
    if (!/^\w{1,80}$/.test(type)) throw lost(`The class ${quoted(type)}`);
    return names.define(type, name, at, into, readBody);
  }

  function readFields(node: IvNode): void {
    const head = scanner.integer();
    const count = head & 0xff;
    const described = new Map<string, string>();
    for (let index = 0; head & FIELDS_DESCRIBED && index < count; index++) {
      const type = scanner.string();
      described.set(scanner.string(), type);
    }
    for (let index = 0; index < count; index++) {
      const field = scanner.string();
      const type = described.get(field) ?? CLASSES.get(node.type)?.fields.get(field);
      if (!type) throw lost(`The field ${quoted(field)} of ${node.type}`);
      node.fields.set(field, binaryValue(type, scanner, version, readNode));
      const flags = scanner.integer();
      if (flags & FIELD_IGNORED) node.ignored.add(field);
      if (flags & FIELD_CONNECTED) names.connect(node, field, readNode(), scanner.string());
    }
  }

  function readBody(node: IvNode): void {
    const flags = version > 2 ? scanner.integer() : 0;
    const group = CLASSES.get(node.type)?.group ?? Boolean(flags & NODE_IS_GROUP);
    // Before version 2.1, a class that has no fields writes no field count.
    const bare = version < 2.1 && (node.type === 'Group' || (version < 2 && node.type === 'Separator'));
    if (!bare) readFields(node);
    for (let left = group ? scanner.integer() : 0; left > 0; left--) readNode(node.children);
  }

  while (scanner.left >= 4) readNode(roots);
}

function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export interface ParsedFile {
  readonly roots: IvNode[];
  readonly vrml: boolean;
}

/** Returns null if the bytes are neither Inventor nor VRML 1. */
export function parseInventor(bytes: Uint8Array, builder: ModelBuilder): ParsedFile | null {
  const [, language = '', version, encoding] = HEADER.exec(new TextDecoder().decode(bytes.subarray(0, 80))) ?? [];
  const vrml = language.toUpperCase() === 'VRML';
  if (!language || (vrml && Number(version) >= 2)) return null;
  const roots: IvNode[] = [];
  const scanner =
    encoding === 'binary' ? new BinaryScanner(bytes, bytes.indexOf(10) + 1) : new TextScanner(decodeText(bytes));
  try {
    if (scanner instanceof TextScanner) parseText(scanner, builder, roots);
    else parseBinary(scanner, Number(version), builder, roots);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    builder.warnDamaged(scanner.at, error.message);
  }
  return { roots, vrml };
}
