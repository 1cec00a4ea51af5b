/** Chooses the decoder for a transfer syntax. Each is loaded on first use. */
import { unsupportedVolume } from '../../common/notes.ts';
import { DECOMPRESS_ADVICE, type Decode } from './stored-frame.ts';

const ROOT = '1.2.840.10008.1.2.';

/** Each pattern is matched against what follows `ROOT` in the transfer syntax. */
const CODECS: readonly (readonly [RegExp, () => Promise<Decode>])[] = [
  [/^1\.98$/, async () => (await import('./simple.ts')).decodePlain],
  [/^5$/, async () => (await import('./simple.ts')).decodeRle],
  [/^8\.1$/, async () => (await import('./simple.ts')).decodeDeflated],
  [/^4\.(5[0135])$/, async () => (await import('./lossy-jpeg.ts')).decodeLossyJpeg],
  [/^4\.(57|70)$/, async () => (await import('./lossless-jpeg.ts')).decodeLosslessJpeg],
  [/^4\.8[01]$/, async () => (await import('./jpeg-ls.ts')).loadJpegLs()],
  [/^4\.(9[0-3]|20[1-3])$/, async () => (await import('./jpeg-2000.ts')).loadJpeg2000()],
];

function nameOf(ending: string): string {
  if (/^4\.10\d/.test(ending)) return 'as a video';
  return /^4\.11[0-2]$/.test(ending) ? 'as JPEG XL' : 'in a rare or private way';
}

/** Rejects with a `ProblemError` if there is no decoder. */
export async function codecFor(syntax: string): Promise<Decode> {
  const ending = syntax.startsWith(ROOT) ? syntax.slice(ROOT.length) : '';
  const load = CODECS.find(([pattern]) => pattern.test(ending))?.[1];
  if (!load) throw unsupportedVolume(`is compressed ${nameOf(ending)}`, DECOMPRESS_ADVICE);
  return load();
}
