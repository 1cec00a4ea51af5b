/** Turns the findings of the checks into an editor's diagnostics and quick fixes. */
import { pathToFileURL } from 'node:url';
import { type CodeAction, type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { CheckResult } from '../../check/run-checks.ts';
import { isAddress } from '../../util/location.ts';
import { rangeOf } from './navigation.ts';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/**
 * A problem in another file is shown where the show names that file. Problems with environment variables are left out,
 * since they belong to the editor's environment rather than to the show.
 */
export function diagnosticsOf({ findings, file, sourceIndex }: CheckResult): Diagnostic[] {
  return findings.flatMap((finding): Diagnostic[] => {
    if (!('file' in finding)) return [];
    const { code, severity, message, advice, suggestion } = finding;
    const own = finding.file === file;
    const at = own ? finding : (finding.namedAt ?? { line: 1, column: 1 });
    const common = {
      range: rangeOf(at, sourceIndex.lengthAt(at)),
      severity: SEVERITIES[severity],
      code,
      source: 'p3d',
    };
    const text = `${message}\n${advice}`.trim();
    if (own)
      return [
        {
          ...common,
          message: text,
          data: suggestion && { suggestion, isTag: sourceIndex.tokenAt(at)?.kind === 'tag' },
        },
      ];
    const location = {
      uri: isAddress(finding.file) ? finding.file : pathToFileURL(finding.file).href,
      range: rangeOf(finding, 0),
    };
    return [
      { ...common, message: `${finding.file}:${finding.line}: ${text}`, relatedInformation: [{ location, message }] },
    ];
  });
}

/** Offers each suggestion as a quick fix, except for a tag's name, since its end tag would have to change too. */
export function fixesFor(uri: string, diagnostics: readonly Diagnostic[]): CodeAction[] {
  return diagnostics.flatMap((diagnostic): CodeAction[] => {
    const { suggestion, isTag } = (diagnostic.data ?? {}) as { suggestion?: string; isTag?: boolean };
    if (!suggestion || isTag) return [];
    const edit = { changes: { [uri]: [{ range: diagnostic.range, newText: suggestion.replaceAll('&', '&amp;') }] } };
    return [{ title: `Change to ${suggestion}`, kind: 'quickfix', isPreferred: true, diagnostics: [diagnostic], edit }];
  });
}
