/** The `p3d setup` command, which makes shows open on a double click, or starts a kiosk at log-in, for this user. */
import { realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import { applyPlan, undoPlan } from '../setup/apply.ts';
import { LINUX } from '../setup/linux.ts';
import { MACOS } from '../setup/macos.ts';
import type { Plan } from '../setup/plan.ts';
import { WINDOWS } from '../setup/windows.ts';
import { FROM_DESKTOP_FLAG } from '../shell/play-request.ts';
import { openShow } from '../show/open-show.ts';
import { findProgram } from '../util/find-program.ts';
import { isAddress } from '../util/location.ts';
import { CLI_FILE, ICONS_FOLDER } from '../util/package-files.ts';
import { printable, printDiagnosticsAndThrow } from '../util/problems.ts';

export interface SetupOptions {
  /** This is the show, or true if none was named. */
  readonly kiosk?: string | true;
  readonly remove?: boolean;
  /** The kiosk is started with these flags too. */
  readonly flags: readonly string[];
  /** This starts the desktop app, if that is what runs this command. */
  readonly appCommand?: readonly string[];
}

const SYSTEM = { darwin: MACOS, win32: WINDOWS }[process.platform as string] ?? LINUX;

/** Homebrew keeps Node in a folder that is named by its version, so a link on the PATH outlasts an upgrade. */
function nodeProgram(): string {
  const linked = findProgram('node');
  const isThisNode = linked !== null && realpathSync(linked) === realpathSync(process.execPath);
  // A version manager's links may last only as long as the shell, so only the system's own folders count.
  return isThisNode && /^\/(usr|opt)\//.test(linked) ? linked : process.execPath;
}

async function associationPlan({ appCommand }: SetupOptions): Promise<Plan> {
  const read = (name: string): Promise<Buffer> => readFile(join(ICONS_FOLDER, name));
  const icons = { svg: await read('icon.svg'), png256: await read('icon-256.png'), png1024: await read('icon.png') };
  return SYSTEM.association(appCommand ?? [nodeProgram(), CLI_FILE, FROM_DESKTOP_FLAG], icons, process.env);
}

function kioskPlan(show: string, { appCommand, flags }: SetupOptions): Plan {
  // The `--` keeps Electron from reading the player's arguments.
  const command = [...(appCommand ? [...appCommand, '--'] : [nodeProgram(), CLI_FILE]), '--kiosk', show, ...flags];
  const workingFolder = process.cwd();
  if (/\p{Cc}/u.test(command.join('') + workingFolder))
    throw new ProblemError('setup-failed', 'A name or a flag holds a line break or the like', 'Rename it.');
  return SYSTEM.kiosk({ command, workingFolder }, process.env);
}

async function setUpKiosk(show: string, options: SetupOptions): Promise<void> {
  // A mistake in the name would otherwise show only at the next log-in, as an empty screen.
  const { resolvedLocation } = await openShow(show).catch(printDiagnosticsAndThrow);
  // An address is kept as it was typed, since the target of a redirect may change.
  const location = isAddress(show) ? show : resolvedLocation;
  await applyPlan(kioskPlan(location, options));
  console.log(
    printable(`${withoutPasswords(location)} will start when you log in. To undo: p3d setup --kiosk --remove`),
  );
}

export async function setup(options: SetupOptions): Promise<void> {
  const { kiosk, remove } = options;
  if (remove) {
    const hadKiosk = await undoPlan(kioskPlan('', options));
    const hadAssociation = kiosk === undefined && (await undoPlan(await associationPlan(options)));
    if (!hadKiosk && !hadAssociation) console.log('There was nothing to remove.');
  } else if (typeof kiosk === 'string') await setUpKiosk(kiosk, options);
  else {
    await applyPlan(await associationPlan(options));
    console.log('A double click on a .p3d file now opens it. To undo: p3d setup --remove');
  }
}
