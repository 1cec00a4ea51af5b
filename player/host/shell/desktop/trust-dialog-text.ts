import { withoutPasswords } from '../../../../schema/diagnostics/passwords.ts';
import type { TrustQuestion } from '../../../protocol/session.ts';
import { sortedCommands } from '../../show/run/trust-record.ts';
import { counted, printable } from '../../util/problems.ts';

/** A system dialog does not scroll, and the user must not agree to a command that did not fit in it. */
const MAX_LINES = 12;
const LINE_CHARACTERS = 60;

/**
 * Returns the text of the dialog, or of several dialogs in turn, that asks whether a show's commands may run. No
 * command is shortened.
 */
export function trustPages({ file, folder, commands, source }: TrustQuestion): { message: string; detail: string }[] {
  const texts = sortedCommands(commands.map(({ text }) => text));
  const pages: string[][] = [[]];
  let lines = 0;
  for (const text of texts) {
    const parts =
      printable(text)
        .replace(/\s{2,}/g, (gap) => '·'.repeat(gap.length))
        .match(/.{1,600}/gsu) ?? [];
    for (const [index, part] of parts.entries()) {
      const height = Math.ceil(part.length / LINE_CHARACTERS);
      if (lines + height > MAX_LINES) {
        pages.push([]);
        lines = 0;
      }
      lines += height;
      pages.at(-1)?.push(`${index === 0 ? '$' : '…'} ${part}`);
    }
  }
  const howLong =
    source === 'file' ? 'Your answer is remembered until they change.' : 'Your answer holds until the player quits.';
  return pages.map((page, index) => ({
    message: `Let this show run ${counted(texts.length, 'command')}?${pages.length > 1 ? ` (${index + 1} of ${pages.length})` : ''}`,
    detail: `${printable(withoutPasswords(file))}\n\n${page.join('\n')}\n\nThey run in ${printable(folder)}, and can do all that you can. ${howLong}`,
  }));
}
