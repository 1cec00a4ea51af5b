/**
 * Every key of the playing show, with the command that it runs and who may press it. The dispatch, the help, the
 * tooltips, the desktop app's menu and the tables of docs/keys.md are all made from these rows.
 * docs/architecture.md lists the steps for adding a key.
 */
import type { KeyName } from '../schema/show/show.ts';

/** The headings of the help, in order. */
export const KEY_GROUPS = ['Steps', 'Time', 'View', 'Models', 'Volumes', 'Stereo', 'Presenting', 'Window'] as const;
export type KeyGroup = (typeof KEY_GROUPS)[number];

/** A run of items in the desktop app's menu. electron/menu.ts says where each one goes. */
export type MenuSection = 'file' | 'steps' | 'auto-run' | 'presenting' | 'stereo' | 'tools' | 'help';

/** Says who may run a command by pressing its key. */
interface Permissions {
  /** A person may, at the keyboard of any of the player's windows, or through its menu or its buttons. */
  readonly person: boolean;
  /** A show may, with `<key>` or another tag that presses a key. A show is untrusted. */
  readonly show: boolean;
  /** A device may, over OSC. Anybody on the network can pose as one. */
  readonly device: boolean;
  /** The key works in a kiosk. If this is false, it does nothing there for a visitor, the show or a device. */
  readonly kiosk: boolean;
}

export type KeySource = Exclude<keyof Permissions, 'kiosk'>;

interface KeyRow {
  /** Tooltips and the menu name only the first of these. */
  readonly keys: readonly [KeyName, ...KeyName[]];
  readonly group: KeyGroup;
  /** A few words for the help, for tooltips and for docs/keys.md. */
  readonly label: string;
  /** Sentences in Markdown that follow the label in docs/keys.md. */
  readonly details?: string;
  readonly allowed: Permissions;
  /** A refused key normally still counts as input and fires what the show binds to it. From a device, this one does not. */
  readonly droppedFromDevices?: true;
  /** The command's item in the desktop app's menu, if it has one. */
  readonly menu?: { readonly section: MenuSection; readonly label: string };
}

const ANYONE: Permissions = { person: true, show: true, device: true, kiosk: true };
const NOT_IN_KIOSK: Permissions = { person: true, show: true, device: true, kiosk: false };
/** Use this for a command that writes files, opens a window or an editor, or reveals a secret. */
const PERSON_ONLY: Permissions = { person: true, show: false, device: false, kiosk: false };

