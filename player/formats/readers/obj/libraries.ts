/** Finds the material libraries of an OBJ file, and in them the materials that its parts use. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { materialReader, type ObjMaterial } from './materials.ts';
import { parseLibrary, unquoted } from './mtl.ts';
import type { ObjFile } from './parse.ts';

const MAX_LIBRARIES = 64;
/** Writers use these names for faces that have no material. */
const NO_MATERIAL = /^\(?(default|null|none|)\)?$/i;

/** A name may hold spaces, so a space parts two names only after a quote or the usual extension. */
function libraryNamesOf(text: string): string[] {
  return text
    .replace(/(?<=\.mtl["']?)\s+#.*/is, '')
    .split(/(?<=\.mtl["']?)\s+|(?<=")\s+(?=")/i)
    .map(unquoted);
}

/** Writers do not always spell a material's name in the same way in both files. A comment may follow it too. */
const looseName = (name: string): string =>
  unquoted(name.replace(/\s+#\s.*/s, ''))
    .toLowerCase()
    .replace(/[\s_]+/g, ' ');

/** Returns the materials by the names that the parts use, and warns of those that are missing. */
export async function readMaterials(file: ObjFile, builder: ModelBuilder): Promise<Map<string, ObjMaterial>> {
  const wanted = new Set(file.parts.map(({ material }) => material));
  const found = new Map<string, ObjMaterial>();

  /** Returns whether the library could be read. */
  async function include(name: string, line: number): Promise<boolean> {
    const read = await builder.include(name, { line, column: 1 }, `materials of ${builder.path}`, (bytes) => {
      const library = parseLibrary(bytes);
      const materialOf = materialReader(library, builder);
      const loosely = new Map([...library.materials].map(([each, statements]) => [looseName(each), statements]));
      return [...wanted].flatMap((material) => {
        const statements =
          library.materials.get(material) ?? (!found.has(material) && loosely.get(looseName(material)));
        return statements ? [[material, materialOf(statements)] as const] : [];
      });
    });
    for (const [material, values] of read ?? []) found.set(material, values);
    return read !== null;
  }

  const named = new Map(file.libraries.flatMap(({ text, line }) => libraryNamesOf(text).map((name) => [name, line])));
  let allRead = true;
  for (const [index, [name, line]] of [...named].entries()) {
    if (index === MAX_LIBRARIES) {
      builder.warnUnsupported({ line, column: 1 }, `Only the first ${MAX_LIBRARIES} material libraries are read.`);
      break;
    }
    if (!(await include(name, line))) allRead = false;
  }

  const missing = (): ObjFile['parts'] =>
    file.parts.filter(({ material }) => !found.has(material) && !NO_MATERIAL.test(material));
  // Files are often renamed together, which leaves the old name in the "mtllib" statement.
  const [first] = missing();
  const ownName = `${builder.path.replace(/^.*[/\\]|\.[^.]*$/g, '')}.mtl`;
  if (first && found.size === 0 && !named.has(ownName)) {
    const exists = await builder.resources?.open(ownName, builder.file).catch(() => null);
    if (exists) await include(ownName, first.line);
    if (found.size > 0 && named.size > 0) {
      const message = `The materials are taken from ${ownName}, which the model does not name.`;
      builder.warn({ line: first.line, column: 1 }, 'model-damaged', message, 'Correct its "mtllib" line.');
    }
  }

  const [part, ...others] = missing();
  if (part && allRead) {
    const more = new Set(others.map(({ material }) => material)).add(part.material).size - 1;
    const subject = `The material "${part.material}"${more > 0 ? ` and ${more} more are` : ' is'}`;
    const where = named.size > 0 ? 'not in any library that the model names' : 'used, but the model names no library';
    const advice = 'Such faces are drawn white. Export the model again with its .mtl file.';
    builder.warn({ line: part.line, column: 1 }, 'model-damaged', `${subject} ${where}.`, advice);
  }
  return found;
}
