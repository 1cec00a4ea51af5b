/** Reads MTL material libraries as OpenSceneGraph does. */
import type { Color } from '../../../../schema/show/show.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { DEFAULT_FACE, DEFAULT_UNIT, plainTexture, TRANSLUCENT } from '../../model/defaults.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type State, type StateSet, settingsOf, type UnitState } from '../../model/state.ts';

type Statements = Map<string, { readonly text: string; readonly line: number }>;

const OPTION = /^-(\w+)((?:\s+(?:on|off|[rgbmlz]|sphere|[-+]?[\d.]+(?:e[-+]?\d+)?)(?=\s))*)\s+/i;

function unitOf(text: string, line: number, mirrors: boolean, builder: ModelBuilder): Partial<UnitState> {
  const options = new Map<string, string>();
  let file = text;
  for (let match = OPTION.exec(file); match; match = OPTION.exec(file)) {
    options.set(match[1] as string, match[2]?.trim() ?? '');
    file = file.slice(match[0].length);
  }
  const [width = 1, height = 1] = options.get('s')?.split(/\s+/).map(Number) ?? [];
  const [x = 0, y = 0] = options.get('o')?.split(/\s+/).map(Number) ?? [];
  return {
    enabled: true,
    texture: plainTexture(
      builder.addPicture(file, { line, column: 1 }),
      options.get('clamp') === 'on' ? 'CLAMP_TO_BORDER' : 'REPEAT',
    ),
    matrix: options.has('s') || options.has('o') ? [width, 0, 0, 0, 0, height, 0, 0, 0, 0, 1, 0, x, y, 0, 1] : null,
    ...(mirrors && { generator: { ...DEFAULT_UNIT.generator, mode: 'SPHERE_MAP' }, generateS: true, generateT: true }),
  };
}

function stateOf(statements: Statements, builder: ModelBuilder): StateSet {
  const numbers = (name: string): number[] =>
    (statements.get(name)?.text.split(/\s+/) ?? [])
      .map((word) => Number(word.replace(',', '.')))
      .filter(Number.isFinite);
  const alpha = numbers('d')[0] ?? 1 - (numbers('tr')[0] ?? 0);
  const color = (name: string, usual: Color): Color => {
    const [red, green = red, blue = green] = numbers(name);
    return [red ?? usual[0], green ?? usual[1], blue ?? usual[2], alpha];
  };
  const face = {
    ambient: color('ka', DEFAULT_FACE.ambient),
    diffuse: color('kd', DEFAULT_FACE.diffuse),
    specular: color((numbers('illum')[0] ?? 2) === 2 ? 'ks' : '', DEFAULT_FACE.specular),
    emission: color('ke', DEFAULT_FACE.emission),
    shininess: Math.max(0, Math.min(128, ((numbers('ns')[0] ?? 0) / 1000) * 128)),
  };
  const maps = ['map_kd', 'refl'].flatMap((name) => {
    const map = statements.get(name);
    return map?.text ? [unitOf(map.text, map.line, name === 'refl', builder)] : [];
  });
  const mayBeClear = alpha < 1 || /\.(png|tga|rgba|dds|tiff?|webp|gif)$/i.test(statements.get('map_kd')?.text ?? '');
  return {
    settings: settingsOf<State>({
      material: { colorMode: 'OFF', front: face, back: face },
      ...(mayBeClear && TRANSLUCENT),
    }),
    units: maps.map((unit) => settingsOf(unit)),
  };
}

/** Returns only the materials named in `wanted`, so that the textures of unused ones are not loaded. */
export function readMaterials(
  bytes: Uint8Array,
  wanted: ReadonlySet<string>,
  builder: ModelBuilder,
): [string, StateSet][] {
  const materials = new Map<string, Statements>();
  let current: Statements = new Map();
  for (const [index, row] of decodeText(bytes).split('\n').entries()) {
    const [, word = '', text = ''] = /^(\S+)\s*(.*)$/s.exec(row.trim()) ?? [];
    if (word === 'newmtl') current = new Map();
    if (word === 'newmtl' && wanted.has(text)) materials.set(text, current);
    current.set(word.toLowerCase(), { text, line: index + 1 });
  }
  return [...materials].map(([name, statements]) => [name, stateOf(statements, builder)]);
}
