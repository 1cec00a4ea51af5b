/** Says in plain words what is lost when a 3MF file uses an extension that the player does not draw. */
import type { Attributes } from './package.ts';
import { wordsOf } from './properties.ts';

const VOLUMETRIC = 'Volumetric shapes and colours are not drawn.';

/** This gives the warning for each tag that shows that such an extension is in use. */
export const WARNINGS_BY_TAG: ReadonlyMap<string, string> = new Map([
  ['beamlattice', 'The beams of a lattice are drawn as thin lines, without their thickness, balls or clipping.'],
  ['booleanshape', 'A boolean shape is drawn as its first object. Nothing is added to that or cut from it.'],
  ['displacementmesh', 'A displaced surface is drawn smooth, without its relief.'],
  ['slicestack', 'Slices are not drawn. The mesh in their place may be coarser.'],
  ['levelset', VOLUMETRIC],
  ['volumedata', VOLUMETRIC],
]);

/** These extensions are drawn, have no effect on the picture, or are reported by their tags. */
const KNOWN =
  /\/3dmanufacturing\/(core|material|production|trianglesets|beamlattice|displacement|slice)\/|\/booleanoperations\//;

/** Returns a warning for each extension that the `<model>` tag requires and that would change the picture. */
export function warningsOfRequired(model: Attributes): string[] {
  return wordsOf(model.requiredextensions).flatMap((prefix) => {
    const namespace = model[`xmlns:${prefix}`] ?? prefix;
    if (KNOWN.test(namespace)) return [];
    if (/\/(volumetric|implicit)\//.test(namespace)) return VOLUMETRIC;
    return `The file needs the extension ${namespace.slice(0, 200)}, which is not drawn.`;
  });
}
