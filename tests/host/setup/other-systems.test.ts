/** Neither macOS nor Windows is here, so their files are held against their documented formats. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSvg } from '../../../player/formats/picture/svg/tree.ts';
import { MACOS } from '../../../player/host/setup/macos.ts';
import { WINDOWS } from '../../../player/host/setup/windows.ts';
import { withMacFolders } from '../../../player/host/util/find-program.ts';
import { PROJECT } from '../../support/cli.ts';
import { Pixels } from '../../support/pixels.ts';

const icon = (name) => readFileSync(join(PROJECT, 'electron', name));
const ICONS = { png256: icon('icon-256.png'), png1024: icon('icon.png') };
const contentOf = ({ steps }, ending) => steps.find(({ path }) => path?.endsWith(ending)).content;
const commandsOf = (steps) => steps.flatMap(({ command }) => (command ? [command] : []));

const elementsIn = ({ children }) => children.filter((child) => typeof child !== 'string');
/** The SVG parser is strict about XML, and gives a plain tree. */
const parseXml = (text) =>
  elementsIn(parseSvg(`<svg>${text.replace(/<\?xml.*\?>|<!DOCTYPE.*>/g, '')}</svg>`, '').root)[0];

// The formats are those of Apple's PropertyList-1.0.dtd, its Information Property List reference and launchd.plist(5).
describe('macOS', () => {
  const HOME = { HOME: '/Users/ann' };

  function plistValue(element) {
    const inner = elementsIn(element);
    if (element.name === 'array') return inner.map(plistValue);
    if (element.name !== 'dict') return { string: element.children.join(''), true: true, false: false }[element.name];
    const keys = inner.filter((_, index) => index % 2 === 0);
    expect(keys.every(({ name }) => name === 'key')).toBe(true);
    return Object.fromEntries(keys.map(({ children }, index) => [children.join(''), plistValue(inner[2 * index + 1])]));
  }
  const readPlist = (text) => plistValue(elementsIn(parseXml(text))[0]);

  test('a launch agent starts the kiosk in the graphical session, and again after a failure', () => {
    const command = ['/opt/homebrew/bin/node', '/a/cli.js', '--kiosk', '/Shows/R&D <1>.p3d'];
    const { steps } = MACOS.kiosk({ command, workingFolder: '/Shows' }, HOME);
    expect(steps.map(({ path }) => path)).toEqual(['/Users/ann/Library/LaunchAgents/app.p3d-player.kiosk.plist']);
    expect(readPlist(steps[0].content)).toEqual({
      ...{ Label: 'app.p3d-player.kiosk', ProgramArguments: command, WorkingDirectory: '/Shows', RunAtLoad: true },
      ...{ KeepAlive: { SuccessfulExit: false }, LimitLoadToSessionType: 'Aqua', ProcessType: 'Interactive' },
    });
  });

  test('without Electron, a small app owns the file type, with its icon, and passes each file on', () => {
    const plan = MACOS.association(['/a "b"/node', "/it's/cli.js"], ICONS, HOME);
    const { CFBundleDocumentTypes, UTExportedTypeDeclarations } = readPlist(contentOf(plan, 'Contents/Info.plist'));
    const [{ UTTypeIdentifier, UTTypeTagSpecification }] = UTExportedTypeDeclarations;
    expect(UTTypeTagSpecification['public.filename-extension']).toEqual(['p3d']);
    expect(CFBundleDocumentTypes).toMatchObject([
      { LSItemContentTypes: [UTTypeIdentifier], CFBundleTypeIconFile: 'p3d' },
    ]);

    const icns = contentOf(plan, 'Resources/p3d.icns');
    const second = 8 + icns.readUInt32BE(12);
    const tags = [0, 8, second].map((at) => icns.toString('latin1', at, at + 4));
    expect([tags, icns.readUInt32BE(4)]).toEqual([['icns', 'ic08', 'ic10'], icns.length]);
    expect([icns.subarray(16, second), icns.subarray(second + 8)].map((png) => new Pixels(png).width)).toEqual([
      256, 1024,
    ]);

    const [compile, ...rest] = commandsOf(plan.steps);
    // AppleScript escapes quotes and backslashes in a string as JSON does.
    const [, literal] = /^do shell script (".*?[^\\]") & quoted form/m.exec(compile.join('\n'));
    expect(JSON.parse(literal)).toBe(String.raw`'/a "b"/node' '/it'\''s/cli.js' `);
    expect(rest.map(([program]) => program.split('/').at(-1))).toEqual(['codesign', 'lsregister']);
    expect(plan.folders).toEqual(['/Users/ann/Applications/Open with p3d.app']);
  });

  test('the desktop app only registers itself', () => {
    const { steps } = MACOS.association(['/Applications/p3d-player.app/Contents/MacOS/p3d-player'], ICONS, HOME);
    expect(steps).toEqual([{ command: [expect.stringMatching(/lsregister$/), '-f', '/Applications/p3d-player.app'] }]);
  });

  // The Finder and launchd give a program the PATH below. Homebrew's prefixes are from its page "Installation".
  test("Homebrew's folders join the PATH, after the user's own", () => {
    const added = '/opt/homebrew/bin:/usr/local/bin:/opt/local/bin';
    expect(withMacFolders('/usr/bin:/bin:/usr/sbin:/sbin')).toBe(`/usr/bin:/bin:/usr/sbin:/sbin:${added}`);
    expect(withMacFolders('/usr/local/bin:/bin')).toBe('/usr/local/bin:/bin:/opt/homebrew/bin:/opt/local/bin');
  });
});

