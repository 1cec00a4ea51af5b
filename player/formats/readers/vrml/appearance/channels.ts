/** Tells from a picture file's header which channels it has. They decide how a VRML texture combines with a material. */

export interface Channels {
  readonly color: boolean;
  readonly alpha: boolean;
}

const PNG_START = 0x89504e47;
const [PNG_TRANSPARENCY, PNG_DATA] = [0x74524e53, 0x49444154];
const [PNG_COLOR_TYPE_AT, PNG_COLOR_BIT, PNG_ALPHA_BIT] = [25, 2, 4];
const JPEG_START = 0xffd8;
/** These markers start the frame of a baseline, an extended and a progressive JPEG. */
const JPEG_FRAMES = [0xffc0, 0xffc1, 0xffc2];

function pngChannels(view: DataView): Channels {
  const type = view.getUint8(PNG_COLOR_TYPE_AT);
  let alpha = (type & PNG_ALPHA_BIT) !== 0;
  for (let at = 8; at + 8 <= view.byteLength && view.getUint32(at + 4) !== PNG_DATA; at += view.getUint32(at) + 12) {
    alpha ||= view.getUint32(at + 4) === PNG_TRANSPARENCY;
  }
  return { color: (type & PNG_COLOR_BIT) !== 0, alpha };
}

function isGreyJpeg(view: DataView): boolean {
  for (let at = 2; at + 10 <= view.byteLength; at += view.getUint16(at + 2) + 2) {
    if (JPEG_FRAMES.includes(view.getUint16(at))) return view.getUint8(at + 9) === 1;
  }
  return false;
}

/** VRML 97 defines this for PNG and JPEG. A picture in any other format counts as having colour and no alpha. */
export function channelsOf(bytes: Uint8Array): Channels {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length <= PNG_COLOR_TYPE_AT) return { color: true, alpha: false };
  if (view.getUint32(0) === PNG_START) return pngChannels(view);
  return { color: !(view.getUint16(0) === JPEG_START && isGreyJpeg(view)), alpha: false };
}
