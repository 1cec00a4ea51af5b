// Installs the system programs that the player and its tests need. It imports the built player, so build first.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { findElectron } from '../dist/player/host/shell/desktop/launch.js';
import { findProgram } from '../dist/player/host/util/find-program.js';
import { hasDisplay } from '../dist/player/host/windows/app-window.js';
import { findBrowser, installCommand } from '../dist/player/host/windows/find-browser.js';
import { ROOT } from './project.js';

const ELECTRON_WAIT_SECONDS = 1;

function hasBrowser() {
  try {
    return Boolean(findBrowser());
  } catch {
    // The player reports a wrong P3D_BROWSER itself, and installing another browser would not help.
    return Boolean(process.env.P3D_BROWSER);
  }
}

const program = (name) => () => Boolean(findProgram(name));
const fontFor = (language) => () => Boolean(spawnSync('fc-list', [`:lang=${language}`]).stdout?.length);

export const BROWSER = { debianPackage: 'chromium', isPresent: hasBrowser };

/** Add here whatever a test needs. */
export const TEST_NEEDS = [
  BROWSER,
  { debianPackage: 'xvfb', isPresent: program('Xvfb'), linuxOnly: true },
  { debianPackage: 'firefox-esr', isPresent: () => program('firefox-esr')() || program('firefox')(), linuxOnly: true },
  { debianPackage: 'bsdutils', isPresent: program('script'), linuxOnly: true },
  { debianPackage: 'xauth', isPresent: program('xauth'), linuxOnly: true },
  { debianPackage: 'xdotool', isPresent: program('xdotool'), linuxOnly: true },
  { debianPackage: 'openbox', isPresent: program('openbox'), linuxOnly: true },
  { debianPackage: 'xdg-utils', isPresent: program('xdg-open'), linuxOnly: true },
  // Outside a desktop, xdg-open tells a file's type by its name only with this program.
  { debianPackage: 'libfile-mimeinfo-perl', isPresent: program('mimetype'), linuxOnly: true },
  { debianPackage: 'shared-mime-info', isPresent: program('update-mime-database'), linuxOnly: true },
  { debianPackage: 'desktop-file-utils', isPresent: program('desktop-file-validate'), linuxOnly: true },
  { debianPackage: 'libglib2.0-bin', isPresent: program('gio'), linuxOnly: true },
  { debianPackage: 'systemd', isPresent: program('systemd-analyze'), linuxOnly: true },
  { debianPackage: 'mosquitto', isPresent: program('mosquitto_passwd') },
  { debianPackage: 'openssl', isPresent: program('openssl') },
  { debianPackage: 'libxml2-utils', isPresent: program('xmllint') },
  { debianPackage: 'ffmpeg', isPresent: program('ffmpeg') },
  { debianPackage: 'poppler-utils', isPresent: program('pdftotext') },
  { debianPackage: 'fontconfig', isPresent: program('fc-list'), linuxOnly: true },
  { debianPackage: 'fonts-dejavu-core', isPresent: fontFor('ar'), linuxOnly: true },
  { debianPackage: 'fonts-noto-cjk', isPresent: fontFor('zh-cn'), linuxOnly: true },
];

function missingOf(needs) {
  return needs.filter(({ isPresent, linuxOnly }) => (process.platform === 'linux' || !linuxOnly) && !isPresent());
}

/** Returns the prefix that runs a command as root without a password, or null if there is none. */
function asRoot() {
  if (process.getuid?.() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : null;
}

function aptGet(prefix, args) {
  const [command, ...rest] = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
  spawnSync(command, rest, { stdio: ['ignore', 2, 2] });
}

/**
 * Installs what is missing, if it has the rights. Returns null when all is there, and otherwise what the user must do.
 */
export function provide(needs) {
  const namesMissing = () => missingOf(needs).map(({ debianPackage }) => debianPackage);
  let missing = namesMissing();
  const hasApt = Boolean(findProgram('apt-get'));
  const prefix = missing.length > 0 && hasApt ? asRoot() : null;
  if (prefix) {
    console.error(`Installing with apt-get: ${missing.join(' ')}`);
    aptGet(prefix, ['update']);
    aptGet(prefix, ['install', '-y', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', ...missing]);
    missing = namesMissing();
  }
  if (missing.length === 0) return null;
  if (hasApt) return `Run this, then try again:\n  sudo apt-get update && sudo apt-get install -y ${missing.join(' ')}`;
  if (missing.join() === BROWSER.debianPackage) return `Run this, then try again:\n  ${installCommand()}`;
  return `Install your system's packages for these of Debian's, then try again: ${missing.join(' ')}`;
}

/**
 * Returns whether Electron's binary is there. If not, it starts the download, which goes on in the background for the
 * next start.
 */
export async function fetchElectron() {
  if (!hasDisplay(process.env) || process.env.P3D_BROWSER) return false;
  if (!findElectron()) {
    const installer = spawn(process.execPath, [join(ROOT, 'node_modules/electron/install.js')], { stdio: 'ignore' });
    installer.unref();
    await Promise.race([once(installer, 'exit'), delay(ELECTRON_WAIT_SECONDS * 1000)]);
  }
  return findElectron() !== null;
}
