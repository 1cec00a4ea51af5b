/** Compiles translated shaders with the browser's compiler, and repairs the type errors that it reports. */
import { castCandidates, MODEL_PREFIX, type Translation } from './translate.ts';

type Stage = 'vertex' | 'fragment';

/** The limit on attempted repairs, each of which costs a compilation. */
const MAX_COMPILATIONS = 400;
const TYPE_ERROR =
  /wrong operand types|cannot convert|no matching overloaded|dimension mismatch|return is not matching|mismatching ternary/;

function compiled(
  gl: WebGL2RenderingContext,
  stage: Stage,
  source: string,
): { shader: WebGLShader; log: string | null } {
  const shader = gl.createShader(stage === 'vertex' ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER) as WebGLShader;
  gl.shaderSource(shader, `#version 300 es\n${source}`);
  gl.compileShader(shader);
  return { shader, log: gl.getShaderParameter(shader, gl.COMPILE_STATUS) ? null : (gl.getShaderInfoLog(shader) ?? '') };
}

function readableMessage(log: string): string {
  return (/ERROR: (?:\d+:\d+: )?(.*)/.exec(log)?.[1] ?? log)
    .replaceAll(MODEL_PREFIX, '')
    .replaceAll('p3d_', '')
    .replace(/\0/g, '')
    .trim()
    .slice(0, 200);
}

/** Edits the translation's lines in place until it compiles. Throws with the compiler's message if it never does. */
export function repairUntilCompiles(
  gl: WebGL2RenderingContext,
  stage: Stage,
  translation: Translation,
  sourceOf: () => string,
): void {
  const { lines } = translation;
  const integers = new Set(
    [...lines.join('\n').matchAll(/\bint ([^;(){]*)/g)].flatMap(([, list = '']) =>
      list.split(',').map((one) => one.trim().split(/\W/)[0] ?? ''),
    ),
  );
  let tries = 0;
  const firstError = (): { index: number; log: string } | null => {
    const { shader, log } = compiled(gl, stage, sourceOf());
    gl.deleteShader(shader);
    const [, source, line] = /ERROR: (\d+):(\d+)/.exec(log ?? '') ?? [];
    tries++;
    return log === null ? null : { index: source === '1' ? Number(line) - 1 : source === '2' ? lines.length : -1, log };
  };
  for (let error = firstError(); error; ) {
    const { index, log } = error;
    const line = lines[index];
    for (const candidate of line && TYPE_ERROR.test(log) ? castCandidates(line, integers) : []) {
      if (tries > MAX_COMPILATIONS) break;
      lines[index] = candidate;
      error = firstError();
      if (!error || error.index > index) break;
    }
    if (error && error.index <= index)
      throw new Error(`${readableMessage(log)}${line ? `, in \`${readableMessage(line)}\`` : ''}`);
  }
}

/** Links a trial program and returns its active uniforms. Throws with the linker's message if linking fails. */
export function link(gl: WebGL2RenderingContext, vertex: string, fragment: string): WebGLActiveInfo[] {
  const program = gl.createProgram();
  const shaders = [compiled(gl, 'vertex', vertex).shader, compiled(gl, 'fragment', fragment).shader];
  try {
    for (const shader of shaders) gl.attachShader(program, shader);
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS))
      throw new Error(readableMessage(gl.getProgramInfoLog(program) ?? ''));
    return Array.from(
      { length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) },
      (_, index) => gl.getActiveUniform(program, index) as WebGLActiveInfo,
    );
  } finally {
    for (const shader of shaders) gl.deleteShader(shader);
    gl.deleteProgram(program);
  }
}