const ROWS = {
  'next-step': {
    keys: ['PageDown', 'n'],
    group: 'Steps',
    label: 'Next step',
    allowed: ANYONE,
    menu: { section: 'steps', label: 'Next Step' },
  },
  'previous-step': {
    keys: ['PageUp'],
    group: 'Steps',
    label: 'Previous step',
    details: 'A previous slide opens at its first layer.',
    allowed: ANYONE,
    menu: { section: 'steps', label: 'Previous Step' },
  },
  'next-layer': {
    keys: ['ArrowDown'],
    group: 'Steps',
    label: 'Next layer',
    details: 'It stays on this slide.',
    allowed: ANYONE,
  },
  'previous-layer': {
    keys: ['ArrowUp'],
    group: 'Steps',
    label: 'Previous layer',
    details: 'It stays on this slide.',
    allowed: ANYONE,
  },
  'next-slide': {
    keys: ['ArrowRight', 'N'],
    group: 'Steps',
    label: 'Next slide',
    details: 'It also resets the view.',
    allowed: ANYONE,
  },
  'previous-slide': {
    keys: ['ArrowLeft'],
    group: 'Steps',
    label: 'Previous slide',
    details: 'It also resets the view.',
    allowed: ANYONE,
  },
  'first-step': {
    keys: ['Home'],
    group: 'Steps',
    label: 'First step',
    details: 'It also resets the view.',
    allowed: ANYONE,
  },
  'last-step': {
    keys: ['End'],
    group: 'Steps',
    label: 'Last step',
    details: 'It also resets the view.',
    allowed: ANYONE,
  },

  'start-auto-run': {
    keys: ['g'],
    group: 'Time',
    label: 'Start auto-run',
    allowed: ANYONE,
    menu: { section: 'auto-run', label: 'Start Auto-run' },
  },
  'stop-auto-run': {
    keys: ['h'],
    group: 'Time',
    label: 'Stop auto-run',
    allowed: ANYONE,
    menu: { section: 'auto-run', label: 'Stop Auto-run' },
  },
  pause: {
    keys: ['p'],
    group: 'Time',
    label: 'Pause',
    details: 'Every clock stops, including that of auto-run.',
    allowed: ANYONE,
  },
  resume: { keys: ['o'], group: 'Time', label: 'Resume', allowed: ANYONE },
  'restart-step': {
    keys: ['r'],
    group: 'Time',
    label: 'Restart this step',
    details: 'Its clocks start again from zero.',
    allowed: ANYONE,
  },

  overview: {
    keys: ['v'],
    group: 'Presenting',
    label: 'Overview',
    details: 'It shows all slides, and can search them.',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'steps', label: 'Overview' },
  },
  'presenter-view': {
    keys: ['P'],
    group: 'Presenting',
    label: 'Presenter view',
    allowed: PERSON_ONLY,
    menu: { section: 'presenting', label: 'Presenter View' },
  },
  'remote-qr-code': {
    keys: ['Q'],
    group: 'Presenting',
    label: 'QR code for the remote',
    details: 'It opens the [remote control](control.md) on a phone.',
    allowed: PERSON_ONLY,
  },
  'laser-pointer': {
    keys: ['x'],
    group: 'Presenting',
    label: 'Laser pointer',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'presenting', label: 'Laser Pointer' },
  },
  'black-screen': {
    keys: ['.'],
    group: 'Presenting',
    label: 'Black screen',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'presenting', label: 'Black Screen' },
  },
  'back-to-menu': {
    keys: ['Backspace'],
    group: 'Presenting',
    label: 'Back to the menu',
    details: 'The menu is the show whose [button](buttons.md) opened this one.',
    allowed: ANYONE,
  },

  'reset-view': { keys: [' '], group: 'View', label: 'Reset the view', allowed: ANYONE },
  'turn-left': { keys: ['H'], group: 'View', label: 'Turn left', allowed: ANYONE },
  'turn-down': { keys: ['J'], group: 'View', label: 'Turn down', allowed: ANYONE },
  'turn-up': { keys: ['K'], group: 'View', label: 'Turn up', allowed: ANYONE },
  'turn-right': { keys: ['L'], group: 'View', label: 'Turn right', allowed: ANYONE },
  'zoom-in': { keys: ['>'], group: 'View', label: 'Zoom in', allowed: ANYONE },
  'zoom-out': { keys: ['<'], group: 'View', label: 'Zoom out', allowed: ANYONE },
  'next-model': { keys: ['M'], group: 'View', label: 'Choose the model to turn', allowed: ANYONE },
  'trackball-mode': {
    keys: ['1'],
    group: 'View',
    label: 'Trackball mode',
    details: 'See the [navigation modes](models.md#on-its-own).',
    allowed: NOT_IN_KIOSK,
  },
  'flight-mode': { keys: ['2'], group: 'View', label: 'Flight mode', allowed: NOT_IN_KIOSK },
  'drive-mode': { keys: ['3'], group: 'View', label: 'Drive mode', allowed: NOT_IN_KIOSK },
  'terrain-mode': { keys: ['4'], group: 'View', label: 'Terrain mode', allowed: NOT_IN_KIOSK },
  'record-path': { keys: ['z'], group: 'View', label: 'Record a camera path', allowed: PERSON_ONLY },
  'save-path': {
    keys: ['Z'],
    group: 'View',
    label: 'Save the camera path',
    details: 'This ends the recording.',
    allowed: PERSON_ONLY,
  },

  'light-from-pointer': {
    keys: ['k'],
    group: 'Models',
    label: 'Light from the pointer',
    details: 'The light stays there until the step changes.',
    allowed: ANYONE,
  },
  'alpha-cut-off': {
    keys: ['u'],
    group: 'Models',
    label: 'Alpha cut-off by pointer',
    details: 'The higher the pointer, the lower the cut-off.',
    allowed: ANYONE,
  },
  opacity: {
    keys: ['i'],
    group: 'Models',
    label: 'Opacity by pointer',
    details: 'The higher the pointer, the more opaque the model.',
    allowed: ANYONE,
  },
  'polygon-mode': {
    keys: ['w'],
    group: 'Models',
    label: 'Filled, wireframe, points',
    details: 'Each press goes on to the next.',
    allowed: ANYONE,
  },
  lighting: { keys: ['l'], group: 'Models', label: 'Lighting on or off', allowed: ANYONE },
  'other-lighting': { keys: ['T'], group: 'Models', label: 'Studio or classic lighting', allowed: ANYONE },
  textures: { keys: ['e'], group: 'Models', label: 'Textures on or off', allowed: ANYONE },
  'back-faces': { keys: ['b'], group: 'Models', label: 'Back faces on or off', allowed: ANYONE },
  'larger-points': { keys: ['+'], group: 'Models', label: 'Larger points', allowed: ANYONE },
  'smaller-points': { keys: ['-'], group: 'Models', label: 'Smaller points', allowed: ANYONE },

  'volume-technique': {
    keys: ['V'],
    group: 'Volumes',
    label: 'Technique',
    details: 'Each press goes on to another [technique](volumes.md#keys).',
    allowed: ANYONE,
  },
  'volume-cutoff': {
    keys: ['a'],
    group: 'Volumes',
    label: 'Cutoff by pointer',
    details: 'The higher the pointer, the higher the cutoff, or the level of a surface.',
    allowed: ANYONE,
  },
  'volume-alpha': {
    keys: ['t'],
    group: 'Volumes',
    label: 'Transparency by pointer',
    details: 'The higher the pointer, the fainter the volume.',
    allowed: ANYONE,
  },
  'volume-exterior': {
    keys: ['y'],
    group: 'Volumes',
    label: 'Outside the hull, by pointer',
    details: 'The higher the pointer, the fainter what lies outside the hull.',
    allowed: ANYONE,
  },

  stereo: {
    keys: ['d'],
    group: 'Stereo',
    label: 'Stereo on or off',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'stereo', label: 'Stereo' },
  },
  'next-stereo-mode': { keys: ['D'], group: 'Stereo', label: 'Next stereo mode', allowed: NOT_IN_KIOSK },
  'swap-eyes': { keys: ['S'], group: 'Stereo', label: 'Swap the eyes', allowed: NOT_IN_KIOSK },
  'less-depth': { keys: ['['], group: 'Stereo', label: 'Less depth', allowed: NOT_IN_KIOSK },
  'more-depth': { keys: [']'], group: 'Stereo', label: 'More depth', allowed: NOT_IN_KIOSK },

  'full-screen': { keys: ['f', 'F5'], group: 'Window', label: 'Full screen', allowed: NOT_IN_KIOSK },
  cursor: { keys: ['c'], group: 'Window', label: 'Hide or show the cursor', allowed: NOT_IN_KIOSK },
  reload: {
    keys: ['R'],
    group: 'Window',
    label: 'Reload the show',
    details: 'It stays on this step. If the file cannot be read, the old version plays on.',
    allowed: { person: true, show: true, device: false, kiosk: false },
    droppedFromDevices: true,
    menu: { section: 'file', label: 'Reload' },
  },
  edit: {
    keys: ['E'],
    group: 'Window',
    label: 'Edit the show',
    details: 'See [authoring](authoring.md).',
    allowed: PERSON_ONLY,
    menu: { section: 'file', label: 'Edit the Show' },
  },
  inspect: {
    keys: ['I'],
    group: 'Window',
    label: 'Inspect positions, time',
    details: 'See [authoring](authoring.md).',
    allowed: PERSON_ONLY,
    menu: { section: 'tools', label: 'Inspect' },
  },
  screenshot: {
    keys: ['m'],
    group: 'Window',
    label: 'Save a screenshot',
    details: 'It goes to the working folder, or to Pictures in the packaged app.',
    allowed: PERSON_ONLY,
    menu: { section: 'file', label: 'Save a Screenshot' },
  },
  statistics: {
    keys: ['s'],
    group: 'Window',
    label: 'Statistics',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'tools', label: 'Statistics' },
  },
  help: {
    keys: ['?'],
    group: 'Window',
    label: 'Keys',
    details: 'It shows or hides the list of keys.',
    allowed: NOT_IN_KIOSK,
    menu: { section: 'help', label: 'Keys' },
  },
  leave: {
    keys: ['Escape'],
    group: 'Window',
    label: 'Close, go back or quit',
    details: 'See [what Escape does](#what-escape-does).',
    allowed: { person: true, show: true, device: false, kiosk: true },
    droppedFromDevices: true,
  },
} satisfies Record<string, KeyRow>;

