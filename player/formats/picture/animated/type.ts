/** This is enough to get past a colour profile that comes before an APNG's `acTL` chunk. */
const HEAD_BYTES = 65536;
const WEBP_ANIMATION_FLAG = 0x02;

export type AnimatedType = 'image/gif' | 'image/png' | 'image/webp';

/** Returns the media type of a picture that may be animated, or null if it is certainly a still. */
export function animatedTypeOf(bytes: Uint8Array): AnimatedType | null {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, HEAD_BYTES));
  if (/^GIF8[79]a/.test(head)) return 'image/gif';
  if (/^RIFF.{4}WEBPVP8X/s.test(head) && (bytes[20] ?? 0) & WEBP_ANIMATION_FLAG) return 'image/webp';
  return /^.PNG/s.test(head) && head.split('IDAT', 1)[0]?.includes('acTL') ? 'image/png' : null;
}
