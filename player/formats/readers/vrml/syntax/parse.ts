/**
 * Parses VRML 97's text. A value's kind is told from its first token, so nodes and fields that the player does not know
 * are parsed like any others.
 */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import { floatList } from '../../../geometry/growable-array.ts';
import { LIMITS, type ModelBuilder } from '../../../model/model-builder.ts';
import { ParseError, TextScanner } from '../../inventor/syntax/scanners.ts';
import { Scope } from './scope.ts';
import {
  type Body,
  type Declaration,
  type Field,
  type Prototype,
  type Socket,
  socketOf,
  type VrmlNode,
} from './tree.ts';

export interface ParsedFile {
  readonly body: Body;
  /** These are the prototypes at the file's top level, in order. */
  readonly prototypes: ReadonlyMap<string, Prototype>;
  /** These are the `EXTERNPROTO`s that have instances. */
  readonly externals: ReadonlySet<Prototype>;
}

const ACCESSES = new Set(['field', 'exposedField', 'eventIn', 'eventOut']);
const WORD_VALUES = new Map(Object.entries({ TRUE: 1, FALSE: 0 }));
/** A list shorter than this is kept in a plain array, which then takes less memory than a typed one. */
const SHORT_LIST = 32;
const MAX_WRITTEN_NODES = 4 * LIMITS.nodes;
const MAX_WORDS_IN_NAME = 16;

class Parser {
  readonly externals = new Set<Prototype>();
  readonly #scanner: TextScanner;
  readonly #builder: ModelBuilder;
  readonly #numbers = floatList();
  /** These nodes have been started but not finished, from the outermost to the innermost. */
  readonly #open: VrmlNode[] = [];
  #scope: Scope;
  #count = 0;

  constructor(scanner: TextScanner, scope: Scope, builder: ModelBuilder) {
    this.#scanner = scanner;
    this.#scope = scope;
    this.#builder = builder;
  }

  #expect(character: string): void {
    if (!this.#scanner.take(character)) throw this.#scanner.fail(`"${character}"`);
  }

