/** Reads the materials of a 3DS file, with their values as the file gives them. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { Chunk } from './chunks.ts';

const [FLOAT_COLOR, BYTE_COLOR, LINEAR_BYTE_COLOR, LINEAR_FLOAT_COLOR] = [0x10, 0x11, 0x12, 0x13];
const [WHOLE_PERCENTAGE, FLOAT_PERCENTAGE] = [0x30, 0x31];
const [NAME, SELF_ILLUMINATED, MAP_FILE, MAP_FLAGS] = [0xa000, 0xa080, 0xa300, 0xa351];

type Fields<Name> = Readonly<Record<number, Name | undefined>>;

const COLORS: Fields<'ambient' | 'diffuse' | 'specular'> = {
  40976: 'ambient',
  40992: 'diffuse',
  41008: 'specular',
};
const FRACTIONS: Fields<'shininess' | 'shineStrength' | 'transparency' | 'selfIllumination'> = {
  41024: 'shininess',
  41025: 'shineStrength',
  41040: 'transparency',
  41092: 'selfIllumination',
};
const SWITCHES: Fields<'twoSided' | 'additive' | 'wire'> = { 41089: 'twoSided', 41091: 'additive', 41093: 'wire' };
const MAP_NUMBERS: Fields<'uScale' | 'vScale' | 'uOffset' | 'vOffset' | 'degrees'> = {
  41812: 'uScale',
  41814: 'vScale',
  41816: 'uOffset',
  41818: 'vOffset',
  41820: 'degrees',
};
const MAPS: Fields<MapKind> = {
  41472: 'texture',
  41488: 'opacity',
  41504: 'reflection',
  41476: 'specular',
  41520: 'bump',
  41786: 'second texture',
  41788: 'shininess',
  41789: 'self-illumination',
  ...Object.fromEntries([0xa33e, 0xa340, 0xa342, 0xa344, 0xa346, 0xa348, 0xa34a, 0xa34c].map((id) => [id, 'mask'])),
};

type MapKind =
  | 'texture'
  | 'opacity'
  | 'reflection'
  | 'specular'
  | 'bump'
  | 'second texture'
  | 'shininess'
  | 'self-illumination'
  | 'mask';

export interface MaterialMap {
  readonly at: SourcePosition;
  file: string;
  /** This is the map's strength, from 0 to 1. */
  amount: number;
  flags: number;
  uScale: number;
  vScale: number;
  uOffset: number;
  vOffset: number;
  degrees: number;
}

/** The numbers are from 0 to 1. */
export interface Material {
  readonly at: SourcePosition;
  name: string;
  ambient: Vec3;
  diffuse: Vec3;
  specular: Vec3;
  emission?: Vec3;
  shininess: number;
  shineStrength: number;
  transparency: number;
  selfIllumination?: number;
  twoSided?: boolean;
  additive?: boolean;
  wire?: boolean;
  readonly maps: Map<MapKind, MaterialMap>;
}

const clamped = (value: number): number => Math.max(0, Math.min(1, value || 0));

/** A colour may be given both with and without gamma correction. Present3D prefers the one without. */
function readColor(chunk: Chunk): Vec3 | undefined {
  let color: Vec3 | undefined;
  for (const child of chunk.children()) {
    const isLinear = child.id === LINEAR_BYTE_COLOR || child.id === LINEAR_FLOAT_COLOR;
    if (!isLinear && (color || (child.id !== BYTE_COLOR && child.id !== FLOAT_COLOR))) continue;
    const inBytes = child.id === BYTE_COLOR || child.id === LINEAR_BYTE_COLOR;
    const next = (): number => (inBytes ? child.uint8() / 255 : clamped(child.float()));
    color = [next(), next(), next()];
  }
  return color;
}

/** Returns undefined if the chunk is not a percentage. Some programs write a floating-point one as a fraction. */
function fractionOf(chunk: Chunk): number | undefined {
  if (chunk.id === WHOLE_PERCENTAGE) return clamped(((chunk.uint16() << 16) >> 16) / 100);
  if (chunk.id !== FLOAT_PERCENTAGE) return undefined;
  const value = chunk.float();
  return clamped(value > 1 ? value / 100 : value);
}

function readMap(chunk: Chunk): MaterialMap {
  const map = { at: chunk.at, file: '', amount: 1, flags: 0, uScale: 1, vScale: 1, uOffset: 0, vOffset: 0, degrees: 0 };
  for (const child of chunk.children()) {
    const field = MAP_NUMBERS[child.id];
    if (field) map[field] = child.float() || map[field];
    else if (child.id === MAP_FILE) map.file = child.text().trim();
    else if (child.id === MAP_FLAGS) map.flags = child.uint16();
    else map.amount = fractionOf(child) ?? map.amount;
  }
  return map;
}

export function readMaterial(chunk: Chunk): Material {
  const grey = (level: number): Vec3 => [level / 255, level / 255, level / 255];
  // These are the defaults of 3ds Max, which Present3D has too.
  const material: Material = {
    at: chunk.at,
    name: '',
    ambient: grey(150),
    diffuse: grey(150),
    specular: grey(229),
    shininess: 0.1,
    shineStrength: 0,
    transparency: 0,
    maps: new Map(),
  };
  for (const child of chunk.children()) {
    const { id } = child;
    const [color, fraction, flag, mapKind] = [COLORS[id], FRACTIONS[id], SWITCHES[id], MAPS[id]];
    if (id === NAME) material.name = child.text();
    else if (color) material[color] = readColor(child) ?? material[color];
    else if (flag) material[flag] = true;
    else if (fraction) {
      for (const value of child.children()) material[fraction] = fractionOf(value) ?? material[fraction] ?? 0;
    } else if (mapKind) {
      const map = readMap(child);
      if (map.file) material.maps.set(mapKind, map);
    } else if (id === SELF_ILLUMINATED) {
      // In old files this chunk is an empty switch, whereas assimp puts the emitted colour in it.
      if (child.bytesLeft > 0) material.emission = readColor(child);
      else material.selfIllumination ??= 1;
    }
  }
  return material;
}
