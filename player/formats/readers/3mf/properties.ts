/** Reads the resources of a 3MF model that give triangles their colours: materials, colours, textures and their blends. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Color } from '../../../../schema/show/show.ts';
import type { Attributes } from './package.ts';

/** Triangles refer to a group by its id, and to one of its entries by its index. */
export type PropertyGroup =
  | { readonly kind: 'materials' | 'colors'; readonly colors: (Color | null)[]; readonly names: string[] }
  | { readonly kind: 'texture'; readonly textureId: number; readonly texCoords: number[] }
  | {
      readonly kind: 'layers';
      readonly groupIds: readonly number[];
      /** This says for each layer after the first whether it multiplies those below, rather than covering them. */
      readonly multiplies: readonly boolean[];
      /** Each entry has an index into each layer's group. */
      readonly indices: number[][];
    };

export interface TextureResource {
  readonly attributes: Attributes;
  readonly at: SourcePosition;
}

export const wordsOf = (text = ''): string[] => text.match(/\S+/g) ?? [];

/** Reads `#RRGGBB` or `#RRGGBBAA`. Returns null for anything else. */
export function colorOf(text = ''): Color | null {
  const digits = /^\s*#?([\da-f]{6}|[\da-f]{8})\s*$/i.exec(text)?.[1]?.padEnd(8, 'f');
  if (!digits) return null;
  const channel = (index: number): number => Number.parseInt(digits.slice(index * 2, index * 2 + 2), 16) / 255;
  return [channel(0), channel(1), channel(2), channel(3)];
}

/** A composite is a mixture of materials, and is shown in the mean of their colours. No shares means equal shares. */
function mixtureOf(colors: readonly (Color | null | undefined)[], given: readonly number[]): Color | null {
  if (colors.length === 0 || !colors.every(Boolean)) return null;
  const anyShare = colors.some((_, index) => (given[index] ?? 0) > 0);
  const shares = colors.map((_, index) => (anyShare ? Math.max(0, given[index] || 0) : 1));
  const total = shares.reduce((sum, share) => sum + share);
  const mean = (channel: number): number =>
    shares.reduce((sum, share, index) => sum + share * (colors[index]?.[channel] ?? 0), 0) / total;
  return [mean(0), mean(1), mean(2), mean(3)];
}

/** A composite mixes at most this many materials. */
const MAX_CONSTITUENTS = 256;

/**
 * Returns the empty group that a tag opens, and a function that adds one of the tag's children to it. Returns null for
 * any other tag. `groups` holds those that came before.
 */
export function startGroup(
  tag: string,
  attributes: Attributes,
  groups: ReadonlyMap<number, PropertyGroup>,
): { group: PropertyGroup; add(entry: Attributes): void } | null {
  const [colors, names]: [(Color | null)[], string[]] = [[], []];
  switch (tag) {
    case 'basematerials':
      return {
        group: { kind: 'materials', colors, names },
        add({ name = '', displaycolor = '#ffffff' }) {
          colors.push(colorOf(displaycolor));
          names.push(name);
        },
      };
    case 'colorgroup':
      return { group: { kind: 'colors', colors, names }, add: ({ color }) => colors.push(colorOf(color)) };
    case 'compositematerials': {
      const base = groups.get(Number(attributes.matid));
      const constituents = wordsOf(attributes.matindices)
        .slice(0, MAX_CONSTITUENTS)
        .map((index) => (base?.kind === 'materials' ? base.colors[Number(index)] : null));
      return {
        group: { kind: 'materials', colors, names },
        add: ({ values }) => colors.push(mixtureOf(constituents, wordsOf(values).map(Number))),
      };
    }
    case 'texture2dgroup': {
      const texCoords: number[] = [];
      return {
        group: { kind: 'texture', textureId: Number(attributes.texid), texCoords },
        add: ({ u, v }) => texCoords.push(Number(u) || 0, Number(v) || 0),
      };
    }
    case 'multiproperties': {
      const indices: number[][] = [];
      const multiplies = wordsOf(attributes.blendmethods).map((method) => method === 'multiply');
      return {
        group: { kind: 'layers', groupIds: wordsOf(attributes.pids).map(Number), multiplies, indices },
        add: ({ pindices }) => indices.push(wordsOf(pindices).map(Number)),
      };
    }
    default:
      return null;
  }
}
