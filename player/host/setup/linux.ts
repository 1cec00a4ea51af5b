/** Plans the set-up for Linux, by freedesktop.org's specifications and systemd's manual. */
import { posix } from 'node:path';
import { quotedForSh } from '../util/quoting.ts';
import { homeFolder } from '../util/user-folders.ts';
import type { Variables } from '../util/variables.ts';
import { APP_NAME, SHOW_MIME_TYPE, SHOW_TYPE_NAME, type System, WRITTEN_BY } from './plan.ts';

const { join, isAbsolute } = posix;
const ENTRY = `${APP_NAME}.desktop`;
const KIOSK = `${APP_NAME}-kiosk`;
const DEFAULTS_GROUP = '[Default Applications]';

function xdgFolder(environment: Variables, variable: string, usual: string): string {
  const named = environment[variable];
  return named && isAbsolute(named) ? named : join(homeFolder(environment, 'linux'), usual);
}

const PLAIN_WORD = /^[\w@+=:,./-]+$/;

/** A word is quoted only if it must be, because `xdg-open` does not understand quotes outside the large desktops. */
function execLine(command: readonly string[]): string {
  const quoted = (word: string): string => (PLAIN_WORD.test(word) ? word : `"${word.replace(/["`$\\]/g, '\\$&')}"`);
  // The value as a whole is escaped once more, as every string in a desktop entry is.
  return command.map(quoted).join(' ').replaceAll('\\', '\\\\').replaceAll('%', '%%');
}

function systemdLine(command: readonly string[]): string {
  const quoted = (word: string, index: number): string => {
    const escaped = word.replace(/["\\]/g, '\\$&').replaceAll('%', '%%');
    // systemd expands variables in the arguments, but not in the program's path.
    return PLAIN_WORD.test(word) ? word : `"${index > 0 ? escaped.replaceAll('$', '$$$$') : escaped}"`;
  };
  return command.map(quoted).join(' ');
}

function desktopEntry(...lines: string[]): string {
  return [`# ${WRITTEN_BY}`, '[Desktop Entry]', 'Type=Application', ...lines, ''].join('\n');
}

/** Puts the player first among the defaults for shows in a `mimeapps.list`, or takes it out. All else is kept. */
function withDefault(text: string, isDefault: boolean): string {
  const lines = text.split('\n').filter((line, index, all) => line !== '' || index < all.length - 1);
  if (isDefault && !lines.includes(DEFAULTS_GROUP)) lines.push(DEFAULTS_GROUP);
  const start = lines.indexOf(DEFAULTS_GROUP) + 1;
  if (start === 0) return text;
  const isOursOrNextGroup = (line: string, index: number): boolean =>
    index >= start && (line.startsWith('[') || line.split('=')[0]?.trim() === SHOW_MIME_TYPE);
  const found = lines.findIndex(isOursOrNextGroup);
  const value = lines[found]?.startsWith('[') ? undefined : lines[found]?.split('=')[1]?.trim();
  const entries = [...(isDefault ? [ENTRY] : []), ...(value ?? '').split(';').filter((each) => each && each !== ENTRY)];
  const line = entries.length > 0 ? [`${SHOW_MIME_TYPE}=${entries.join(';')};`] : [];
  lines.splice(value === undefined ? start : found, value === undefined ? 0 : 1, ...line);
  return `${lines.join('\n')}\n`;
}

const MIME_PACKAGE = `<?xml version="1.0" encoding="UTF-8"?>
<!-- ${WRITTEN_BY} -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="${SHOW_MIME_TYPE}">
    <comment>${SHOW_TYPE_NAME}</comment>
    <sub-class-of type="application/xml"/>
    <icon name="${APP_NAME}"/>
    <generic-icon name="${APP_NAME}"/>
    <glob pattern="*.p3d"/>
  </mime-type>
</mime-info>
`;

export const LINUX: System = {
  association(command, icons, environment) {
    const data = xdgFolder(environment, 'XDG_DATA_HOME', '.local/share');
    const defaults = join(xdgFolder(environment, 'XDG_CONFIG_HOME', '.config'), 'mimeapps.list');
    const entry = desktopEntry(
      ...[`Name=${APP_NAME}`, 'Comment=Plays 3D presentations', `Exec=${execLine(command)} %f`, `Icon=${APP_NAME}`],
      ...[`MimeType=${SHOW_MIME_TYPE};`, 'Categories=Office;Presentation;', `StartupWMClass=${APP_NAME}`],
    );
    return {
      steps: [
        { path: join(data, 'icons/hicolor/scalable/apps', `${APP_NAME}.svg`), content: icons.svg },
        { path: join(data, 'mime/packages', `${APP_NAME}.xml`), content: MIME_PACKAGE },
        { path: join(data, 'applications', ENTRY), content: entry },
        { path: defaults, edit: (text) => withDefault(text, true) },
      ],
      undo: [{ path: defaults, edit: (text) => withDefault(text, false) }],
      refresh: [
        { command: ['update-mime-database', join(data, 'mime')] },
        {
          command: ['update-desktop-database', join(data, 'applications')],
          without: 'The "Open with" menu may be out of date. The program is in the package desktop-file-utils.',
        },
      ],
    };
  },

  /**
   * The unit restarts the player if it fails. An autostart entry starts the unit, because many small desktops never
   * reach `graphical-session.target`, nor tell systemd which display they use.
   */
  kiosk({ command, workingFolder }, environment) {
    const config = xdgFolder(environment, 'XDG_CONFIG_HOME', '.config');
    const scriptPath = join(config, APP_NAME, 'start-kiosk');
    const unit = `# ${WRITTEN_BY}
[Unit]
Description=p3d kiosk
PartOf=graphical-session.target
StartLimitIntervalSec=0

[Service]
WorkingDirectory=-${workingFolder.replaceAll('%', '%%')}
ExecStart=${systemdLine(command)}
# Ctrl+Alt+Shift+Q quits the player with status 0, so it is not restarted after that.
Restart=on-failure
RestartSec=3
# The player closes its own windows. If they got the signal too, it would take that for a crash.
KillMode=mixed
`;
    const script = `#!/bin/sh
# ${WRITTEN_BY}
systemctl --user import-environment DISPLAY WAYLAND_DISPLAY XAUTHORITY XDG_SESSION_TYPE &&
  systemctl --user daemon-reload &&
  systemctl --user restart ${KIOSK}.service &&
  exit
# This system has no systemd.
cd ${quotedForSh([workingFolder])}
exec ${quotedForSh(command)}
`;
    return {
      steps: [
        { path: join(config, 'systemd/user', `${KIOSK}.service`), content: unit },
        { path: scriptPath, content: script, isProgram: true },
        {
          path: join(config, 'autostart', `${KIOSK}.desktop`),
          content: desktopEntry('Name=p3d kiosk', `Exec=${execLine([scriptPath])}`),
        },
      ],
    };
  },
};
