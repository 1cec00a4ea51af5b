/** Reads and rewrites the text of HLS playlists (RFC 8216). */

export type LinkRole = 'playlist' | 'key' | 'segment';
export type PlaylistVariables = Readonly<Record<string, string>>;

export interface Link {
  readonly uri: string;
  readonly role: LinkRole;
  /** The variables that the playlist defines. A playlist that it links to may import them. */
  readonly variables: PlaylistVariables;
}

/**
 * These tags are removed, and a stream plays without them. Those for low latency and content steering need a direct
 * connection to the server, and the others carry extras such as adverts.
 */
const DROPPED =
  /^#EXT-X-(SERVER-CONTROL|PART|PART-INF|PRELOAD-HINT|RENDITION-REPORT|CONTENT-STEERING|DATERANGE|SESSION-DATA):/;
const ATTRIBUTE = /(?<=[:,]\s?)([A-Z0-9-]+)=("[^"]*"|[^,]*)/g;
const MAX_URI_LENGTH = 8192;

export function isPlaylist(text: string): boolean {
  return text.trimStart().startsWith('#EXTM3U');
}

function linesOf(text: string): string[] {
  return text.split(/[\r\n]+/).map((line) => line.trim());
}

function unquoted(value: string): string {
  return value.replace(/^"|"$/g, '');
}

function roleInTag(line: string): LinkRole {
  if (/^#EXT-X-(SESSION-)?KEY:/.test(line)) return 'key';
  return line.startsWith('#EXT-X-MAP:') ? 'segment' : 'playlist';
}

/**
 * Returns the playlist with each URI replaced by the result of `replace`. `inherited` supplies the variables that the
 * playlist defines with IMPORT or QUERYPARAM.
 */
export function rewritePlaylist(
  text: string,
  replace: (link: Link) => string,
  inherited: PlaylistVariables = {},
): string {
  const variables: Record<string, string> = Object.create(null);
  const replaced = (written: string, role: LinkRole): string => {
    if (written.startsWith('data:')) return written;
    let charactersLeft = MAX_URI_LENGTH;
    const uri = written.replace(/\{\$([\w-]+)\}/g, (whole, name: string) => {
      const value = variables[name] ?? whole;
      charactersLeft -= value.length;
      return charactersLeft < 0 ? '' : value;
    });
    return replace({ uri, role, variables });
  };
  let nextRole: LinkRole = 'segment';
  const lines = linesOf(text).flatMap((line): string[] => {
    if (line === '' || DROPPED.test(line)) return [];
    if (line.startsWith('#EXT-X-DEFINE:')) {
      const given = Object.fromEntries(
        [...line.matchAll(ATTRIBUTE)].map(([, name, value = '']) => [name, unquoted(value)]),
      );
      const name: string = given.NAME ?? given.IMPORT ?? given.QUERYPARAM ?? '';
      variables[name] = given.VALUE ?? (Object.hasOwn(inherited, name) ? inherited[name] : '');
      return [];
    }
    if (line.startsWith('#EXT-X-STREAM-INF:')) nextRole = 'playlist';
    if (line.startsWith('#EXT-X-')) {
      return [
        line.replace(ATTRIBUTE, (whole, name: string, value: string) =>
          name === 'URI' ? `URI="${replaced(unquoted(value), roleInTag(line))}"` : whole,
        ),
      ];
    }
    if (line.startsWith('#')) return [line];
    const role = nextRole;
    nextRole = 'segment';
    return [replaced(line, role)];
  });
  return `${lines.join('\n')}\n`;
}

/** Returns the total length of the segments, or null if the playlist is live or only lists other playlists. */
export function recordedSeconds(text: string): number | null {
  const lines = linesOf(text);
  if (!lines.includes('#EXT-X-ENDLIST') && !lines.includes('#EXT-X-PLAYLIST-TYPE:VOD')) return null;
  return lines.reduce((sum, line) => sum + (Number(/^#EXTINF:\s*([\d.]+)/.exec(line)?.[1]) || 0), 0) || null;
}