/** The name of something that a key does. It is never accepted in place of a key. */
export type KeyCommand = keyof typeof ROWS;

export const KEYMAP: Readonly<Record<KeyCommand, KeyRow>> = ROWS;

/** All commands, in the order of their rows. */
export const KEY_COMMANDS = Object.keys(ROWS) as readonly KeyCommand[];

const COMMANDS_BY_KEY: ReadonlyMap<KeyName, KeyCommand> = new Map(
  KEY_COMMANDS.flatMap((command) => KEYMAP[command].keys.map((key) => [key, command] as const)),
);

/** Returns the command of a key, whoever may press it, or null if the key has none. */
export function commandOfKey(key: KeyName): KeyCommand | null {
  return COMMANDS_BY_KEY.get(key) ?? null;
}

export function isAllowed(command: KeyCommand, source: KeySource, inKiosk: boolean): boolean {
  const { allowed } = KEYMAP[command];
  return allowed[source] && (allowed.kiosk || !inKiosk);
}

/**
 * Returns the command that runs when a show presses `key`, or null. Stills and exports follow a show's keys too, so
 * this takes no account of a kiosk.
 */
export function commandOfShowKey(key: KeyName): KeyCommand | null {
  const command = commandOfKey(key);
  return command && isAllowed(command, 'show', false) ? command : null;
}

const KEY_CAPTIONS: ReadonlyMap<KeyName, string> = new Map([
  [' ', 'Space'],
  ['PageDown', 'Page Down'],
  ['PageUp', 'Page Up'],
  ['ArrowDown', '↓'],
  ['ArrowUp', '↑'],
  ['ArrowRight', '→'],
  ['ArrowLeft', '←'],
  ['Escape', 'Esc'],
]);

/** Returns a key's name as it is printed on a keyboard. */
export function captionOf(key: KeyName): string {
  return KEY_CAPTIONS.get(key) ?? key;
}

/** Returns the caption of a command's first key, for a tooltip or a message. */
export function keyHint(command: KeyCommand): string {
  return captionOf(KEYMAP[command].keys[0]);
}
