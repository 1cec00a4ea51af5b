/** Plans the set-up for macOS, by Apple's Information Property List reference and `man launchd.plist`. */
import { posix } from 'node:path';
import { escapeMarkup, quotedForSh } from '../util/quoting.ts';
import { homeFolder } from '../util/user-folders.ts';
import { APP_ID, SHOW_MIME_TYPE, SHOW_TYPE_NAME, type System, WRITTEN_BY } from './plan.ts';

const { join } = posix;
const LSREGISTER =
  '/System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister';
const OPENER_NAME = 'Open with p3d';
const SHOW_TYPE = `${APP_ID}.show`;

type PlistValue = string | boolean | readonly PlistValue[] | { readonly [key: string]: PlistValue };

function plistElement(value: PlistValue): string {
  if (typeof value === 'string') return `<string>${escapeMarkup(value)}</string>`;
  if (typeof value === 'boolean') return `<${value}/>`;
  if (Array.isArray(value)) return `<array>${value.map(plistElement).join('')}</array>`;
  const pairs = Object.entries(value).map(([key, each]) => `<key>${key}</key>${plistElement(each)}\n`);
  return `<dict>\n${pairs.join('')}</dict>`;
}

function plist(value: PlistValue): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<!-- ${WRITTEN_BY} -->
<plist version="1.0">${plistElement(value)}</plist>
`;
}

/** An `.icns` file is a list of tagged blocks, each with its whole length. `ic08` and `ic10` hold PNGs of these sizes. */
function icnsOf(png256: Uint8Array, png1024: Uint8Array): Buffer {
  const block = (tag: string, ...parts: Uint8Array[]): Buffer => {
    const whole = Buffer.concat([Buffer.from(`${tag}    `), ...parts]);
    whole.writeUInt32BE(whole.length, 4);
    return whole;
  };
  return block('icns', block('ic08', png256), block('ic10', png1024));
}

/** The Finder sends files to an app as Apple events, which a shell script cannot receive but AppleScript can. */
function openerScript(command: readonly string[]): string[] {
  const start = `do shell script "${quotedForSh(command).replace(/["\\]/g, '\\$&')} "`;
  const inBackground = '" > /dev/null 2>&1 &"';
  return [
    ...['on open shows', 'repeat with oneShow in shows'],
    `${start} & quoted form of POSIX path of oneShow & ${inBackground}`,
    ...['end repeat', 'end open', 'on run', `${start} & ${inBackground}`, 'end run'],
  ];
}

const OPENER_INFO = {
  CFBundleIdentifier: `${APP_ID}.opener`,
  CFBundleName: OPENER_NAME,
  CFBundlePackageType: 'APPL',
  // `osacompile` gives this name to the program of a script that opens files.
  CFBundleExecutable: 'droplet',
  CFBundleIconFile: 'p3d',
  LSUIElement: true,
  CFBundleDocumentTypes: [
    {
      CFBundleTypeName: SHOW_TYPE_NAME,
      CFBundleTypeRole: 'Viewer',
      CFBundleTypeIconFile: 'p3d',
      LSHandlerRank: 'Owner',
      LSItemContentTypes: [SHOW_TYPE],
    },
  ],
  UTExportedTypeDeclarations: [
    {
      UTTypeIdentifier: SHOW_TYPE,
      UTTypeDescription: SHOW_TYPE_NAME,
      UTTypeConformsTo: ['public.xml'],
      UTTypeTagSpecification: { 'public.filename-extension': ['p3d'], 'public.mime-type': [SHOW_MIME_TYPE] },
    },
  ],
};

export const MACOS: System = {
  association(command, icons, environment) {
    // The desktop app declares the file type itself, so it only has to be made known.
    const bundle = command.length === 1 && /^(.*\.app)\/Contents\/MacOS\/[^/]+$/.exec(command[0] ?? '')?.[1];
    if (bundle) return { steps: [{ command: [LSREGISTER, '-f', bundle] }] };
    const opener = join(homeFolder(environment, 'darwin'), 'Applications', `${OPENER_NAME}.app`);
    return {
      steps: [
        { command: ['/usr/bin/osacompile', '-o', opener, ...openerScript(command).flatMap((line) => ['-e', line])] },
        { path: join(opener, 'Contents/Info.plist'), content: plist(OPENER_INFO) },
        { path: join(opener, 'Contents/Resources/p3d.icns'), content: icnsOf(icons.png256, icons.png1024) },
        // The changes have broken the signature that `osacompile` made.
        { command: ['/usr/bin/codesign', '--force', '--sign', '-', opener] },
        { command: [LSREGISTER, '-f', opener] },
      ],
      undo: [{ command: [LSREGISTER, '-u', opener], without: 'The Finder may offer the player until you log out.' }],
      folders: [opener],
    };
  },

  kiosk({ command, workingFolder }, environment) {
    const label = `${APP_ID}.kiosk`;
    const agent = {
      Label: label,
      ProgramArguments: command,
      WorkingDirectory: workingFolder,
      RunAtLoad: true,
      // Ctrl+Alt+Shift+Q quits the player with status 0, so it is not restarted after that.
      KeepAlive: { SuccessfulExit: false },
      // Without `ProcessType`, launchd throttles the processor and the disk.
      LimitLoadToSessionType: 'Aqua',
      ProcessType: 'Interactive',
    };
    const path = join(homeFolder(environment, 'darwin'), 'Library/LaunchAgents', `${label}.plist`);
    return { steps: [{ path, content: plist(agent) }] };
  },
};
