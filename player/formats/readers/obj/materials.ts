/** Reads MTL materials as OpenSceneGraph does, except where a habit of exporters would spoil the picture. */
import type { Vec3 } from '../../../../schema/show/show.ts';
import { type CommonMaterial, stateOfMaterial } from '../../common/material.ts';
import { DEFAULT_UNIT, plainTexture } from '../../model/defaults.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type StateSet, settingsOf, type UnitState } from '../../model/state.ts';
import { type Maps, mapsOf } from './maps.ts';
import { type Library, numbersOf, type Statements } from './mtl.ts';

export type ObjMaterial = CommonMaterial & Maps;

const WHITE: Vec3 = [1, 1, 1];
/** A reflectance above this is taken to be a byte. */
const MAX_FRACTION = 4;
/** These illumination models are those of glass. */
const CLEAR_MODELS = [4, 6, 7, 9];

const numbers = (statements: Statements, keyword: string): number[] => numbersOf(statements.get(keyword)?.text);
const hasMap = (statements: Statements, pattern: RegExp): boolean =>
  [...statements.keys()].some((key) => pattern.test(key));

function colorOf(statements: Statements, keyword: string, usual: number): Vec3 {
  const [red = usual, green = red, blue = green] = numbers(statements, keyword);
  const full = keyword !== 'ke' && Math.max(red, green, blue) > MAX_FRACTION ? 255 : 1;
  return [red / full, green / full, blue / full];
}

/** These are the habits of a library's writer, which only all its materials together can show. */
interface Habits {
  /** `Tr` should be the transparency, but scanners write the opacity there. */
  readonly trIsOpacity: boolean;
  readonly allClear: boolean;
  readonly allBlack: boolean;
  readonly allGlowing: boolean;
}

function habitsOf({ materials }: Library): Habits {
  const all = [...materials.values()];
  const is = (statements: Statements, keyword: string, usual: number, value: number): boolean =>
    colorOf(statements, keyword, usual).every((each) => each === value);
  const trs = all.flatMap((each) => (each.has('d') ? [] : numbers(each, 'tr').slice(0, 1)));
  return {
    trIsOpacity: trs.includes(1) && !trs.includes(0),
    allClear: all.every((each) => numbers(each, 'd')[0] === 0),
    allBlack: all.every(
      (each) => is(each, 'kd', 1, 0) && is(each, 'ka', 0, 0) && is(each, 'ke', 0, 0) && !hasMap(each, /^map_/),
    ),
    allGlowing:
      all.every((each) => is(each, 'ke', 0, 1)) && all.some((each) => new Set(colorOf(each, 'kd', 0)).size > 1),
  };
}

function opacityOf(statements: Statements, maps: Maps, habits: Habits): number {
  const [[dissolve], [tr], filter] = [numbers(statements, 'd'), numbers(statements, 'tr'), numbers(statements, 'tf')];
  if (dissolve === 0) return habits.allClear || tr === 0 || maps.opacityMap ? 1 : 0;
  if (dissolve !== undefined) return dissolve;
  if (tr !== undefined) return tr >= 1 ? 1 : habits.trIsOpacity ? tr : 1 - tr;
  // Maya writes no "d", and puts the opacity in the transmission filter.
  const mean = filter.reduce((sum, value) => sum + value, 0) / filter.length;
  return mean > 0 && CLEAR_MODELS.includes(numbers(statements, 'illum')[0] ?? 0) ? mean : 1;
}

/** Returns a function that reads one of the library's materials. The textures of the others are not loaded. */
export function materialReader(library: Library, builder: ModelBuilder): (statements: Statements) => ObjMaterial {
  const habits = habitsOf(library);
  return (statements) => {
    const at = statements.get('newmtl')?.at ?? { line: 1, column: 1 };
    const guess = (message: string): void =>
      builder.warn(at, 'model-unsupported', message, 'If that is not what you want, mend the material library.');
    const maps = mapsOf(statements, library.isFromBlender, builder);
    const isGlowing = habits.allGlowing && !maps.colorMap && !maps.emissionMap;
    if (habits.allClear && !maps.opacityMap) guess('Every material is invisible ("d 0"), so they are drawn opaque.');
    if (habits.allBlack) guess('Every material is black, so they are drawn white.');
    if (isGlowing) guess('Every material glows white ("Ke 1 1 1"), so they are drawn without the glow.');
    if (/^spectral/i.test(statements.get('kd')?.text ?? '')) guess('Colours given as spectra are drawn grey.');
    // Without an exponent, a roughness gives one by the rule that Blender writes them with.
    const exponent = numbers(statements, 'ns')[0] ?? 1000 * (1 - (numbers(statements, 'pr')[0] ?? 1)) ** 2;
    return {
      ...maps,
      ambient: colorOf(statements, 'ka', 0.2),
      diffuse: habits.allBlack || maps.unlit ? WHITE : colorOf(statements, 'kd', 0.8),
      specular: (numbers(statements, 'illum')[0] ?? 2) === 2 ? colorOf(statements, 'ks', 0) : undefined,
      emission: isGlowing ? undefined : colorOf(statements, 'ke', 0),
      shininess: (exponent / 1000) * 128,
      opacity: opacityOf(statements, maps, habits),
    };
  };
}

/** Vertex colours take the place of the material's colour. Lines and points without normals are not lit. */
export function stateOf(material: ObjMaterial, hasColors: boolean, hasNormals: boolean): StateSet {
  const state = stateOfMaterial({
    ...material,
    ...(hasColors && { diffuse: WHITE, ambient: WHITE }),
    ...(!hasNormals && { unlit: true }),
  });
  if (!material.reflectionMap) return state;
  const { picture, wrap = [], matrix = null } = material.reflectionMap;
  const mirror = settingsOf<UnitState>({
    enabled: true,
    texture: plainTexture(picture, ...wrap),
    matrix,
    generator: { ...DEFAULT_UNIT.generator, mode: 'SPHERE_MAP' },
    generateS: true,
    generateT: true,
  });
  return { ...state, units: [...state.units, mirror] };
}
