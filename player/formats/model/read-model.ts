import { ProblemError } from '../../../schema/diagnostic.ts';
import type { ModelDescription } from './description.ts';
import { buildMesh } from './mesh.ts';
import { Reading } from './reading.ts';
import { PLAIN_TESSELLATION, type Shape, shapeGeometry } from './shapes.ts';

/** `options` are OpenSceneGraph's reader options, as the show gives them. */
type Reader = (bytes: Uint8Array, reading: Reading, options: string) => ModelDescription;

interface Format {
  /** `head` is the start of the file as text. */
  recognises(head: string, extension: string): boolean;
  /** Each reader is fetched on first use. */
  load(): Promise<Reader>;
}

const FORMATS: readonly Format[] = [
  {
    // OpenSceneGraph also accepts its newer text encoding, which starts with `#Ascii`, under this extension.
    recognises: (head, extension) =>
      extension === 'osg' ? !head.startsWith('#Ascii') : /^\W{0,3}\s*[A-Z][\w:]+\s*\{\s*\w/.test(head),
    load: async () => (await import('../osg/read-osg.ts')).readOsg,
  },
];

export async function readModel(bytes: Uint8Array, path: string, options: string): Promise<ModelDescription> {
  const head = new TextDecoder().decode(bytes.subarray(0, 256));
  const extension = /\.(\w+)(?:[?#][^/\\.]*)?$/.exec(path)?.[1]?.toLowerCase() ?? '';
  const format = FORMATS.find((candidate) => candidate.recognises(head, extension));
  if (!format) {
    throw new ProblemError(
      'model-format',
      `${path} is not a model in a format that can be read.`,
      'Convert it to .osg, for example with `osgconv MODEL model.osg`.',
    );
  }
  const read = await format.load();
  return read(bytes, new Reading(path, bytes.length), options);
}

/** The two models that a show can name without a file. */
export function builtInModel(name: 'sphere' | 'box'): ModelDescription {
  const reading = new Reading(name, 0);
  const place = { center: [0, 0, 0], rotation: [0, 0, 0, 1] } as const;
  const shape: Shape =
    name === 'sphere' ? { ...place, kind: name, radius: 1 } : { ...place, kind: name, halfLengths: [0.5, 0.5, 0.5] };
  const colors = { size: 4, values: [1, 1, 1, 1], binding: 'OVERALL' } as const;
  const geometry = { ...shapeGeometry([shape], PLAIN_TESSELLATION, reading), colors };
  const mesh = buildMesh(geometry, reading, { line: 1, column: 1 });
  return reading.finish([reading.node({ kind: 'drawable', mesh, initialBox: null }, { type: 'ShapeDrawable', name })]);
}
