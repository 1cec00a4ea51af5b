/** Recognises DICOM by a file's first bytes, without loading the parser. */
import { viewOf } from '../common/head.ts';
import { encodingAt, firstElementOffset, textAt } from './header/encoding.ts';

/** A data set starts with the group of commands, of the meta header, or of identification. */
const FIRST_GROUPS = [0x0000, 0x0002, 0x0008];
const ELEMENTS_TO_CHECK = 3;
const UNDEFINED_LENGTH = 0xffffffff;

/** Returns whether the bytes start with a few short elements in rising order of their tags. */
function startsWithElements(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const { explicit, littleEndian } = encodingAt(bytes, 0);
  for (let count = 0, at = 0, previous = -1; count < ELEMENTS_TO_CHECK; count++) {
    if (at + 12 > bytes.length) return false;
    const group = view.getUint16(at, littleEndian);
    const tag = group * 0x10000 + view.getUint16(at + 2, littleEndian);
    if (tag <= previous || !(count === 0 ? FIRST_GROUPS.includes(group) : group <= 0x0028)) return false;
    const isLong = explicit && /^(O.|SQ|UN)$/.test(textAt(bytes, at + 4, 2));
    const length =
      explicit && !isLong ? view.getUint16(at + 6, littleEndian) : view.getUint32(at + (isLong ? 8 : 4), littleEndian);
    if (length === UNDEFINED_LENGTH) return count > 0;
    // The first element of a group, if it is numbered 0, holds the group's length in four bytes.
    if (tag % 0x10000 === 0 ? length !== 4 : tag >>> 16 === 0 && count === 0) return false;
    at += (isLong ? 12 : 8) + length;
    previous = tag;
  }
  return true;
}

/** `firstBytes` are the first 1024 bytes of a file, or all of a shorter one. */
export function isDicom(firstBytes: Uint8Array): boolean {
  return firstElementOffset(firstBytes) > 0 || startsWithElements(firstBytes);
}
