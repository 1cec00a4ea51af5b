/**
 * Lists the containers and codecs that Chromium can play. A codec that depends on the machine, such as HEVC, is listed
 * as playable, and the page asks for a conversion if it fails.
 */
import type { MovieFacts, SoundFacts, VideoFacts } from './probe.ts';

export interface UnsupportedPart {
  readonly part: 'picture' | 'sound' | 'container';
  /** A familiar name for use in messages, such as `Photo-JPEG video`. */
  readonly name: string;
}

const CONTAINERS = ['MPEG-4', 'QuickTime', 'WebM', 'Matroska', 'Ogg', 'Wave', 'FLAC', 'MPEG Audio', 'ADTS'];
const VIDEO = ['AVC', 'HEVC', 'VP8', 'VP9', 'AV1'];
const SOUND = ['AAC', 'Opus', 'Vorbis', 'FLAC', 'PCM', 'MPEG Audio'];

const FAMILIAR_NAMES: Readonly<Record<string, string>> = {
  AVC: 'H.264',
  JPEG: 'Photo-JPEG',
  RLE: 'Animation (RLE)',
  'MPEG-4 Visual': 'MPEG-4 Part 2',
  'VC-1': 'WMV 9 (VC-1)',
};

export function videoName({ format, version }: VideoFacts): string {
  if (format === 'MPEG Video') return `MPEG-${version || 1} video`;
  return `${FAMILIAR_NAMES[format] ?? (format || 'unknown')} video`;
}

export function soundName({ format, profile }: SoundFacts): string {
  return `${format === 'MPEG Audio' ? `MPEG ${profile}`.trim() : format || 'unknown'} sound`;
}

/** Returns the most important part of a file that the browser cannot play, or null if no such part is known. */
export function unsupportedPartOf({ container, video, sound }: MovieFacts): UnsupportedPart | null {
  if (video && !VIDEO.includes(video.format)) return { part: 'picture', name: videoName(video) };
  const badSound = sound && (!SOUND.includes(sound.format) || /^Layer [12]$/.test(sound.profile));
  if (badSound && !video) return { part: 'sound', name: soundName(sound) };
  if (container && (video || sound) && !CONTAINERS.includes(container)) {
    return { part: 'container', name: `in the ${container} format` };
  }
  return badSound ? { part: 'sound', name: soundName(sound) } : null;
}
