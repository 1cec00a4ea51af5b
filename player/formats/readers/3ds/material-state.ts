/** Turns a 3DS material into OpenGL state, with the colours that Present3D gives it. */
import { Matrix4 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { stateOfMaterial, type TextureMap, textureMatrix } from '../../common/material.ts';
import { DEFAULT_UNIT, plainTexture } from '../../model/defaults.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type State, type StateSet, settingsOf, type UnitState, type Wrap } from '../../model/state.ts';
import type { Material, MaterialMap } from './materials.ts';

/** These are a map's flags. */
const [DECAL, MIRROR, NEGATIVE, NO_TILING, TINT, IGNORE_ALPHA, RGB_TINT] = [0x1, 0x2, 0x8, 0x10, 0x80, 0x100, 0x200];
/** A texture at full strength replaces the material's colours with these, which are OpenGL's defaults. */
const UNDER_TEXTURE = { ambient: [0.2, 0.2, 0.2], diffuse: [0.8, 0.8, 0.8], specular: [0, 0, 0] } as const;

const scaled = ([red, green, blue]: Vec3, by: number): Vec3 => [red * by, green * by, blue * by];

function wrapOf({ flags }: MaterialMap): Wrap {
  if (flags & NO_TILING) return 'CLAMP_TO_EDGE';
  return flags & MIRROR ? 'MIRROR' : 'REPEAT';
}

function textureMapOf(map: MaterialMap, builder: ModelBuilder): TextureMap {
  const { file, at, uScale, vScale, uOffset, vOffset, degrees } = map;
  // The picture turns about its middle.
  const matrix = new Matrix4()
    .fromArray(textureMatrix([uScale, vScale], [uOffset, vOffset]))
    .multiply(new Matrix4().fromArray(textureMatrix([1, 1], [0.5, 0.5], (-degrees * Math.PI) / 180)))
    .multiply(new Matrix4().makeTranslation(-0.5, -0.5, 0));
  return {
    picture: builder.addPicture(file, at),
    wrap: [wrapOf(map), wrapOf(map)],
    matrix: matrix.equals(new Matrix4()) ? null : matrix.toArray(),
  };
}

/** The picture is wrapped round the viewer as a sphere map, and mixed with the surface by the map's amount. */
function reflectionUnitOf({ file, at, amount }: MaterialMap, builder: ModelBuilder): Partial<UnitState> {
  const operands = ['SRC_COLOR', 'SRC_COLOR', 'SRC_ALPHA'];
  return {
    enabled: true,
    texture: plainTexture(builder.addPicture(file, at)),
    generator: { ...DEFAULT_UNIT.generator, mode: 'SPHERE_MAP' },
    generateS: true,
    generateT: true,
    environment: { mode: 'MODULATE', color: [0, 0, 0, amount] },
    combine: {
      color: { operation: 'INTERPOLATE', sources: ['TEXTURE', 'PREVIOUS', 'CONSTANT'], operands, scale: 1 },
      alpha: { operation: 'REPLACE', sources: ['PREVIOUS'], operands: ['SRC_ALPHA'], scale: 1 },
    },
  };
}

function warnOfSkippedMaps({ name, maps }: Material, hasTexCoords: boolean, builder: ModelBuilder): void {
  for (const [kind, { at, flags }] of maps) {
    if (kind === 'reflection') continue;
    if (kind === 'bump' || kind === 'specular' || kind === 'shininess') {
      builder.warnUnsupported(at, 'Bump, specular and shininess maps are not drawn.');
    } else if (kind !== 'texture' && kind !== 'opacity') {
      builder.warnUnsupported(at, `The ${kind} maps of materials are not drawn.`);
    } else if (!hasTexCoords) {
      builder.warnUnsupported(at, `Meshes without texture coordinates are drawn without the maps of "${name}".`);
    } else if (kind === 'texture' && flags & (NEGATIVE | TINT | RGB_TINT)) {
      builder.warnUnsupported(at, 'Textures that are tinted or made negative are drawn in their own colours.');
    }
  }
}

export function stateOf(material: Material, hasTexCoords: boolean, builder: ModelBuilder): StateSet {
  const { maps, shineStrength, selfIllumination: glow = 0, twoSided = false } = material;
  warnOfSkippedMaps(material, hasTexCoords, builder);
  const [texture, opacity] = hasTexCoords ? [maps.get('texture'), maps.get('opacity')] : [];
  const reflection = maps.get('reflection');
  const { ambient, diffuse, specular } = texture?.amount === 1 ? UNDER_TEXTURE : material;
  // A decal is shown once, and the material's own colour surrounds it.
  const isDecal = texture && texture.flags & DECAL && texture.flags & NO_TILING;
  const { settings, units } = stateOfMaterial({
    // Self-illumination replaces that share of the shading with the plain colour.
    ambient: scaled(ambient, 1 - glow),
    diffuse: scaled(diffuse, 1 - glow),
    emission: glow > 0 ? scaled(texture?.amount === 1 ? [1, 1, 1] : diffuse, glow) : material.emission,
    specular: scaled(specular, shineStrength),
    shininess: material.shininess * 128,
    opacity: 1 - material.transparency,
    twoSided,
    colorMap: texture && {
      ...textureMapOf(texture, builder),
      ...(isDecal && { border: [...material.diffuse, 1] }),
      ignoreAlpha: Boolean(texture.flags & IGNORE_ALPHA),
    },
    opacityMap: opacity && { ...textureMapOf(opacity, builder), invert: Boolean(opacity.flags & NEGATIVE) },
  });
  const own = settingsOf<State>({
    cull: !twoSided,
    ...(material.wire && { polygonMode: 'LINE' }),
    ...(material.additive && { blendFunction: { source: 'SRC_ALPHA', destination: 'ONE' } }),
  });
  return {
    settings: { ...settings, ...own },
    units: reflection ? [...units, settingsOf(reflectionUnitOf(reflection, builder))] : units,
  };
}
