/** Writes three.js geometries in OpenSceneGraph's text format. */
import type { BufferGeometry } from 'three';

/** One drawable of a model. It is unlit, because the generator paints the light into its texture or colours. */
export interface Part {
  readonly geometry: BufferGeometry;
  /** The name of a picture file in the model's folder. */
  readonly texture?: string;
  /** Samples the texture by the direction of reflection, which makes the surface look shiny. */
  readonly sphereMap?: boolean;
  readonly translucent?: boolean;
}

export function row(values: readonly number[], decimals = 3): string {
  return values.map((value) => Number(value.toFixed(decimals))).join(' ');
}

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines, '}'];
}

function rows(values: ArrayLike<number>, perRow: number, decimals?: number): string[] {
  const all = Array.from(values);
  return Array.from({ length: all.length / perRow }, (_, index) =>
    row(all.slice(index * perRow, (index + 1) * perRow), decimals),
  );
}

function stateSet({ texture, sphereMap, translucent }: Part): string[] {
  const filters = ['min_filter LINEAR_MIPMAP_LINEAR', 'mag_filter LINEAR'];
  const unit = [
    'GL_TEXTURE_2D ON',
    ...block('Texture2D', [`file "${texture}"`, 'wrap_s CLAMP_TO_EDGE', 'wrap_t CLAMP_TO_EDGE', ...filters]),
    ...(sphereMap ? ['GL_TEXTURE_GEN_S ON', 'GL_TEXTURE_GEN_T ON', ...block('TexGen', ['mode SPHERE_MAP'])] : []),
  ];
  return block('StateSet', [
    'GL_LIGHTING OFF',
    ...(sphereMap ? ['GL_CULL_FACE ON', 'GL_NORMALIZE ON'] : []),
    ...(translucent ? ['rendering_hint TRANSPARENT_BIN', 'GL_BLEND ON'] : []),
    ...(texture ? block('textureUnit 0', unit) : []),
  ]);
}

function drawable(part: Part): string[] {
  const { geometry, texture, sphereMap } = part;
  const array = (head: string, name: string, decimals?: number): string[] => {
    const { array: values, count, itemSize } = geometry.getAttribute(name);
    return block(`${head} Vec${itemSize}Array ${count}`, rows(values, itemSize, decimals));
  };
  const { index } = geometry;
  const triangles = index
    ? block(`DrawElementsUShort TRIANGLES ${index.count}`, rows(index.array, 3))
    : [`DrawArrays TRIANGLES 0 ${geometry.getAttribute('position').count}`];
  return block('Geometry', [
    ...stateSet(part),
    ...block('PrimitiveSets 1', triangles),
    ...array('VertexArray', 'position'),
    ...(sphereMap ? ['NormalBinding PER_VERTEX', ...array('NormalArray', 'normal')] : []),
    ...(geometry.hasAttribute('color')
      ? ['ColorBinding PER_VERTEX', ...array('ColorArray', 'color')]
      : ['ColorBinding OVERALL', ...block('ColorArray Vec4Array 1', ['1 1 1 1'])]),
    ...(texture && !sphereMap ? array('TexCoordArray 0', 'uv', 4) : []),
  ]);
}

export function osg(...parts: Part[]): string {
  return `${block('Geode', [`num_drawables ${parts.length}`, ...parts.flatMap(drawable)]).join('\n')}\n`;
}