// The formats are from Microsoft's pages "File Types", "How to add, modify, or delete registry subkeys and values by
// using a .reg file" and "Task Scheduler Schema".
describe('Windows', () => {
  const USER = { LOCALAPPDATA: 'C:\\Users\\Åsa\\AppData\\Local', USERDOMAIN: 'HALL', USERNAME: 'Åsa' };

  function textOf(bytes) {
    const text = bytes.toString('utf16le');
    expect([text[0], /(?<!\r)\n/.test(text)]).toEqual(['\ufeff', false]);
    return text.slice(1);
  }

  test("the file type goes into the user's own registry, with an icon, and comes out again", () => {
    const plan = WINDOWS.association(['C:\\Program Files\\p3d-player.exe'], ICONS, USER);
    const [header, ...lines] = textOf(contentOf(plan, 'add.reg')).split('\r\n');
    expect(header).toBe('Windows Registry Editor Version 5.00');
    for (const line of lines)
      expect(line).toMatch(/^(|;.*|\[HKEY_CURRENT_USER\\Software\\Classes\\.+\]|(@|"[\w.]+")=".*")$/);
    const defaultOf = (key) => JSON.parse(lines[lines.findIndex((line) => line.endsWith(`\\${key}]`)) + 1].slice(2));
    const type = defaultOf('.p3d');
    expect(defaultOf(`${type}\\shell\\open\\command`)).toBe('"C:\\Program Files\\p3d-player.exe" "%1"');
    expect(defaultOf(`${type}\\DefaultIcon`)).toBe(`"${plan.steps[0].path}",0`);
    expect(commandsOf(plan.steps)).toEqual([['reg', 'import', plan.steps[1].path]]);
    expect(textOf(contentOf({ steps: plan.undo }, 'remove.reg'))).toContain(
      `[-HKEY_CURRENT_USER\\Software\\Classes\\${type}]`,
    );

    const ico = contentOf(plan, '.ico');
    expect([0, 2, 4, 6].map((at) => ico.readUInt16LE(at))).toEqual([0, 1, 1, 0]);
    expect(ico.subarray(ico.readUInt32LE(18)).equals(ICONS.png256) && ico.readUInt32LE(14)).toBe(ICONS.png256.length);
  });

  test("the kiosk's task starts at this user's log-on, and has no time limit", () => {
    const command = ['C:\\a b\\node.exe', '--kiosk', 'C:\\R&D\\a.p3d', 'say "so"', 'C:\\end\\'];
    const plan = WINDOWS.kiosk({ command, workingFolder: 'C:\\R&D' }, USER);
    // The published schema allows no other version.
    expect(textOf(contentOf(plan, '.xml'))).toContain('<Task version="1.3" ');
    const asObject = (element) =>
      elementsIn(element).length === 0
        ? element.children.join('')
        : Object.fromEntries(elementsIn(element).map((inner) => [inner.name, asObject(inner)]));
    expect(asObject(parseXml(textOf(contentOf(plan, '.xml'))))).toMatchObject({
      Triggers: { LogonTrigger: { UserId: 'HALL\\Åsa' } },
      Principals: { Principal: { UserId: 'HALL\\Åsa', LogonType: 'InteractiveToken' } },
      Settings: { ExecutionTimeLimit: 'PT0S', StopIfGoingOnBatteries: 'false' },
      Actions: {
        Exec: {
          Command: '"C:\\a b\\node.exe"',
          Arguments: String.raw`"--kiosk" "C:\R&D\a.p3d" "say \"so\"" "C:\end\\"`,
          WorkingDirectory: 'C:\\R&D',
        },
      },
    });
    const [[create], [remove]] = [commandsOf(plan.steps), commandsOf(plan.undo)];
    expect([create.at(-1), remove.at(-1)]).toEqual([plan.steps[0].path, create[create.indexOf('/tn') + 1]]);
  });
});