  /** Parses a node, a `USE`, a prototype or a route, whose first word has been read. A node is added to `nodes`. */
  statement(word: string, at: SourcePosition, nodes: VrmlNode[]): void {
    if (word === 'NULL' || this.#declaration(word, at)) return;
    if (word === 'USE') this.#use(at, nodes);
    else if (word !== 'DEF') this.#node(word, '', at, nodes);
    else {
      // Some exporters write a part's name as it is, with spaces or with no letters at all.
      const words = [this.#scanner.string()];
      while (this.#scanner.peek() !== '{' && words.length < MAX_WORDS_IN_NAME) words.push(this.#scanner.string());
      this.#node(words.pop() as string, words.join(' '), at, nodes);
    }
  }

  /** Parses a prototype or a route, and returns false if `word` starts neither. */
  #declaration(word: string, at: SourcePosition): boolean {
    if (word === 'ROUTE') this.#route(at);
    else if (word === 'PROTO' || word === 'EXTERNPROTO') this.#prototype(word === 'EXTERNPROTO', at);
    else return false;
    return true;
  }

  #use(at: SourcePosition, nodes: VrmlNode[]): void {
    const name = this.#scanner.string();
    const node = this.#scope.names.get(name);
    if (node && !this.#open.includes(node)) nodes.push(node);
    // A script may refer to itself and to the nodes around it.
    else if (this.#open.at(-1)?.type !== 'Script') {
      const fault = node ? 'contains this USE of itself' : 'has no DEF before this USE';
      this.#builder.warnDamaged(at, `The node ${name.slice(0, 80)} ${fault}, which is skipped.`);
    }
  }

  /** The node joins the tree before its fields are parsed, so that a file that is cut short keeps what it has. */
  #node(type: string, name: string, { line, column }: SourcePosition, nodes: VrmlNode[]): void {
    const [scanner, builder] = [this.#scanner, this.#builder];
    this.#expect('{');
    if (++this.#count > MAX_WRITTEN_NODES) throw builder.tooLarge(`has more than ${MAX_WRITTEN_NODES} nodes`);
    const prototype = this.#scope.prototypeNamed(type);
    if (prototype && !prototype.definition) this.externals.add(prototype);
    const node: VrmlNode = { type, name, line, column, fields: new Map(), file: builder.file, prototype };
    if (name) this.#scope.names.set(name, node);
    nodes.push(node);
    builder.checkNesting(this.#open.push(node));
    while (!scanner.take('}')) {
      const { at } = scanner;
      const word = scanner.string();
      if (this.#declaration(word, at)) continue;
      if (word === 'DEF' || word === 'USE' || scanner.peek() === '{') {
        this.#strayChild(word, at, node);
        continue;
      }
      const declares = type === 'Script' && ACCESSES.has(word);
      if (declares) scanner.string();
      const fieldName = declares ? scanner.string() : word;
      // Some exporters write `children` once for each child.
      const field: Field = (fieldName === 'children' && node.fields.get(fieldName)) || {};
      node.fields.set(fieldName, field);
      if (!declares || !word.startsWith('event') || scanner.peek() === 'I') this.#value(field);
    }
    this.#open.pop();
  }

  /** VRML 1 has no `children` field, and files that were written by hand sometimes keep that habit. */
  #strayChild(word: string, at: SourcePosition, parent: VrmlNode): void {
    this.#builder.warnDamaged(at, 'A node stands where the name of a field should. It is read as one of `children`.');
    const { nodes = [] } = parent.fields.get('children') ?? {};
    parent.fields.set('children', { nodes });
    this.statement(word, at, nodes);
  }

  #value(field: Field): void {
    const scanner = this.#scanner;
    const list = this.#numbers;
    const many = scanner.take('[');
    list.length = 0;
    try {
      if (many) while (!scanner.take(']')) this.#item(field);
      else this.#item(field);
    } finally {
      const numbers = list.values.subarray(0, list.length);
      if (list.length > 0) field.numbers = list.length < SHORT_LIST ? Array.from(numbers) : numbers.slice();
      list.length = 0;
    }
  }

  /** Parses a string, a node or a run of numbers. */
  #item(field: Field): void {
    const scanner = this.#scanner;
    if (scanner.peek() === '"') {
      field.strings ??= [];
      field.strings.push(scanner.string());
    } else if (scanner.seesNumber()) scanner.numbers(this.#numbers);
    else {
      const { at } = scanner;
      const word = scanner.string();
      const value = scanner.peek() === '{' ? undefined : WORD_VALUES.get(word.toUpperCase());
      if (value !== undefined) this.#numbers.push(value);
      else if (word === 'IS') field.is = scanner.string();
      else {
        field.nodes ??= [];
        this.statement(word, at, field.nodes);
      }
    }
  }

  #socket(): Socket | null {
    const scanner = this.#scanner;
    let path = scanner.string();
    if (scanner.peek() === '.') path += scanner.string();
    if (path.endsWith('.')) path += scanner.string();
    const node = this.#scope.names.get(path.slice(0, path.lastIndexOf('.')));
    if (node) node.routed = true;
    return node ? socketOf(node, path.slice(path.lastIndexOf('.') + 1)) : null;
  }

  #route(at: SourcePosition): void {
    const from = this.#socket();
    if (this.#scanner.peek() !== 'T') throw this.#scanner.fail('TO');
    this.#scanner.string();
    const to = this.#socket();
    if (from && to) this.#scope.body.routes.push({ from, to, at });
    else this.#builder.warnDamaged(at, 'A ROUTE names a node that has no DEF before it, and is skipped.');
  }

  #prototype(external: boolean, at: SourcePosition): void {
    const scanner = this.#scanner;
    const name = scanner.string();
    const outer = this.#scope;
    this.#scope = new Scope(outer);
    this.#builder.checkNesting(this.#scope.depth);
    const declarations = new Map<string, Declaration>();
    this.#expect('[');
    while (!scanner.take(']')) {
      if (!/[ef]/.test(scanner.peek())) throw scanner.fail('field, exposedField, eventIn or eventOut');
      const [access, , field] = [scanner.string(), scanner.string(), scanner.string()];
      const value: Field = {};
      if (!external && !access.startsWith('event')) this.#value(value);
      declarations.set(field, { access, value });
    }
    const address: Field = {};
    const { body } = this.#scope;
    if (external) this.#value(address);
    else {
      this.#expect('{');
      while (!scanner.take('}')) this.next();
    }
    this.#scope = outer;
    // The name is known only from here on, so a prototype cannot contain itself.
    const definition = external ? null : { declarations, body };
    outer.prototypes.set(name, { ...at, name, urls: address.strings ?? [], definition });
  }

  /** Parses the next statement of the file's or the prototype's body. */
  next(): void {
    const { at } = this.#scanner;
    this.statement(this.#scanner.string(), at, this.#scope.body.nodes);
  }
}

/** After a fault in the syntax, this warns and returns what came before it. */
export function parseVrml(text: string, builder: ModelBuilder): ParsedFile {
  const [scanner, scope] = [new TextScanner(text), new Scope(null)];
  const parser = new Parser(scanner, scope, builder);
  try {
    while (scanner.peek()) parser.next();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    builder.warnDamaged(scanner.at, error.message);
  }
  return { body: scope.body, prototypes: scope.prototypes, externals: parser.externals };
}
