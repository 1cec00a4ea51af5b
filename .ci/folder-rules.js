// These are the rules for which folder may import which, in the form that dependency-cruiser takes.
// docs/architecture.md gives the reasons. An import that no rule allows is an error, even if it is only of a type.

/** Code in these has no page, three.js or Node in it, so both the page and the host may use it. */
const SHARED = ['schema/', 'player/keymap.ts', 'player/timeline/', 'player/protocol/'];

/** Each part of the page may use the shared code, and these other folders of `player/`. */
const PAGE = {
  text: [],
  layout: ['text'],
  formats: ['text'],
  workers: ['formats'],
  camera: [],
  scene: ['text', 'layout', 'camera'],
  objects: ['text', 'layout', 'formats', 'workers', 'camera', 'scene'],
  render: ['camera', 'scene', 'objects'],
  playback: ['camera', 'scene', 'render'],
  ui: ['workers', 'camera', 'scene', 'objects', 'render', 'playback'],
};

/** Each part of the host may use the shared code, and the parts that come before it here. */
const HOST = [
  'util/',
  'show/',
  'windows/',
  'export/',
  'check/',
  'interactive/',
  'shell/',
  'setup/',
  'cli/',
  'cli.ts',
].map((part) => `player/host/${part}`);

const startsWithAny = (paths) => `^(${paths.map((path) => path.replaceAll('.', '\\.')).join('|')})`;
const mayUse = (from, to) => ({ from: { path: startsWithAny([from]) }, to: { path: startsWithAny([from, ...to]) } });
const mayUseEarlier = (parts, below) => parts.map((part, index) => mayUse(part, [...below, ...parts.slice(0, index)]));
const never = (name, from, to) => ({ name, severity: 'error', from, to });

export const FOLDER_RULES = {
  allowedSeverity: 'error',
  allowed: [
    ...mayUseEarlier(SHARED, []),
    ...Object.entries(PAGE).map(([name, others]) =>
      mayUse(`player/${name}/`, [...SHARED, ...others.map((other) => `player/${other}/`)]),
    ),
    ...mayUseEarlier(HOST, SHARED),
    // `p3d check` reads files and lays out text with the page's own code, so that the two cannot disagree.
    mayUse('player/host/check/', ['player/formats/', 'player/text/', 'player/layout/']),
    // The host tells a volume from other files by the page's own code.
    mayUse('player/host/show/files/', ['player/formats/volume/', 'player/formats/picture/tiff/']),
    // An exported site gets each SVG from the page's own parser too, written anew without its scripts.
    mayUse('player/host/export/', ['player/formats/picture/svg/']),
    mayUse('electron/', [...SHARED, 'player/host/']),
    // An editor's extension knows only the preview's messages, since it works with whichever `p3d` is installed.
    mayUse('editors/', ['player/host/interactive/lsp/preview/messages.ts']),
    { from: {}, to: { pathNot: '^(schema|player|electron|editors|tests)/' } },
  ],
  forbidden: [
    never('import-cycle', {}, { circular: true }),
    never(
      'node-outside-the-host',
      { pathNot: '^(player/host|electron|editors/vscode/src)/' },
      { dependencyTypes: ['core'] },
    ),
    // Importing Electron from plain Node starts a download of its binary.
    never('electron-outside-its-folder', { pathNot: '^electron/' }, { path: '(^|node_modules/)electron($|/.*\\.js$)' }),
    never(
      'three-in-shared-code',
      { path: startsWithAny([...SHARED, 'player/text/']) },
      { path: '(^|node_modules/)three($|/)' },
    ),
  ],
};
