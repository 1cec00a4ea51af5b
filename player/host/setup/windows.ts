/** Plans the set-up for Windows, by Microsoft's pages on file types, on `.reg` files and on the Task Scheduler's schema. */
import { win32 } from 'node:path';
import { escapeMarkup } from '../util/quoting.ts';
import { userFolders } from '../util/user-folders.ts';
import type { Variables } from '../util/variables.ts';
import { APP_NAME, SHOW_TYPE_NAME, type Step, type System, WRITTEN_BY } from './plan.ts';

const CLASSES = 'HKEY_CURRENT_USER\\Software\\Classes';
const PROG_ID = 'P3dPlayer.Show';

const setupFolder = (environment: Variables): string => win32.join(userFolders(environment, 'win32').state, 'Setup');

/** The registry editor and the Task Scheduler both expect UTF-16, with a byte order mark. */
const asUtf16 = (text: string): Buffer => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

/** Quotes a word as `CommandLineToArgvW` reads it, where backslashes are special only before a quote. */
const quoted = (word: string): string =>
  `"${word.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;

const registryString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function importing(path: string, ...lines: string[]): Step[] {
  const content = asUtf16(['Windows Registry Editor Version 5.00', '', `; ${WRITTEN_BY}`, ...lines, ''].join('\n'));
  return [{ path, content }, { command: ['reg', 'import', path] }];
}

/** An `.ico` file has a header of 6 bytes and an entry of 16 for each picture. A width and a height of 0 mean 256. */
function icoOf(png256: Uint8Array): Buffer {
  const header = Buffer.from([0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  header.writeUInt32LE(png256.length, 14);
  return Buffer.concat([header, png256]);
}

export const WINDOWS: System = {
  association(command, icons, environment) {
    const folder = win32.join(setupFolder(environment), 'Association');
    const icon = win32.join(folder, 'p3d.ico');
    // The shell would take a single percent sign for the start of a parameter.
    const open = `${command.map(quoted).join(' ').replaceAll('%', '%%')} "%1"`;
    return {
      steps: [
        { path: icon, content: icoOf(icons.png256) },
        ...importing(
          win32.join(folder, 'add.reg'),
          ...[`[${CLASSES}\\.p3d]`, `@="${PROG_ID}"`, `[${CLASSES}\\.p3d\\OpenWithProgids]`, `"${PROG_ID}"=""`],
          ...[`[${CLASSES}\\${PROG_ID}]`, `@="${SHOW_TYPE_NAME}"`],
          ...[`[${CLASSES}\\${PROG_ID}\\DefaultIcon]`, `@=${registryString(`${quoted(icon)},0`)}`],
          ...[`[${CLASSES}\\${PROG_ID}\\shell\\open\\command]`, `@=${registryString(open)}`],
        ),
      ],
      // As Microsoft advises, the extension's default value stays. Another program may have taken it over since, and
      // Windows ignores one that names no registered type.
      undo: importing(
        win32.join(folder, 'remove.reg'),
        ...[`[-${CLASSES}\\${PROG_ID}]`, `[${CLASSES}\\.p3d\\OpenWithProgids]`, `"${PROG_ID}"=-`],
      ),
      folders: [folder],
      refresh: [{ command: ['ie4uinit', '-show'], without: 'The icons change when you next sign in.' }],
    };
  },

  kiosk({ command: [program = '', ...words], workingFolder }, environment) {
    const { USERDOMAIN, USERNAME } = environment;
    const user = escapeMarkup([USERDOMAIN, USERNAME].filter(Boolean).join('\\'));
    // All users of a machine share one list of tasks.
    const name = `${APP_NAME} kiosk (${USERNAME})`;
    const path = win32.join(setupFolder(environment), 'kiosk.xml');
    // By default a task is stopped after 72 hours, and on batteries, and it runs at a low priority.
    const task = `<?xml version="1.0" encoding="UTF-16"?>
<!-- ${WRITTEN_BY} -->
<Task version="1.3" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <Triggers><LogonTrigger><Enabled>true</Enabled><UserId>${user}</UserId></LogonTrigger></Triggers>
  <Principals>
    <Principal id="Author"><UserId>${user}</UserId><LogonType>InteractiveToken</LogonType></Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>4</Priority>
    <RestartOnFailure><Interval>PT1M</Interval><Count>255</Count></RestartOnFailure>
  </Settings>
  <Actions Context="Author">
    <Exec>
      <Command>${escapeMarkup(quoted(program))}</Command>
      <Arguments>${escapeMarkup(words.map(quoted).join(' '))}</Arguments>
      <WorkingDirectory>${escapeMarkup(workingFolder)}</WorkingDirectory>
    </Exec>
  </Actions>
</Task>
`;
    return {
      steps: [{ path, content: asUtf16(task) }, { command: ['schtasks', '/create', '/f', '/tn', name, '/xml', path] }],
      undo: [{ command: ['schtasks', '/delete', '/f', '/tn', name], without: 'Look for it in the Task Scheduler.' }],
    };
  },
};
