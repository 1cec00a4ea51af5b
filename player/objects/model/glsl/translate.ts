/** Translates desktop GLSL 1.x to GLSL ES 3. The built-ins that the result may use are defined in `built-ins.ts`. */

export interface Translation {
  /** Each line holds one statement, so that a line number from the compiler identifies a statement. */
  readonly lines: string[];
  /**
   * Statements that initialise globals at the start of `main`, because ES allows only constants in their declarations.
   */
  readonly prologue: string;
  /** The values of the uniforms that are declared with an initialiser. */
  readonly defaults: Map<string, number[]>;
  /** The GLSL type of each vertex attribute, by name. */
  readonly attributes: Map<string, string>;
}

/** Names that are free to use in desktop GLSL, but are reserved words or functions in ES. */
const RESERVED =
  'sample|filter|input|output|half|fixed|smooth|flat|active|common|partition|patch|buffer|shared|resource|round|trunc|inverse|texture|precision';
/** The prefix added to the model's own identifiers, so that none can clash with the player's or with three.js's. */
export const MODEL_PREFIX = 'own_';
const KEPT = new Set(
  `attribute const uniform varying centroid break continue do for while if else in out inout float int uint void bool true false
  invariant discard return struct switch case default layout location lowp mediump highp defined define undef ifdef ifndef
  elif endif error line radians degrees sin cos tan asin acos atan sinh cosh tanh pow exp log exp2 log2 sqrt inversesqrt abs
  sign floor ceil fract mod modf min max clamp mix step smoothstep length distance dot cross normalize faceforward reflect
  refract matrixCompMult outerProduct transpose determinant lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual
  any all not dFdx dFdy fwidth isnan isinf textureSize texelFetch gl_Position gl_PointSize gl_FragCoord gl_FrontFacing
  gl_PointCoord gl_FragDepth gl_VertexID gl_InstanceID __LINE__ __FILE__ __VERSION__ ftransform`.split(/\s+/),
);
const TYPE = /^([biu]?vec[234]|mat[234](x[234])?|sampler(2D|3D|Cube))$/;
const SAMPLING = /^(texture(1D|2D|Cube|2DRect)?(Proj)?(Lod)?)$/;
/** Matches the names that OpenGL, OpenSceneGraph and Open Inventor provide, which a shader may also declare. */
const PROVIDED = /^(gl_|osg_|Oiv)/;

function renamed(name: string, isCalled: boolean, isMember: boolean): string {
  if (isMember) return new RegExp(`^(${RESERVED})$`).test(name) ? MODEL_PREFIX + name : name;
  if (/^sampler(1D|2DRect)$/.test(name)) return 'sampler2D';
  if (isCalled && SAMPLING.test(name)) return `p3d_${name.replace(/1D|2D(?!Rect)|Cube/, '')}`;
  if (KEPT.has(name) || TYPE.test(name) || (isCalled && /^(round|trunc|inverse)$/.test(name))) return name;
  return PROVIDED.test(name) ? `p3d_${name}` : MODEL_PREFIX + name.replaceAll('__', '_u_');
}

/**
 * Prefixes the shader's identifiers. Struct members keep their names, because a name after a dot could equally be a
 * swizzle or a member of a built-in.
 */
