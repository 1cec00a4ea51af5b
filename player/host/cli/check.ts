/** The `p3d check` command, which prints what is wrong with a show as text or as JSON. */
import type { Severity } from '../../../schema/diagnostics/diagnostic.ts';
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import { commandsOf } from '../../../schema/show/commands.ts';
import type { Command } from '../../../schema/show/show.ts';
import type { Finding } from '../check/finding.ts';
import { reportOf } from '../check/report.ts';
import { type CheckResult, runChecks } from '../check/run-checks.ts';
import { nameInMessages } from '../show/open-show.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { counted, printable } from '../util/problems.ts';

export interface CheckOptions {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly all?: boolean;
}

/** Raise this number when a field is removed or changes its meaning, but not when one is added. */
const JSON_VERSION = 1;

/** Returns the exit status, which is 1 if there is an error, or a warning with `--strict`. */
export async function check(location: string, flags: ShowFlags, options: CheckOptions = {}): Promise<number> {
  const result = await runChecks(location, { flags });
  const { findings, opened, file } = result;
  const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  const counts = { errors: count('error'), warnings: count('warning'), notes: count('note') };
  const ok = counts.errors === 0 && !(options.strict && counts.warnings > 0);
  const commands = opened ? commandsOf(opened.show) : [];

  if (options.json) {
    const diagnostics = findings.map((finding) => jsonOf(finding, result));
    const runs = commands.map(({ text, at }) => ({ text, ...at }));
    console.log(
      JSON.stringify(
        { version: JSON_VERSION, file: withoutPasswords(file), ok, counts, diagnostics, commands: runs },
        null,
        2,
      ),
    );
  } else {
    const notes = counts.notes > 0 ? `, ${counted(counts.notes, 'note')}` : '';
    const summary = `${printable(withoutPasswords(await nameInMessages(location)))}: ${counted(counts.errors, 'error')}, ${counted(counts.warnings, 'warning')}${notes}`;
    console.log([...(await reportOf(result, options)), ...commandLines(commands), summary].join('\n'));
  }
  return ok ? 0 : 1;
}

function jsonOf(finding: Finding, { file, sourceIndex }: CheckResult): object {
  const { code, severity, message, advice, suggestion = null } = finding;
  const at = 'file' in finding ? finding : { file: null, line: null, column: null };
  const length = at.file === file ? sourceIndex.lengthAt(at) : null;
  return {
    code,
    severity,
    message: withoutPasswords(message),
    advice,
    suggestion,
    file: at.file && withoutPasswords(at.file),
    line: at.line,
    column: at.column,
    length,
  };
}

/** Commands are listed in full, because the user decides from this list whether to trust the show. */
function commandLines(commands: readonly Command[]): string[] {
  if (commands.length === 0) return [];
  const lines = commands.map(({ text, at }) => `  line ${at.line}: ${printable(text)}`);
  return [`With your consent, the show would run ${counted(commands.length, 'command')}:`, ...lines, ''];
}
