/** Plays models without a browser. */
import fc from 'fast-check';
import { Vector3 } from 'three';
import { expect } from 'vitest';
import { sphereFrom } from '../../../player/formats/model/bounds.ts';
import { Geometries } from '../../../player/objects/model/graph/geometries.ts';
import { GraphInstance } from '../../../player/objects/model/graph/instance.ts';
import { NO_PROGRAMS } from '../../../player/objects/model/graph/materials.ts';
import { Textures } from '../../../player/objects/model/graph/textures.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../../player/scene/render-options.ts';
import { read } from './samples.ts';

/** Reads a model and poses it as a show would. `verticesAt` lists the drawn vertices of each mesh, in the model's coordinates. */
export async function played(content: string | Uint8Array, object = {}, path = 'model.osg') {
  const model = await read(content, path);
  const resources = {
    ...model,
    sphere: sphereFrom(model.sphere),
    geometries: new Geometries(),
    textures: new Textures([]),
    programs: NO_PROGRAMS,
  };
  const instance = new GraphInstance(resources, { parts: null, hide: [], animations: null, ...object }, null);
  const objectsAt = (seconds: number) => {
    instance.update({ seconds, tint: [1, 1, 1, 1], look: DEFAULT_RENDER_OPTIONS, focalPixels: 1000 });
    instance.root.updateMatrixWorld(true);
    return instance.pieces().flatMap((piece) => piece.objects());
  };
  const verticesAt = (seconds: number): number[][][] =>
    objectsAt(seconds).map(({ geometry: { index, drawRange, attributes }, matrixWorld }) =>
      [...new Set<number>(index.array.slice(0, drawRange.count))].map((vertex) =>
        new Vector3()
          .fromBufferAttribute(attributes.position, vertex)
          .applyMatrix4(matrixWorld)
          .toArray()
          .map((value) => Math.round(value * 1000) / 1000 + 0),
      ),
    );
  return { model, instance, objectsAt, verticesAt };
}

/** Plays seeded damaged copies of a file. Each must be drawn, or refused on purpose. */
export async function expectDamageHandled(whole: Uint8Array, path: string): Promise<void> {
  const damaged = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
    const result = await played(Uint8Array.from(whole).with(at, byte), {}, path).catch(
      (error: unknown) => error as Error,
    );
    if (!(result instanceof Error)) expect(result.instance.reach.radius + result.objectsAt(0.5).length).not.toBeNaN();
    else expect(result).toMatchObject({ problem: { message: expect.not.stringContaining('did not expect') } });
  });
  await fc.assert(damaged, { seed: 17, numRuns: 60 });
}
