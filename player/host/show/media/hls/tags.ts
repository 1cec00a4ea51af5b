/**
 * Parses the tags of an HLS playlist (RFC 8216), and writes them anew. Only what is listed here is written, so no other
 * reader of the result, such as ffmpeg, can find a link in it that the player has not seen.
 */

export interface Tag {
  /** The name has no `#`, as in `EXT-X-KEY`. */
  readonly name: string;
  /** This is all that follows the colon. */
  readonly value: string;
  /** The values have no quotes around them. */
  readonly attributes: ReadonlyMap<string, string>;
}

const NONE = /^/;
const NUMBER = /^\d*\.?\d+(e[+-]?\d+)?/i;
const KEY = 'METHOD "URI" IV "KEYFORMAT" "KEYFORMATVERSIONS"';

/**
 * Each tag has either the pattern of its value, or the names of its attributes, in quotes if their values are. The tags
 * for low latency and content steering are missing on purpose, because they need a direct connection to the server.
 */
const TAGS = new Map<string, RegExp | string>([
  ['EXTM3U', NONE],
  ['EXTINF', NUMBER],
  ['EXT-X-VERSION', NUMBER],
  ['EXT-X-TARGETDURATION', NUMBER],
  ['EXT-X-MEDIA-SEQUENCE', NUMBER],
  ['EXT-X-DISCONTINUITY-SEQUENCE', NUMBER],
  ['EXT-X-BITRATE', NUMBER],
  ['EXT-X-BYTERANGE', /^\d+(@\d+)?/],
  ['EXT-X-PLAYLIST-TYPE', /^(VOD|EVENT)/i],
  ['EXT-X-PROGRAM-DATE-TIME', /^[\d:.TZ+-]+/],
  ['EXT-X-DISCONTINUITY', NONE],
  ['EXT-X-GAP', NONE],
  ['EXT-X-ENDLIST', NONE],
  ['EXT-X-INDEPENDENT-SEGMENTS', NONE],
  ['EXT-X-START', 'TIME-OFFSET PRECISE'],
  ['EXT-X-KEY', KEY],
  ['EXT-X-SESSION-KEY', KEY],
  ['EXT-X-MAP', '"URI" "BYTERANGE"'],
  [
    'EXT-X-MEDIA',
    'TYPE "URI" "GROUP-ID" "NAME" "LANGUAGE" DEFAULT AUTOSELECT FORCED "INSTREAM-ID" "CHARACTERISTICS" "CHANNELS"',
  ],
  [
    'EXT-X-STREAM-INF',
    'BANDWIDTH AVERAGE-BANDWIDTH SCORE "CODECS" "SUPPLEMENTAL-CODECS" RESOLUTION FRAME-RATE HDCP-LEVEL VIDEO-RANGE "AUDIO" "VIDEO" "SUBTITLES"',
  ],
]);

const ATTRIBUTE = /(?<![\w-])([\w-]+)\s*=\s*(?:"([^"]*)"|([^,]*))/g;

/** Parses a line that starts with `#`. A comment gives a tag that `writeTag` does not know. */
export function parseTag(line: string): Tag {
  const [, name = '', value = ''] = /^#([\w-]*)\s*:?\s*(.*)/s.exec(line) ?? [];
  const pairs = [...value.matchAll(ATTRIBUTE)].map(
    ([, key = '', quoted, plain = '']) => [key, quoted ?? plain.trim()] as const,
  );
  return { name, value, attributes: new Map(pairs) };
}

/** Returns null for a tag that is not understood. `linkFor` is given the tag's URI, and returns the one to write. */
export function writeTag({ name, value, attributes }: Tag, linkFor: (uri: string) => string): string | null {
  const form = TAGS.get(name);
  if (form === undefined) return null;
  if (form === NONE) return `#${name}`;
  if (form instanceof RegExp) {
    const understood = form.exec(value)?.[0].toUpperCase();
    return understood === undefined ? null : `#${name}:${understood}${name === 'EXTINF' ? ',' : ''}`;
  }
  const written = form.split(' ').flatMap((listed) => {
    const key = listed.replaceAll('"', '');
    const given = attributes.get(key);
    if (given === undefined) return [];
    if (key === listed) return /^[\w.-]+$/.test(given) ? `${key}=${given}` : [];
    // To ffmpeg, a backslash hides the closing quote and a zero byte ends the line.
    return `${key}="${key === 'URI' ? linkFor(given) : given.replace(/[\\"#\p{Cc}\u2028\u2029]/gu, '')}"`;
  });
  return `#${name}:${written.join(',')}`;
}
