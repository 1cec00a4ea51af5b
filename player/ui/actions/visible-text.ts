export interface TextRun {
  readonly text: string;
  /** It stands for characters that would not show, or would change how others do. */
  readonly substitute: boolean;
}

/** Control, format and unassigned characters, odd spaces, and runs of spaces that would push the rest out of sight. */
const INVISIBLE = /( {9,}|(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u;
const NAMES: Readonly<Record<string, string>> = { '\n': 'new line', '\t': 'tab' };

function nameOf(invisible: string): string {
  if (invisible.startsWith(' ')) return `${invisible.length} spaces`;
  return NAMES[invisible] ?? `U+${(invisible.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** A text in stretches that hide nothing from its reader. */
export function visibleText(text: string): TextRun[] {
  return text
    .split(INVISIBLE)
    .map((part, index) => (index % 2 ? { text: nameOf(part), substitute: true } : { text: part, substitute: false }))
    .filter((run) => run.text !== '');
}
