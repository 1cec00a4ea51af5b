/** Recognises HDR movies, and writes the table with which ffmpeg tone-maps them. */
import type { VideoTrack } from 'mediainfo.js';
import { type HdrSignal, TONE_TABLE_SIZE, toneTable } from '../../../protocol/media/tone-map.ts';

export interface HdrFacts extends HdrSignal {
  /** This is the name by which ffmpeg's `scale` filter knows the matrix from YUV to RGB. */
  readonly matrix: 'bt2020' | 'bt709';
}

/** MediaInfo joins the values that the container and the stream give, so these look for a name anywhere in a value. */
export function hdrOf(track: VideoTrack): HdrFacts | null {
  const stated = `${track.transfer_characteristics} ${track.transfer_characteristics_Original}`;
  const compatible = track.transfer_characteristics === undefined ? track.HDR_Format_Compatibility : '';
  const names = `${stated} ${compatible}`;
  // An HLG stream may also name an ordinary curve, for the sake of old televisions.
  const transfer = /HLG/.test(names) ? 'hlg' : /PQ|HDR10/.test(names) ? 'pq' : null;
  if (!transfer || hasOnlyDolbyColors(track)) return null;
  const { colour_primaries: primaries = '', matrix_coefficients: matrix = '' } = track;
  return {
    transfer,
    primaries: primaries.includes('P3') ? 'p3' : primaries.startsWith('BT.709') ? 'bt709' : 'bt2020',
    matrix: matrix.startsWith('BT.709') ? 'bt709' : 'bt2020',
  };
}

/** Most Dolby Vision has a base layer of HLG, PQ or ordinary video. Without one, only Dolby's own decoder gets it right. */
export function hasOnlyDolbyColors({ HDR_Format_Profile: profile = '', ...track }: VideoTrack): boolean {
  return (
    /^(dvhe|dvh1)\.05/.test(profile) || (/^dav1\.10/.test(profile) && !/\w/.test(track.HDR_Format_Compatibility ?? ''))
  );
}

export function hdrName({ transfer }: HdrSignal): string {
  return `${transfer.toUpperCase()} HDR`;
}

/** Returns the text of a `.cube` file, for ffmpeg's `lut3d` filter. Every ffmpeg has that, but not all have `zscale`. */
export function cubeFileOf(signal: HdrSignal): string {
  const values = Array.from(toneTable(signal), (value, index) => value.toFixed(4) + (index % 3 === 2 ? '\n' : ' '));
  return `LUT_3D_SIZE ${TONE_TABLE_SIZE}\n${values.join('')}`;
}
