/** Reads the texture maps of an MTL material. */
import { type CommonMaterial, type TextureMap, textureMatrix } from '../../common/material.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { numbersOf, parseMap, type Statement, type Statements } from './mtl.ts';

export type Maps = Pick<CommonMaterial, 'colorMap' | 'opacityMap' | 'emissionMap' | 'unlit'> & {
  /** This picture is mirrored in the surface, as a sphere map. */
  readonly reflectionMap: TextureMap | null;
};

const SKIPPED_MAPS = /^(map_(ks|ns|bump|kn|normal|pr|pm|ps|rma|orm|refl|disp)|bump|norm|disp|decal)$/;

function mapOf({ text, at }: Statement, builder: ModelBuilder): TextureMap {
  const { file, options } = parseMap(text);
  const [width = 1, height = 1] = numbersOf(options.get('s'));
  const [x = 0, y = 0] = numbersOf(options.get('o'));
  const [base = 0, gain = 1] = numbersOf(options.get('mm'));
  if (base !== 0 || gain !== 1) builder.warnUnsupported(at, 'The option "-mm" of a texture map is ignored.');
  const wrap = options.get('clamp') === 'on' ? 'CLAMP_TO_BORDER' : 'REPEAT';
  return {
    picture: builder.addPicture(file, at),
    wrap: [wrap, wrap],
    matrix: options.has('s') || options.has('o') ? textureMatrix([width || 1, height || 1], [x, y]) : null,
  };
}

export function mapsOf(statements: Statements, isFromBlender: boolean, builder: ModelBuilder): Maps {
  // Blender names the map of a texture that has no file as a full stop.
  const named = (keyword: string): Statement | undefined => {
    const statement = statements.get(keyword);
    return statement && !/^\.?$/.test(parseMap(statement.text).file) ? statement : undefined;
  };
  const map = (statement: Statement | undefined): TextureMap | null => (statement ? mapOf(statement, builder) : null);

  // Blender writes the map of a material's metalness as "refl".
  const reflection = named('refl');
  const isSphere = reflection && !isFromBlender && !parseMap(reflection.text).options.get('type')?.startsWith('cube');
  for (const [keyword, { at }] of statements) {
    if ((SKIPPED_MAPS.test(keyword) || (keyword === 'refl' && !isSphere)) && named(keyword)) {
      builder.warnUnsupported(at, 'Maps of bumps, normals, highlights, roughness and reflections are left out.');
    }
  }
  const colorMap = map(named('map_kd') ?? named('map_ka'));
  const emissionMap = map(named('map_ke'));
  const clearMap = map(named('map_d') || named('map_opacity') ? undefined : named('map_tr'));
  // A scan whose light is in its picture names that as both maps. Adding the two would bleach it.
  const unlit = colorMap !== null && colorMap.picture === emissionMap?.picture;
  return {
    colorMap,
    opacityMap: clearMap
      ? { ...clearMap, invert: clearMap.picture !== colorMap?.picture }
      : map(named('map_d') ?? named('map_opacity')),
    emissionMap: unlit ? null : emissionMap,
    reflectionMap: map(isSphere ? reflection : undefined),
    unlit,
  };
}
