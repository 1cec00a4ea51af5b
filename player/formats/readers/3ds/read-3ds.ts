/** Reads the 3DS format of 3D Studio, which 3ds Max and many other programs export. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Reader } from '../../model/reader.ts';
import { Chunk } from './chunks.ts';
import { placeMeshes } from './hierarchy.ts';
import { type KeyframerNode, readKeyframer } from './keyframer.ts';
import { type Material, readMaterial } from './materials.ts';
import { buildMeshes } from './meshes.ts';
import { type MeshObject, readObject } from './objects.ts';

const [MAIN, PROJECT, EDITOR, KEYFRAMER, OBJECT, MATERIAL] = [0x4d4d, 0xc23d, 0x3d3d, 0xb000, 0x4000, 0xafff];

export const read3ds: Reader = (bytes, { builder }) => {
  if (bytes.length < 6) throw builder.unreadable('it ends within its header');
  // One fault leads to others, so only the first is reported.
  const faults: { at: SourcePosition; fault: string }[] = [];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const top = new Chunk(view, 0, bytes.length, (at, fault) => {
    faults[0] ??= { at, fault: at.column === 0 && fault.endsWith('cut short') ? 'it is cut short' : fault };
  });
  if (top.id !== MAIN && top.id !== PROJECT) {
    throw builder.unreadable('it does not start as a 3DS file does', 'Check that it is a 3D Studio model.');
  }

  const objects: MeshObject[] = [];
  const materials: Material[] = [];
  let nodes: KeyframerNode[] = [];
  for (const section of top.children()) {
    if (section.id === KEYFRAMER) nodes = readKeyframer(section);
    if (section.id !== EDITOR) continue;
    for (const chunk of section.children()) {
      const object = chunk.id === OBJECT && readObject(chunk);
      if (object) objects.push(object);
      else if (chunk.id === MATERIAL) materials.push(readMaterial(chunk));
    }
  }

  const [damage] = faults;
  if (damage) builder.warnDamaged(damage.at, `Part of the file cannot be read: ${damage.fault}.`);
  const roots = placeMeshes(buildMeshes(objects, materials, builder), nodes, builder);
  if (damage && !roots.some(({ sphere }) => sphere)) throw builder.unreadable(damage.fault);
  return roots;
};
