/** Reads `.tf` and `.tf-255` files. A bad row is reported and left out. */
import type { Diagnostic, Severity } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { readNumbers } from '../../../../schema/text/numbers.ts';
import type { TransferRow } from '../description.ts';

export interface TransferReading {
  /** The rows are in rising order of their values. This is null if the file has no valid row. */
  readonly rows: readonly TransferRow[] | null;
  readonly diagnostics: readonly Diagnostic[];
}

const MAX_BYTES = 16 * 1024 * 1024;
const MAX_DIAGNOSTICS = 20;
const ROW_ADVICE = 'Write each row as: value red green blue alpha. Start a comment line with #.';

export function readTransferFunction(bytes: Uint8Array, file: string): TransferReading {
  const diagnostics: Diagnostic[] = [];
  const report = (severity: Severity, code: string, line: number, message: string, advice = ROW_ADVICE): void => {
    if (diagnostics.length < MAX_DIAGNOSTICS)
      diagnostics.push({ code, severity, file, line, column: 1, message, advice });
  };
  if (bytes.length > MAX_BYTES) {
    report('error', 'transfer-too-large', 1, `The transfer function is over ${MAX_BYTES >> 20} MB`, 'Keep fewer rows.');
    return { rows: null, diagnostics };
  }

  const byValue = new Map<number, number[]>();
  let [fullScale, hasDecimalCommas] = [255, false];
  for (const [index, typed] of decodeText(bytes)
    .split(/\r\n?|\n/)
    .entries()) {
    const [line, text] = [index + 1, typed.replace(/#.*/s, '').replace(/[;"]/g, ' ').trim()];
    if (!/[^\s,]/.test(text)) continue;
    const scaleText = /^colou?r[-_ ]scale(.*)/is.exec(text)?.[1];
    const { values, comma } = readNumbers(scaleText ?? text, [scaleText === undefined ? 5 : 1]);
    const [first = 0, ...color] = values;
    if (scaleText !== undefined) {
      if (first > 0) fullScale = first;
      else report('warning', 'transfer-bad-row', line, 'This scale is left out', 'Write a number above 0 after it.');
    } else if (color.length < 4) {
      report('warning', 'transfer-bad-row', line, `This row is left out: it has ${values.length} numbers, not 5`);
    } else {
      byValue.set(first, color);
      if (comma !== 'none' && !hasDecimalCommas)
        report(
          'warning',
          'transfer-decimal-comma',
          line,
          'Commas are read as decimal points',
          'Write 0.5 rather than 0,5.',
        );
      hasDecimalCommas ||= comma !== 'none';
    }
  }
  if (byValue.size === 0) {
    diagnostics.length = 0;
    report('error', 'transfer-empty', 1, 'The transfer function has no row of 5 numbers');
    return { rows: null, diagnostics };
  }

  const share = (level = 0): number => Math.max(0, Math.min(1, level / fullScale));
  const rows = [...byValue]
    .sort(([a], [b]) => a - b)
    .map(([value, [r, g, b, a]]): TransferRow => [value, share(r), share(g), share(b), share(a)]);
  if (fullScale === 255 && rows.every(([, ...color]) => color.every((level) => level <= 1 / 255))) {
    const advice = 'If the colours run from 0 to 1, add the line: colour-scale 1';
    report('warning', 'transfer-faint', 1, 'Colours are out of 255, so these are all but invisible', advice);
  }
  return { rows, diagnostics };
}
