/**
 * Rewrites a Present3D command line into one that commander can parse. Some of Present3D's flags take a fixed number of
 * separate values, which commander does not support, and others have no effect in this player.
 */
import { existsSync } from 'node:fs';
import { matchName, STEREO_FLAG_VALUES } from '../show/settings/stereo-settings.ts';
import { ENDPOINT } from './network-options.ts';

/** The largest count of numbers that each of these flags takes. */
const NUMBER_FLAGS = new Map([
  ['-s', 3],
  ['--window', 4],
  ['--borderless-window', 4],
  ['--clear-color', 4],
]);

/**
 * These flags of Present3D and OpenSceneGraph have no effect here. The index is the number of values that a flag takes.
 */
const IGNORED_BY_VALUE_COUNT = [
  `--viewer --authoring --publishing --devices -devices --http-control
   --set-viewer --no-set-viewer --update-active --update-all --release-and-compile --ico --enable-object-cache
   --SingleThreaded --CullDrawThreadPerContext --DrawThreadPerContext --CullThreadPerCameraDrawThreadPerContext
   --run-on-demand --run-continuous --wowvx --wowvx-20 --wowvx-42 --3d-sd --panoramic-sd --rgba --stencil
   --accum-rgb --accum-rgba --sync --keystone-on --keystone-off --cc`,
  `-c -n -f -o --http-server-address --http-server-port --http-document-root --targetFrameRate
   --timeDelayOnNewSlideWithMovies --screenshot --output --run-max-frame-rate --wow-content --wow-factor --wow-offset
   --wow-zd --wow-vz --wow-M --wow-C --radius --collar --im --display --samples --keystone --serialize-draw
   --num-db-threads --num-http-threads --texture-pool-size --buffer-object-pool-size --gl-version --gl-flags
   --gl-profile-mask --swap-method --menubar-behavior --implicit-buffer-attachment-render-mask
   --implicit-buffer-attachment-resolve-mask`,
  '',
  '--login',
];

const IGNORED_FLAGS = new Map(
  IGNORED_BY_VALUE_COUNT.flatMap((flags, count) => (flags.match(/\S+/g) ?? []).map((flag) => [flag, count] as const)),
);

/**
 * Decides whether the word after `--stereo` is a mode, perhaps a mistyped one, rather than the show or another flag.
 */
function meansStereoMode(word: string | undefined): word is string {
  return (
    word !== undefined &&
    (matchName(STEREO_FLAG_VALUES, word) !== null || (/^\w[\w-]*$/.test(word) && !existsSync(word)))
  );
}

export function rewriteArguments(argv: readonly string[]): { words: string[]; ignored: string[] } {
  const rest = [...argv];
  const words: string[] = [];
  const deferred: string[] = [];
  const ignored = new Set<string>();
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const numberCount = NUMBER_FLAGS.get(word);
    if (word === '--') {
      words.push(...deferred.splice(0), word, ...rest.splice(0));
    } else if (numberCount) {
      const numbers: string[] = [];
      while (numbers.length < numberCount && /^[-+]?\.?\d[\d.,e+\- ]*$/i.test(rest[0] ?? ''))
        numbers.push(...rest.splice(0, 1));
      words.push(word === '--borderless-window' ? '--window' : word, numbers.join(' '));
    } else if (word === '--stereo') {
      words.push(word, ...(meansStereoMode(rest[0]) ? rest.splice(0, 1) : ['ON']));
    } else if (
      (word === '--lead' || word === '--remote') &&
      !ENDPOINT.test(rest[0] ?? '') &&
      !/^(?!http|file)\w+:\/\//.test(rest[0] ?? '')
    ) {
      // The next word is not this flag's optional value. The flag is moved to the end, so that commander does not take
      // the show's name for its value.
      deferred.push(word);
    } else if (IGNORED_FLAGS.has(word)) {
      ignored.add(word);
      rest.splice(0, IGNORED_FLAGS.get(word));
    } else {
      words.push(word);
    }
  }
  return { words: [...words, ...deferred], ignored: [...ignored] };
}
