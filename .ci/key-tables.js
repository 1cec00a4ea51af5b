// Makes the tables of docs/keys.md from the keymap. It imports TypeScript, so it must be loaded through Vite.
import { captionOf, KEY_GROUPS, KEYMAP } from '../player/keymap.ts';

const PERMISSIONS = { person: 'Person', show: 'Show', device: 'Device', kiosk: 'Kiosk' };

/** Pads the cells as the formatter does, so that formatting leaves the file as it is. */
function markdownTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}

function tableOf(group) {
  const rows = Object.values(KEYMAP)
    .filter((row) => row.group === group)
    .map(({ keys, label, details, allowed }) => [
      keys.map((key) => `\`${captionOf(key)}\``).join(' or '),
      details ? `${label}. ${details}` : label,
      ...Object.keys(PERMISSIONS).map((who) => (allowed[who] ? 'yes' : 'no')),
    ]);
  return markdownTable([['Key', 'What it does', ...Object.values(PERMISSIONS)], ...rows]);
}

/** Returns the page with a fresh table between each group's markers. */
export function withKeyTables(page) {
  return KEY_GROUPS.reduce(
    (text, group) => {
      const [opening, closing] = [`<!-- keymap: ${group} -->`, '<!-- end of keymap -->'];
      const start = text.indexOf(opening);
      const end = text.indexOf(closing, start);
      if (start < 0 || end < 0) throw new Error(`docs/keys.md needs the lines ${opening} and ${closing}`);
      return `${text.slice(0, start)}${opening}\n\n${tableOf(group)}\n\n${text.slice(end)}`;
    },
    page.replaceAll('\r\n', '\n'),
  );
}
