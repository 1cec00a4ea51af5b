/** Reads `StateSet`, and its predecessor `GeoState`. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import {
  LIGHT_MODES,
  type Setting,
  type Settings,
  type State,
  type StateSet,
  settingsOf,
  TEXTURE_UNITS,
  type UnitState,
} from '../../../model/state.ts';
import { type Block, type Item, isBlock } from '../syntax/blocks.ts';
import { choiceOf, numberOf, occurrencesOf, textOf } from '../syntax/fields.ts';
import { updateCallbacksOf } from '../syntax/nodes.ts';
import { ATTRIBUTES } from './attributes.ts';
import { readUniform } from './programs.ts';
import { TEXTURE_ATTRIBUTES } from './textures.ts';

type ModeKey<Of> = { [Key in keyof Of]: Of[Key] extends boolean ? Key : never }[keyof Of];
/**
 * A row has our key for a mode, and then what a file may call it: its OpenGL name, its number, or its `GeoState` name.
 */
type ModeNames<Of> = readonly [ModeKey<Of>, ...(string | number)[]];

const MODES: readonly ModeNames<State>[] = [
  ['lighting', 'GL_LIGHTING', 0xb50, 'lighting'],
  ['blend', 'GL_BLEND', 0xbe2, 'transparency'],
  ['alphaTest', 'GL_ALPHA_TEST', 0xbc0, 'alpha_test'],
  ['cull', 'GL_CULL_FACE', 0xb44, 'face_culling'],
  ['depthTest', 'GL_DEPTH_TEST', 0xb71],
  ['normalize', 'GL_NORMALIZE', 0xba1],
  ['rescaleNormals', 'GL_RESCALE_NORMAL', 0x803a],
  ['fogged', 'GL_FOG', 0xb60, 'fogging'],
  ['offsetPolygons', 'GL_POLYGON_OFFSET_FILL', 0x8037],
  ...LIGHT_MODES.map((key, number) => [key, `GL_LIGHT${number}`, 0x4000 + number] as const),
];

const TEXTURE_MODES: readonly ModeNames<UnitState>[] = [
  ['enabled', 'GL_TEXTURE_1D', 0xde0, 'GL_TEXTURE_RECTANGLE', 0x84f5, 'GL_TEXTURE_2D', 0xde1, 'texturing'],
  ['cubeEnabled', 'GL_TEXTURE_CUBE_MAP', 0x8513],
  ['generateS', 'GL_TEXTURE_GEN_S', 0xc60, 'texgening'],
  ['generateT', 'GL_TEXTURE_GEN_T', 0xc61, 'texgening'],
  ['generateR', 'GL_TEXTURE_GEN_R', 0xc62],
  ['generateQ', 'GL_TEXTURE_GEN_Q', 0xc63],
];

const SORTED_BIN = { number: 10, sorted: true };
const OPAQUE_BIN = { number: 0, sorted: false };
/** These blocks are skipped without a warning, because they change nothing by themselves. */
const HARMLESS = ['UserData', 'TexEnvFilter', 'Multisample', 'Hint'];

function flagsOf(word: string): { override: boolean; protected: boolean } {
  return { override: word.includes('OVERRIDE'), protected: word.includes('PROTECTED') };
}

function modeSetting(item: Item | undefined): Setting<boolean> | null {
  const match = typeof item === 'string' && /^(?:(?:OVERRIDE|PROTECTED)[|_])*(ON|OFF)$/.exec(item);
  return match ? { value: match[1] === 'ON', ...flagsOf(match[0]) } : null;
}

function readModes<Of>({ items }: Block, modes: readonly ModeNames<Of>[], into: Settings<Of>): void {
  for (const [index, item] of items.entries()) {
    const setting = modeSetting(items[index + 1]);
    if (!setting) continue;
    const name = Array.isArray(item) ? item.at(-1) : item;
    for (const [key, ...names] of modes) {
      if (names.some((known) => known === name)) Object.assign(into, { [key]: setting });
    }
  }
}

