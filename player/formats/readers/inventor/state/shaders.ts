/** Reads a `ShaderProgram` node into GLSL sources and uniforms. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Program } from '../../../model/state.ts';
import { type IvNode, nodesOf, numberOf, numbersOf, wordOf } from '../syntax/tree.ts';

export interface Shading {
  readonly program: Program | null;
  readonly uniforms: Record<string, readonly number[]>;
}

export function shadingOf(node: IvNode, builder: ModelBuilder): Shading {
  const shaders = nodesOf(node, 'shaderObject').filter((shader) => numberOf(shader, 'isActive', 1));
  const codeOf = (type: string): string[] =>
    shaders.flatMap((shader) => (shader.type === type ? wordOf(shader, 'sourceProgram') : []));
  const others = shaders.flatMap((shader) => {
    if (/^(ARB|CG)_PROGRAM$/.test(wordOf(shader, 'sourceType'))) return wordOf(shader, 'sourceType');
    return /^(Vertex|Fragment)Shader$/.test(shader.type) ? [] : shader.type.replace(/Shader$/, '');
  });
  const parameters = shaders.flatMap((shader) => nodesOf(shader, 'parameter'));
  const program = {
    vertex: codeOf('VertexShader'),
    fragment: codeOf('FragmentShader'),
    others,
    attributes: {},
    at: builder.locationOf(node),
  };
  return {
    program: shaders.length > 0 ? program : null,
    uniforms: Object.fromEntries(
      parameters.map((parameter) => [wordOf(parameter, 'name'), numbersOf(parameter, 'value')]),
    ),
  };
}
