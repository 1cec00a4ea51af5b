export interface TextRun {
  readonly text: string;
  /** The text is a name such as "tab", in place of characters that are invisible or that change how others look. */
  readonly substitute: boolean;
}

/**
 * Matches control, format and unassigned characters, unusual spaces, and runs of spaces that could push the rest of a
 * command out of sight.
 */
const INVISIBLE = /( {9,}|(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u;
const NAMES: Readonly<Record<string, string>> = { '\n': 'new line', '\t': 'tab' };

function nameOf(invisible: string): string {
  if (invisible.startsWith(' ')) return `${invisible.length} spaces`;
  return NAMES[invisible] ?? `U+${(invisible.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/**
 * Splits a text into runs in which every invisible character is named, so that a command can hide nothing from the user
 * who is asked to trust it.
 */
export function visibleText(text: string): TextRun[] {
  return text
    .split(INVISIBLE)
    .map((part, index) => (index % 2 ? { text: nameOf(part), substitute: true } : { text: part, substitute: false }))
    .filter((run) => run.text !== '');
}