function readBin(block: Block): Setting<State['bin']> | undefined {
  if (block.type === 'GeoState') {
    return { value: modeSetting(occurrencesOf(block, 'transparency').at(-1)?.[0])?.value ? SORTED_BIN : OPAQUE_BIN };
  }
  const hints = ['DEFAULT_BIN', 'OPAQUE_BIN', 'TRANSPARENT_BIN'];
  const hint = numberOf(block, 'rendering_hint') ?? hints.indexOf(choiceOf(block, 'rendering_hint', hints) ?? '');
  const hinted = [undefined, OPAQUE_BIN, SORTED_BIN][hint];
  const modes = ['INHERIT', 'USE', 'ENCLOSE', 'OVERRIDE', 'PROTECTED', 'OVERRIDE|PROTECTED'];
  const mode = choiceOf(block, 'renderBinMode', modes) ?? (hinted ? 'USE' : 'INHERIT');
  const name = textOf(block, 'binName');
  if (mode === 'INHERIT' || !(name || hinted)) return undefined;
  const sorted = name ? name === 'DepthSortedBin' || name === 'SORT_BACK_TO_FRONT' : hinted === SORTED_BIN;
  return { value: { number: numberOf(block, 'binNumber') ?? hinted?.number ?? 0, sorted }, ...flagsOf(mode) };
}

/** `idOf` returns the number by which clips name a material that they animate. */
export function readStateSet(stateBlock: Block, builder: ModelBuilder, idOf: (material: Block) => number): StateSet {
  const settings: Settings<State> = {};
  const units: Settings<UnitState>[] = [];
  const uniforms: NonNullable<StateSet['uniforms']> = {};

  /** Reads a state set or one of its `textureUnit` blocks. Texture state outside any such block belongs to unit 0. */
  function readUnit(block: Block, unit: number): void {
    while (units.length <= unit) units.push({});
    const unitSettings = units[unit] as Settings<UnitState>;
    readModes(block, TEXTURE_MODES, unitSettings);
    for (const [index, item] of block.items.entries()) {
      if (!isBlock(item) || HARMLESS.includes(item.type)) continue;
      const [callback] = updateCallbacksOf(item);
      const isAnimated = item.type === 'Material' && callback?.type === 'osgAnimation::UpdateMaterial';
      if (callback && !isAnimated)
        builder.warnUnsupported(callback, `The update callback ${callback.type} is not played.`);
      const readAttribute = ATTRIBUTES.get(item.type);
      const readTextureAttribute = TEXTURE_ATTRIBUTES.get(item.type);
      // Only the newer formats store an attribute's override flags. `to-blocks.ts` puts them just before the attribute.
      const before = block.items[index - 1];
      const flags = typeof before === 'string' && before.startsWith('flags:') ? flagsOf(before) : {};
      const values = readAttribute?.(item, builder);
      const animated = isAnimated && values?.material && { material: { ...values.material, id: idOf(item) } };
      if (values) Object.assign(settings, settingsOf(animated || values, flags));
      else if (readTextureAttribute)
        Object.assign(unitSettings, settingsOf(readTextureAttribute(item, builder), flags));
      else if (item.type === 'Uniform')
        Object.assign(uniforms, settingsOf(Object.fromEntries([readUniform(item)]), flags));
      else if (item.type === 'textureUnit' && block === stateBlock) {
        const number = (Array.isArray(before) && before[0]) || 0;
        if (Number.isInteger(number) && number >= 0 && number < TEXTURE_UNITS) readUnit(item, number);
        else builder.warnUnsupported(item, `Texture unit ${number} is left out: there are ${TEXTURE_UNITS}.`);
      } else builder.warnUnsupported(item, `The state ${item.type} is not applied.`);
    }
  }

  readModes(stateBlock, MODES, settings);
  readUnit(stateBlock, 0);
  const bin = readBin(stateBlock);
  if (bin) settings.bin = bin;
  return { settings, units, ...(Object.keys(uniforms).length > 0 && { uniforms }) };
}