function withOwnNames(source: string): string {
  let structDepth = 0;
  return source.replace(
    /\bstruct\b[^{]*\{|\}|(\.\s*)?\b([A-Za-z_]\w*)(?=(\s*[(;,[])?)|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\w*/gi,
    (whole, dot?: string, name?: string, after?: string) => {
      if (whole.startsWith('struct') && !name) {
        structDepth = 1;
        return whole.replace(/^(struct\s+)(\w+)/, `$1${MODEL_PREFIX}$2`);
      }
      if (whole === '}') structDepth = 0;
      if (!name) return whole;
      const isMember = dot !== undefined || (structDepth > 0 && /[;,[]/.test(after ?? ''));
      return (dot ?? '') + renamed(name, after?.trim() === '(', isMember);
    },
  );
}

function statementsOf(source: string): string[] {
  return source
    .split(/^[ \t]*(#.*)$/m)
    .flatMap((part, index) => (index % 2 ? [part] : part.replace(/\s+/g, ' ').split(/(?<=[;{}])/)))
    .map((statement) => statement.trim())
    .filter(Boolean);
}

export function translate(sources: readonly string[], stage: 'vertex' | 'fragment'): Translation {
  const plain = sources
    .join('\n')
    .replace(/\\\r?\n/g, '')
    .replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ' ')
    .replace(
      /^[ \t]*#\s*(version|extension|pragma|line)\b.*|\bprecision\s+\w+\s+\w+\s*;|\blayout\s*\([^)]*\)|\bnoperspective\b/gm,
      '',
    )
    .replace(/\b(flat|smooth)(?=\s+(in|out|varying)\b)/g, '@$1')
    .replace(/\bgl_FragData\s*\[\s*0\s*\]/g, 'gl_FragColor');
  const result = {
    lines: [] as string[],
    prologue: '',
    defaults: new Map<string, number[]>(),
    attributes: new Map<string, string>(),
  };
  const declared = new Set<string>();
  let depth = 0;
  for (const statement of statementsOf(withOwnNames(plain).replaceAll(`@${MODEL_PREFIX}`, ''))) {
    const [, qualifier = '', type = '', names = '', value] =
      (depth === 0 &&
        /^(?:(uniform|attribute|varying|in|out|const) )?(?:(?:low|medium|high)p )?(\w+) ([\w ,[\]]+?) ?(?:=(.*))?;$/.exec(
          statement,
        )) ||
      [];
    depth += Number(statement.endsWith('{')) - Number(statement.endsWith('}'));
    // The shaders of one stage have been joined, so the same declaration may occur more than once.
    if (type && (names.startsWith('p3d_') || (qualifier && declared.has(statement)))) continue;
    if (type) declared.add(statement);
    const isInput = qualifier === 'attribute' || (qualifier === 'in' && stage === 'vertex');
    if (isInput) for (const name of names.split(/ ?, ?/)) result.attributes.set(name, type);
    if (qualifier === 'out' && stage === 'fragment') result.lines.push(`#define ${names} p3d_gl_FragColor`);
    else if (qualifier === 'uniform' && value) {
      result.defaults.set(
        names,
        (
          value
            .replace(/\btrue\b/g, '1')
            .replace(/\bfalse\b/g, '0')
            .match(/(?<![\w.])-?[\d.]+(e[-+]?\d+)?/gi) ?? []
        ).map(Number),
      );
      result.lines.push(`uniform ${type} ${names};`);
    } else if (!qualifier && value?.match(/own_|p3d_/) && !/[,[]/.test(names) && !/, ?\w+ ?=/.test(value)) {
      result.lines.push(`${type} ${names};`);
      result.prologue += `${names} = ${type}(${value});`;
    } else if (isInput) result.lines.push(`${type} ${names};`);
    else result.lines.push(statement.replace(/\bvarying\b/, stage === 'vertex' ? 'out' : 'in'));
  }
  return result;
}

/**
 * Returns possible repairs for a line that the compiler rejects. Desktop GLSL converts integers to floats implicitly,
 * but ES does not. The most likely repair comes first: casting all the line's integers, then all but one, then each
 * alone, and last the whole initialiser.
 */
export function castCandidates(line: string, integerNames: ReadonlySet<string>): string[] {
  const places = [...line.matchAll(/(?<![\w.]|[\d.]e[-+])(\d+|own_\w+)(?![\w.(]|\s*([-+*/]?=[^=]|\+\+|--))/g)].filter(
    ({ 1: word = '', index }) => {
      const before = line.slice(0, index);
      return (
        (/^\d/.test(word) || integerNames.has(word)) &&
        before.split('[').length === before.split(']').length &&
        !/\bint $/.test(before)
      );
    },
  );
  const withCasts = (chosen: typeof places): string =>
    chosen.reduceRight(
      (text, { 0: word, index }) => `${text.slice(0, index)}float(${word})${text.slice(index + word.length)}`,
      line,
    );
  const allBut = places.map((one) => places.filter((other) => other !== one));
  const asFloat = line.replace(/^((?:const )?(float|vec[234]) \w+ ?=)(.*);$/, '$1$2($3);');
  return [
    ...new Set([withCasts(places), ...allBut.map(withCasts), ...places.map((one) => withCasts([one])), asFloat]),
  ].filter((each) => each !== line);
}
