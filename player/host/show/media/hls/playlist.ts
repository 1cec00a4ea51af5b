/** Reads and rewrites the text of HLS playlists (RFC 8216). */
import { parseTag, type Tag, writeTag } from './tags.ts';

export type LinkRole = 'playlist' | 'key' | 'segment';
export type PlaylistVariables = Readonly<Record<string, string>>;

export interface Link {
  readonly uri: string;
  readonly role: LinkRole;
  /** This is the tag that holds the link, or the `EXT-X-STREAM-INF` before it. A plain segment has none. */
  readonly tag: Tag | null;
  /** The variables that the playlist defines. A playlist that it links to may import them. */
  readonly variables: PlaylistVariables;
}

const MAX_VALUE_LENGTH = 8192;
const PLAIN_DATA = /^data:[\w/+.=;,%-]*$/;

export function isPlaylist(text: string): boolean {
  return text.trimStart().startsWith('#EXTM3U');
}

function linesOf(text: string): string[] {
  return text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
}

function roleIn(tag: Tag | null): LinkRole {
  if (!tag || tag.name === 'EXT-X-MAP') return 'segment';
  return tag.name.endsWith('-KEY') ? 'key' : 'playlist';
}

function withVariables(written: string, variables: PlaylistVariables): string {
  let charactersLeft = MAX_VALUE_LENGTH;
  return written.replace(/\{\$([\w-]+)\}/g, (whole, name: string) => {
    const value = variables[name] ?? whole;
    charactersLeft -= value.length;
    return charactersLeft < 0 ? '' : value;
  });
}

/**
 * Writes the playlist anew, with each URI replaced by the result of `replace`, and without whatever is not understood.
 * `inherited` supplies the variables that the playlist defines with IMPORT or QUERYPARAM.
 */
export function rewritePlaylist(
  text: string,
  replace: (link: Link) => string,
  inherited: PlaylistVariables = {},
): string {
  const variables: Record<string, string> = Object.create(null);
  const replaced = (uri: string, tag: Tag | null): string => {
    const role = roleIn(tag);
    // A playlist in a `data:` URI would bring links of its own.
    return role !== 'playlist' && PLAIN_DATA.test(uri) ? uri : replace({ uri, role, tag, variables });
  };
  let variant: Tag | null = null;
  const lines = linesOf(text).flatMap((line) => {
    if (!line.startsWith('#')) {
      const link = replaced(withVariables(line, variables), variant);
      variant = null;
      return link;
    }
    const parsed = parseTag(line);
    const attributes = new Map([...parsed.attributes].map(([key, value]) => [key, withVariables(value, variables)]));
    const tag = { ...parsed, attributes };
    if (tag.name === 'EXT-X-STREAM-INF') variant = tag;
    if (tag.name === 'EXT-X-DEFINE') {
      const name = attributes.get('NAME') ?? attributes.get('IMPORT') ?? attributes.get('QUERYPARAM') ?? '';
      variables[name] = parsed.attributes.get('VALUE') ?? ((Object.hasOwn(inherited, name) && inherited[name]) || '');
    }
    return writeTag(tag, (uri) => replaced(uri, tag)) ?? [];
  });
  return `${lines.join('\n')}\n`;
}

export function linksOf(text: string, inherited?: PlaylistVariables): Link[] {
  const links: Link[] = [];
  rewritePlaylist(text, (link) => String(links.push(link)), inherited);
  return links;
}

/** Returns the link to the variant of the highest quality, or undefined if the playlist lists segments itself. */
export function bestVariant(links: readonly Link[]): Link | undefined {
  const bandwidthOf = ({ tag }: Link): number => Number(tag?.attributes.get('BANDWIDTH')) || 0;
  return links.filter(({ tag }) => tag?.name === 'EXT-X-STREAM-INF').sort((a, b) => bandwidthOf(b) - bandwidthOf(a))[0];
}

/** Returns the total length of the segments, or null if the playlist is live or only lists other playlists. */
export function recordedSeconds(text: string): number | null {
  const tags = tagsOf(text);
  const hasEnd = ({ name, value }: Tag): boolean =>
    name === 'EXT-X-ENDLIST' || (name === 'EXT-X-PLAYLIST-TYPE' && value === 'VOD');
  if (!tags.some(hasEnd)) return null;
  return tags.reduce((sum, { name, value }) => sum + ((name === 'EXTINF' && Number.parseFloat(value)) || 0), 0) || null;
}

/**
 * Returns the link to the playlist with the sound that the page plays. As in hls.js, that is the variant's default
 * rendition, or else its first. A rendition with no URI of its own is part of the variant.
 */
export function soundLink(text: string, inherited?: PlaylistVariables): Link | undefined {
  const links = linksOf(text, inherited);
  const variant = bestVariant(links);
  const group = variant?.tag?.attributes.get('AUDIO');
  const isRendition = (tag: Tag | null): boolean =>
    tag?.attributes.get('TYPE') === 'AUDIO' && tag.attributes.get('GROUP-ID') === group;
  const isDefault = (tag: Tag | null): boolean => tag?.attributes.get('DEFAULT') === 'YES';
  const all = tagsOf(text).filter(isRendition);
  const chosen = all.find(isDefault) ?? all[0];
  if (chosen && !chosen.attributes.has('URI')) return variant;
  const renditions = links.filter(({ tag }) => isRendition(tag));
  return renditions.find(({ tag }) => isDefault(tag)) ?? renditions[0] ?? variant;
}

function tagsOf(text: string): Tag[] {
  return linesOf(text).flatMap((line) => (line.startsWith('#') ? parseTag(line) : []));
}
