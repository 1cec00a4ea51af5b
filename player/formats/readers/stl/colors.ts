/**
 * Reads the colours of a binary STL file. Two conventions put five bits of each channel in a facet's attribute, and
 * they disagree both on the channels' order and on the meaning of the top bit.
 */

const TOP_BIT = 0x8000;
const WHITE = [1, 1, 1];
/** These fill memory that was never set, or would make the whole model black. */
const JUNK = [0xcccc, 0xcdcd, 0xbaad, 0xf00d, 0xffff, TOP_BIT];
/** MeshLab writes this header with Materialise's order of channels, but sets the top bit where there is a colour. */
const MESHLAB_HEADER = 'COLOR=\x7f\x7f\x7f MATERIAL=';

interface Convention {
  readonly hasColor: (attribute: number) => boolean;
  readonly redIsLow: boolean;
  /** A facet without a colour of its own has this one. */
  readonly usual: readonly number[];
}

const hasTopBit = (attribute: number): boolean => attribute >= TOP_BIT;

/** VisCAM and SolidView leave no mark in the header, so their colours must be told from other uses of the bytes. */
function looksLikeVisCam(attributes: Uint16Array): boolean {
  const uncolored = new Set<number>();
  let hasColors = false;
  for (let facet = 0; facet < attributes.length && uncolored.size <= 2; facet++) {
    const attribute = attributes[facet] as number;
    if (!hasTopBit(attribute)) uncolored.add(attribute);
    else hasColors ||= attribute !== attributes[0] || !JUNK.includes(attribute);
  }
  return hasColors && uncolored.size <= 2;
}

function conventionOf(header: Uint8Array, attributes: Uint16Array): Convention | null {
  const text = String.fromCharCode(...header);
  if (text.startsWith(MESHLAB_HEADER)) {
    return attributes.some(hasTopBit) ? { hasColor: hasTopBit, redIsLow: true, usual: WHITE } : null;
  }
  // A material starts with its diffuse colour.
  const given = /COLOR=(...)/s.exec(text)?.[1] ?? /MATERIAL=(...)/s.exec(text)?.[1];
  if (!given) return looksLikeVisCam(attributes) ? { hasColor: hasTopBit, redIsLow: false, usual: WHITE } : null;
  // Attributes that are all 0 were never set, though they would mean black.
  const areSet = attributes.some((attribute) => attribute !== 0);
  return {
    hasColor: (attribute) => areSet && !hasTopBit(attribute),
    redIsLow: true,
    usual: [...given].map((character) => character.charCodeAt(0) / 255),
  };
}

/** Returns red, green and blue for each facet, or null if the file has no colours. */
export function facetColorsOf(header: Uint8Array, attributes: Uint16Array): Float32Array | null {
  const convention = conventionOf(header, attributes);
  if (!convention) return null;
  const { hasColor, redIsLow, usual } = convention;
  const colors = new Float32Array(attributes.length * 3);
  for (let facet = 0; facet < attributes.length; facet++) {
    const attribute = attributes[facet] as number;
    const isOwn = hasColor(attribute);
    for (let channel = 0; channel < 3; channel++) {
      const shift = 5 * (redIsLow ? channel : 2 - channel);
      colors[facet * 3 + channel] = isOwn ? ((attribute >> shift) & 31) / 31 : (usual[channel] as number);
    }
  }
  return colors;
}
