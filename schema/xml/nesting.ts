/**
 * Repairs the nesting of tags, so that every start tag has exactly one end. Tags that nest properly are never touched.
 */
import { MAX_NESTING } from '../diagnostics/limits.ts';
import { excerpt } from '../diagnostics/report.ts';
import type { Source } from './source.ts';
import type { StartTag } from './start-tag.ts';
import { type EndTag, type TextRun, type Token, tooDeep } from './tokens.ts';
import type { Grammar } from './tree.ts';

export interface NestedEvents {
  readonly open: (tag: StartTag) => void;
  readonly text: (run: TextRun) => void;
  readonly close: (tag: StartTag, end: number, endTagMissing: boolean) => void;
}

interface Pairs {
  readonly startOf: Map<EndTag, StartTag>;
  readonly endOf: Map<StartTag, EndTag>;
  /** Maps an end tag to the next tag of the same name, if that is also an end tag and has no start tag. */
  readonly spareAfter: Map<EndTag, EndTag>;
}

export function nest(source: Source, tokens: readonly Token[], grammar: Grammar, events: NestedEvents): void {
  const { at, report } = source;
  const { startOf, endOf, spareAfter } = pairByName(tokens);
  const open: StartTag[] = [];

  const supplyEnd = (tag: StartTag, offset: number): void => {
    const name = excerpt(tag.name);
    report('missing-end-tag', at(tag.start), `<${name}> has no end tag`, `Add </${name}> on line ${at(offset).line}.`);
    events.close(tag, offset, true);
  };
  const closeDownTo = (depth: number, offset: number): void => {
    for (const tag of open.splice(depth).reverse()) supplyEnd(tag, offset);
  };

  const start = (tag: StartTag): void => {
    // A tag with no end tag is closed where another begins that belongs further out.
    const parent = open.findLastIndex((outer) => endOf.has(outer) || grammar.canContain(outer.plain, tag.plain));
    if (parent < open.length - 1 && grammar.canContain(open[parent]?.plain ?? '', tag.plain)) {
      closeDownTo(parent + 1, tag.start);
    }
    if (open.length >= MAX_NESTING) throw tooDeep(source, tag);
    const outer = open.at(-1);
    const outerEnd = (outer && endOf.get(outer)?.start) ?? Number.POSITIVE_INFINITY;
    // An end tag that comes after the parent's end was meant for some other tag.
    if ((endOf.get(tag)?.start ?? 0) > outerEnd) endOf.delete(tag);
    events.open(tag);
    if (tag.selfClosing) events.close(tag, tag.end, false);
    else if (!endOf.has(tag) && grammar.holdsText(outer?.plain ?? '')) supplyEnd(tag, tag.end);
    else open.push(tag);
  };

  /** Whether `inner` must have ended, because the first tag after `index` cannot stand inside it. */
  const isOver = (inner: StartTag, index: number): boolean => {
    let next = tokens[++index];
    while (next?.kind === 'text' || next?.kind === 'cdata') next = tokens[++index];
    if (next?.kind !== 'start') return false;
    return !grammar.canContain(inner.plain, next.plain) && grammar.canContain(open.at(-2)?.plain ?? '', next.plain);
  };

  const end = (tag: EndTag, index: number): void => {
    const inner = open.at(-1);
    const partner = startOf.get(tag);
    const depth = partner ? open.lastIndexOf(partner) : -1;
    const spare = spareAfter.get(tag);
    const mayBeMistyped = inner && inner !== partner && (!endOf.has(inner) || isOver(inner, index));
    if (mayBeMistyped && (depth < 0 || spare)) {
      if (partner && spare) {
        startOf.set(spare, partner);
        endOf.set(partner, spare);
      }
      const message = `</${excerpt(tag.name)}> ends <${excerpt(inner.name)}> of line ${at(inner.start).line}`;
      report('wrong-end-tag', at(tag.start), message, `Write </${excerpt(inner.name)}>.`);
      open.pop();
      events.close(inner, tag.end, false);
    } else if (partner && depth >= 0) {
      closeDownTo(depth + 1, tag.start);
      open.pop();
      events.close(partner, tag.end, false);
    } else {
      report(
        'stray-end-tag',
        at(tag.start),
        `</${excerpt(tag.name)}> ends nothing`,
        'Remove it, or add its start tag.',
      );
    }
  };

  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'start') start(token);
    else if (token.kind === 'end') end(token, index);
    else events.text(token);
  }
  closeDownTo(0, source.text.length);
}

/** Pairs each end tag with the latest unpaired start tag of the same name, whatever lies between them. */
function pairByName(tokens: readonly Token[]): Pairs {
  const pairs: Pairs = { startOf: new Map(), endOf: new Map(), spareAfter: new Map() };
  const free = new Map<string, StartTag[]>();
  const latest = new Map<string, StartTag | EndTag>();
  for (const token of tokens) {
    if (token.kind === 'start' && !token.selfClosing) {
      const starts = free.get(token.plain);
      if (starts) starts.push(token);
      else free.set(token.plain, [token]);
      latest.set(token.plain, token);
    } else if (token.kind === 'end') {
      const start = free.get(token.plain)?.pop();
      const before = latest.get(token.plain);
      if (start) {
        pairs.startOf.set(token, start);
        pairs.endOf.set(start, token);
      } else if (before?.kind === 'end') pairs.spareAfter.set(before, token);
      latest.set(token.plain, token);
    }
  }
  return pairs;
}
