/** Makes the state of a PLY file's surfaces, from its `TextureFile` comments and its `material` element. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { type CommonMaterial, stateOfMaterial } from '../../common/material.ts';
import { TRANSLUCENT } from '../../model/defaults.ts';
import type { Mesh } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type State, type StateSet, settingsOf } from '../../model/state.ts';
import { colorsOf, fractionsOf } from './colors.ts';
import type { PlyHeader } from './header.ts';
import type { PlyTable } from './table.ts';

export interface TextureFile {
  readonly name: string;
  readonly at: SourcePosition;
}

export function textureFilesOf({ comments }: PlyHeader, builder: ModelBuilder): TextureFile[] {
  const ownName = builder.path.replace(/^.*[/\\]|\.[^.]*$/g, '');
  return comments.flatMap(({ text, at }) => {
    const name = /^TextureFile:?\s+(.+)$/i.exec(text)?.[1];
    // MeshLab lets `<this>` stand for the model's own name.
    return name ? [{ name: name.replace(/^"(.*)"$/, '$1').replace('<this>', () => ownName), at }] : [];
  });
}

/** A textured surface is lit like an OBJ material that has only a white colour and a map. */
export function texturedState({ name, at }: TextureFile, builder: ModelBuilder): StateSet {
  const colorMap = { picture: builder.addPicture(name, at) };
  return stateOfMaterial({ diffuse: [1, 1, 1], ambient: [0.2, 0.2, 0.2], colorMap });
}

/** Returns the state of a mesh that shows its vertex colours, or is white. Without normals it is unlit. */
export function plainState({ normals, colors }: Mesh): StateSet {
  return {
    settings: settingsOf<State>({ lighting: normals !== null, ...(colors?.size === 4 && TRANSLUCENT) }),
    units: [],
  };
}

/** Returns a function that gives the material in a row of the table, or null if there is no such row. */
export function materialsOf(table: PlyTable): (row: number) => CommonMaterial | null {
  const diffuse = colorsOf(table);
  const [ambient, specular] = ['ambient', 'specular'].map((kind) => {
    const names = ['red', 'green', 'blue'].map((channel) => `${kind}_${channel}`);
    return table.has(...names) ? fractionsOf(table, names) : null;
  });
  const powers = table.read(['specular_power'], Float32Array);
  const opacities = table.has('opacity') ? fractionsOf(table, ['opacity']) : null;
  const hasOpacity = opacities?.some((opacity) => opacity > 0);
  const colorAt = (values: Float32Array, start: number): Vec3 =>
    [...values.subarray(start, start + 3)] as unknown as Vec3;
  return (row) => {
    if (!diffuse || !(row >= 0 && row < table.count)) return null;
    return {
      diffuse: colorAt(diffuse.values, row * diffuse.size),
      ambient: ambient ? colorAt(ambient, row * 3) : undefined,
      specular: specular ? colorAt(specular, row * 3) : undefined,
      shininess: powers[row] || 0,
      opacity: hasOpacity ? opacities?.[row] : diffuse.size === 4 ? diffuse.values[row * 4 + 3] : 1,
    };
  };
}
