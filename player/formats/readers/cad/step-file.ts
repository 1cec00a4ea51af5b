/** Indexes the entities of a STEP file. Each is parsed only when it is asked for, since most are left to the kernel. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { idsIn, type Parameters, parseParameters, type Value } from './step-values.ts';

export interface Entity {
  readonly id: number;
  /** A complex entity has the type of its first part here, and the parameters of all its parts in `values`. */
  readonly type: string;
  readonly values: readonly Value[];
  readonly parts: Parameters;
}

const [LINE_FEED, HASH, QUOTE, STAR, SLASH, SEMICOLON] = [..."\n#'*/;"].map((character) => character.charCodeAt(0));
/** This is the largest id that the kernel takes, which is less than the index can hold. */
const MAX_ID = 2 ** 31 - 1;
const HEAD = /#(\d+)\s*=\s*(?:\/\*.{0,999}?\*\/\s*)?(\w*)/sy;

export class StepFile {
  readonly #bytes: Uint8Array;
  /** This has one character for each byte, so the two share their offsets. */
  readonly #text: string;
  /** This maps an id to the index at which `#spans` has the entity's start, its end and its line. */
  readonly #indices = new Map<number, number>();
  readonly #spans = intList();
  /** Complex entities are listed under the empty type. */
  readonly #idsByType = new Map<string, number[]>();

  /** Throws if the file is not whole, and warns if it refers to entities that it lacks. */
  constructor(bytes: Uint8Array, builder: ModelBuilder) {
    this.#bytes = bytes;
    this.#text = new TextDecoder('latin1').decode(bytes);
    if (!this.#text.includes('ISO-10303-21')) {
      throw builder.unreadable(bytes.length > 0 ? 'it is not a STEP file' : 'it is empty');
    }
    this.#scan(builder);
  }

  #scan(builder: ModelBuilder): void {
    const [bytes, text] = [this.#bytes, this.#text];
    /** This holds the id and the line of each reference. */
    const references = intList();
    let [line, statementStart, lastStart] = [1, 0, 0];
    let [inEntity, inString, inComment] = [false, false, false];
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED) line++;
      else if (inString) inString = byte !== QUOTE;
      else if (inComment) inComment = !(byte === SLASH && bytes[at - 1] === STAR);
      else if (byte === QUOTE) inString = true;
      else if (byte === SLASH && bytes[at + 1] === STAR) [inComment, at] = [true, at + 1];
      else if (byte === HASH && inEntity) {
        references.push(Math.min(MAX_ID, Number.parseInt(text.slice(at + 1, at + 12), 10)));
        references.push(line);
      } else if (byte === HASH) inEntity = this.#addEntity(at, line);
      else if (byte === SEMICOLON) {
        if (inEntity) this.#spans.values[this.#spans.length - 2] = at;
        else if (text.slice(statementStart, at).includes('END-ISO-10303-21')) break;
        [inEntity, lastStart, statementStart] = [false, statementStart, at + 1];
      }
    }
    // A file that lacks only its last line is whole if its data section was closed.
    const closed = this.#indices.size > 0 && !inEntity && text.slice(lastStart, statementStart).includes('ENDSEC');
    if (!closed && (inEntity || inString || !text.includes('END-ISO-10303-21', statementStart))) {
      if (!text.includes('END-ISO-10303-21')) throw builder.unreadable(`it is cut short at line ${line}`);
      throw builder.unreadable('it is damaged: a quotation mark, a comment or an entity is never closed');
    }
    for (let at = 0; at < references.length; at += 2) {
      const [id = 0, ownLine = 1] = [references.values[at], references.values[at + 1]];
      if (this.#indices.has(id) || id === 0) continue;
      const message = `The file refers to the entity #${id}, which it does not contain. Parts may be missing.`;
      builder.warnDamaged({ line: ownLine, column: 1 }, message);
      break;
    }
  }

  #addEntity(start: number, line: number): boolean {
    HEAD.lastIndex = start;
    const [, digits, written] = HEAD.exec(this.#text) ?? [];
    if (written === undefined) return false;
    const type = written.toUpperCase();
    const ids = this.#idsByType.get(type) ?? [];
    if (ids.push(Number(digits)) === 1) this.#idsByType.set(type, ids);
    this.#indices.set(Number(digits), this.#spans.length);
    for (const value of [start, start, line]) this.#spans.push(value);
    return true;
  }

  #spanOf(id: number): [start: number, end: number, line: number] | null {
    const index = this.#indices.get(id);
    return index === undefined
      ? null
      : ([...this.#spans.values.subarray(index, index + 3)] as [number, number, number]);
  }

  #entity(id: number): Entity | undefined {
    const span = this.#spanOf(id);
    if (!span) return undefined;
    const parts = parseParameters(this.#bytes.subarray(span[0], span[1]));
    return { id, type: [...parts.keys()][0] ?? '', values: [...parts.values()].flat(), parts };
  }

  /** Returns the entities that a value refers to. */
  list(value: Value | undefined): Entity[] {
    return idsIn(value).flatMap((id) => this.#entity(id) ?? []);
  }

  get(value: Value | undefined): Entity | undefined {
    return this.list(value)[0];
  }

  /** Returns the entities of these types, in the order of the file for each type. Complex entities are not included. */
  all(...types: string[]): Entity[] {
    return types.flatMap((type) => this.#idsByType.get(type) ?? []).flatMap((id) => this.#entity(id) ?? []);
  }

  count(type: string): number {
    return this.#idsByType.get(type)?.length ?? 0;
  }

  positionOf({ id }: Entity): SourcePosition {
    return { line: this.#spanOf(id)?.[2] ?? 1, column: 1 };
  }

  /** Returns a copy of the file in which some entities have other text after their `=`. */
  rewritten(replacements: ReadonlyMap<number, string>): Uint8Array {
    const spans = [...replacements].flatMap(([id, text]) => {
      const span = this.#spanOf(id);
      return span ? { start: span[0], end: span[1], text: new TextEncoder().encode(`#${id}=${text}`) } : [];
    });
    const pieces: Uint8Array[] = [];
    // The kernel takes neither a byte-order mark nor a file without the last line.
    let from = this.#text.indexOf('ISO-10303-21');
    for (const { start, end, text } of spans.sort((a, b) => a.start - b.start)) {
      pieces.push(this.#bytes.subarray(from, start), text);
      from = end;
    }
    const last = this.#text.lastIndexOf('ENDSEC');
    pieces.push(this.#bytes.subarray(from, last), new TextEncoder().encode('ENDSEC;\nEND-ISO-10303-21;\n'));
    const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const piece of pieces) {
      whole.set(piece, filled);
      filled += piece.length;
    }
    return whole;
  }
}
