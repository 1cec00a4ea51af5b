/** Formats findings for the terminal. Each quotes its line of the file, and repeats are grouped. */

import type { Diagnostic } from '../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import { readWhole } from '../show/files/read.ts';
import { isAddress } from '../util/location.ts';
import { formatProblem } from '../util/problems.ts';
import { withScanNamesStarred } from '../util/scan-names.ts';
import { excerptOf } from './excerpt.ts';
import type { Finding } from './finding.ts';
import type { CheckResult } from './run-checks.ts';
import { SourceIndex } from './source-index.ts';

/** The number of findings with the same code in the same file that are printed in full. */
const MAX_IN_FULL = 3;
const MAX_LINES_LISTED = 12;
const MAX_QUOTED_BYTES = 2 ** 26;

interface Entry {
  readonly finding: Finding;
  /** The findings that have the same message at other positions. */
  readonly repeats: Finding[];
  /** The further findings with this code, beyond those printed in full. Only their line numbers are listed. */
  readonly others: Finding[];
  readonly inFull: boolean;
}

/** Each distinct error keeps its own entry, as does each suggestion, because the author will fix those one by one. */
function groupRepeats(findings: readonly Finding[]): Entry[] {
  const byMessage = new Map<string, Entry>();
  const byCode = new Map<string, Entry[]>();
  for (const finding of findings) {
    const kind = `${finding.code} ${finding.severity} ${'file' in finding ? finding.file : ''}`;
    const same = byMessage.get(`${kind} ${finding.message}`);
    const inFull = byCode.get(kind) ?? [];
    const hasRoom = inFull.length < MAX_IN_FULL || finding.suggestion !== undefined;
    if (same) same.repeats.push(finding);
    else if (!hasRoom && finding.severity !== 'error') inFull.at(-1)?.others.push(finding);
    else {
      const entry = { finding, repeats: [], others: [], inFull: hasRoom };
      byMessage.set(`${kind} ${finding.message}`, entry);
      if (hasRoom) byCode.set(kind, [...inFull, entry]);
    }
  }
  return [...byMessage.values()];
}

function linesOf(findings: readonly Finding[]): string {
  const lines = [...new Set(findings.flatMap((finding) => ('file' in finding ? finding.line : [])))];
  const listed = lines.slice(0, MAX_LINES_LISTED).join(', ') + (lines.length > MAX_LINES_LISTED ? ', …' : '');
  return `${lines.length === 1 ? 'line' : 'lines'} ${listed}`;
}

/** Returns no lines for a file that is binary, remote or unreadable. */
async function readLines(location: string): Promise<readonly string[]> {
  const whole = isAddress(location) ? null : await readWhole(location, MAX_QUOTED_BYTES).catch(() => null);
  const text = whole ? decodeText(whole.bytes) : '';
  return text.includes('\0') ? [] : text.split('\n');
}

/** Returns how much to underline in a line of another file. A finding in column 1 is about the whole line. */
function lengthInLine(text: string, column: number): number {
  return column > 1 ? new SourceIndex(text, true).lengthAt({ line: 1, column }) : text.length;
}

export async function reportOf(
  { file, sourceIndex, opened, findings }: CheckResult,
  { all = false } = {},
): Promise<string[]> {
  const otherFiles = new Map<string, readonly string[]>();
  async function quote(at: Diagnostic): Promise<string[]> {
    if (at.code === 'not-text') return [];
    if (at.file !== file && !otherFiles.has(at.file)) otherFiles.set(at.file, await readLines(at.file));
    const text = (otherFiles.get(at.file) ?? sourceIndex.lines)[at.line - 1] ?? '';
    const length = at.file === file ? sourceIndex.lengthAt(at) : lengthInLine(text, at.column);
    return text.trim() === '' ? [] : excerptOf(withScanNamesStarred(text, opened?.show), { ...at, length });
  }

  const entries = all
    ? findings.map((finding) => ({ finding, repeats: [], others: [], inFull: true }))
    : groupRepeats(findings);
  const lines: string[] = [];
  for (const { finding, repeats, others, inFull } of entries) {
    const [head = '', ...advice] = formatProblem(finding).split('\n');
    if (inFull && lines.length > 0 && lines.at(-1) !== '') lines.push('');
    lines.push(head);
    if (inFull) lines.push(...('file' in finding ? await quote(finding) : []), ...advice);
    if (repeats.length > 0)
      lines.push(
        `  The same ${repeats.length === 1 ? 'again' : `${repeats.length} more times`}, on ${linesOf(repeats)}.`,
      );
    if (others.length > 0)
      lines.push(`  And ${others.length} more of this kind, on ${linesOf(others)}; --all lists each.`);
    if (inFull) lines.push('');
  }
  return lines;
}
