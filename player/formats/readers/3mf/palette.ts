/** Looks up the properties that a triangle of a 3MF file names, and gives its appearance and its corners' values. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Color } from '../../../../schema/show/show.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { TEXTURE_UNITS, type Texture } from '../../model/state.ts';
import { type Appearance, type Layer, layeredAppearance, plainAppearance, textureOf, WHITE } from './appearances.ts';
import type { ModelPart } from './model-part.ts';
import type { Package } from './package.ts';
import type { PropertyGroup } from './properties.ts';

/** The lists have an entry for each of the triangle's three corners. */
interface Surface {
  readonly appearance: Appearance;
  readonly colors?: readonly Color[];
  /** There is one list for each texture, with u and v for each corner. */
  readonly texCoords?: readonly (readonly number[])[];
}

/** One texture unit is left for the lighting. */
const MAX_LAYERS = TEXTURE_UNITS - 1;
/** A gradient that is layered with a texture is drawn in this many steps for each channel, since each is a material. */
const GRADIENT_STEPS = 7;

const eachChannel = (value: (channel: 0 | 1 | 2 | 3) => number): Color => [value(0), value(1), value(2), value(3)];

function blended(below: Color, above: Color, multiplies: boolean): Color {
  const alpha = above[3];
  return eachChannel((at) => (multiplies ? below[at] * above[at] : above[at] * alpha + below[at] * (1 - alpha)));
}

function flattened(colors: readonly Color[]): Color {
  const [first = WHITE] = colors;
  if (colors.every((color) => color === first)) return first;
  const mean = (at: 0 | 1 | 2 | 3): number => colors.reduce((sum, color) => sum + color[at], 0) / colors.length;
  return eachChannel((at) => Math.round(mean(at) * GRADIENT_STEPS) / GRADIENT_STEPS);
}

/** A palette serves one model part, and shares the appearances among its objects. */
export class Palette {
  readonly #part: ModelPart;
  readonly #source: Package;
  readonly #builder: ModelBuilder;
  readonly #appearances = new Map<string, Appearance>();
  readonly #textures = new Map<string, Texture | null>();
  readonly #white = plainAppearance(WHITE);

  constructor(part: ModelPart, source: Package, builder: ModelBuilder) {
    this.#part = part;
    this.#source = source;
    this.#builder = builder;
  }

  /** `entries` holds an index into the group for each corner. Returns null if any of them is not there. */
  surfaceOf(groupId: number, entries: readonly number[], at: SourcePosition): Surface | null {
    const group = this.#part.groups.get(groupId);
    if (group?.kind === 'materials') {
      // Materials form no gradients, so the first corner decides.
      const [entry = 0] = entries;
      const color = group.colors[entry];
      const create = (): Appearance => plainAppearance(color ?? WHITE, group.names[entry]);
      return color ? { appearance: this.#shared(`${groupId}:${entry}`, create) } : null;
    }
    if (group?.kind === 'colors') {
      const colors = entries.map((entry) => group.colors[entry]);
      return colors.every(Boolean) ? { appearance: this.#white, colors: colors as Color[] } : null;
    }
    if (group?.kind !== 'layers') return this.#layered(groupId, [{ group, entries, multiplies: false }]);
    if (!entries.every((entry) => group.indices[entry])) return null;
    if (group.groupIds.length > MAX_LAYERS) {
      this.#builder.warnUnsupported(at, `Only the lowest ${MAX_LAYERS} layers of a surface are drawn.`);
    }
    const groups = group.groupIds.slice(0, MAX_LAYERS).map((id) => this.#part.groups.get(id));
    const layers = groups.map((own, index) => ({
      group: own,
      entries: entries.map((entry) => group.indices[entry]?.[index] ?? 0),
      // A material is always covered by the layer above it, whatever the method.
      multiplies: groups[index - 1]?.kind !== 'materials' && (group.multiplies[index - 1] ?? false),
    }));
    return this.#layered(groupId, layers);
  }

  #layered(
    groupId: number,
    given: readonly { group?: PropertyGroup; entries: readonly number[]; multiplies: boolean }[],
  ): Surface | null {
    const layers: Layer[] = [];
    const texCoords: number[][] = [];
    let [key, colors, anyTexture]: [string, Color[] | null, Texture | null] = [`${groupId}`, null, null];
    for (const { group, entries, multiplies } of given) {
      if (!group || group.kind === 'layers') return null;
      if (group.kind === 'texture') {
        if (!entries.every((entry) => group.texCoords[entry * 2] !== undefined)) return null;
        const texture = this.#texture(group.textureId, layers.length === 0);
        if (texture === undefined) return null;
        if (!texture) continue;
        anyTexture = texture;
        layers.push({ texture, texCoordSet: texCoords.length, multiplies: multiplies && layers.length > 0 });
        texCoords.push(entries.flatMap((entry) => group.texCoords.slice(entry * 2, entry * 2 + 2)));
        continue;
      }
      const own = entries.map((entry) => group.colors[entry]) as Color[];
      if (!own.every(Boolean)) return null;
      const below: Color[] | null = colors;
      colors = own.map((color, corner): Color => (below ? blended(below[corner] as Color, color, multiplies) : color));
      const color = flattened(own);
      layers.push({ color, multiplies: multiplies && layers.length > 0 });
      key += ` ${color}`;
    }
    const texture = anyTexture;
    if (!texture) return { appearance: this.#white, ...(colors && { colors }) };
    return { appearance: this.#shared(key, () => layeredAppearance(layers, texture)), texCoords };
  }

  /** Returns undefined if the part defines no such texture, and null if its picture is missing. */
  #texture(id: number, isLowest: boolean): Texture | null | undefined {
    const [resource, key] = [this.#part.textures.get(id), `${id} ${isLowest}`];
    if (resource && !this.#textures.has(key)) {
      this.#textures.set(key, textureOf(resource, isLowest, this.#source, this.#builder));
    }
    return this.#textures.get(key);
  }

  #shared(key: string, create: () => Appearance): Appearance {
    if (!this.#appearances.has(key)) this.#appearances.set(key, create());
    return this.#appearances.get(key) as Appearance;
  }
}
