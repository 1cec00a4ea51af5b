/** Runs Open CASCADE, through occt-import-js, to turn the curved faces of a CAD file into triangles. */
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';

/** The kernel's colours are linear, although the files hold display values. */
export interface KernelMesh {
  readonly name: string;
  readonly color?: Vec3;
  /** Each face owns the triangles from `first` to `last`. A face that could not be meshed owns none. */
  readonly brep_faces: readonly { readonly first: number; readonly last: number; readonly color: Vec3 | null }[];
  readonly attributes: {
    readonly position: { readonly array: readonly number[] };
    readonly normal?: { readonly array: readonly number[] };
  };
  readonly index: { readonly array: readonly number[] };
}

/** A shape's meshes are in millimetres, with the placements of the shape and of its ancestors applied. */
export interface Shape {
  readonly name: string;
  readonly meshes: readonly KernelMesh[];
  readonly children: readonly Shape[];
}

interface KernelNode {
  readonly name: string;
  readonly meshes: readonly number[];
  readonly children: readonly KernelNode[];
}

interface Kernel {
  ReadFile(format: string, bytes: Uint8Array, settings: object): { root?: KernelNode; meshes?: KernelMesh[] };
}

/**
 * A triangle strays from its face by at most `linearDeflection` of the part's size, which is under a pixel on a slide.
 * `angularDeflection`, in radians, keeps small holes and fillets round.
 */
const FINENESS = { linearDeflectionType: 'bounding_box_ratio', linearDeflection: 0.001, angularDeflection: 0.35 };

/** The kernel makes up such names for shapes that have none in the file. */
const MADE_UP_NAME = /^(COMPOUND|COMPSOLID|SOLID|SHELL|FACE|ASSEMBLY|=>.*|Open CASCADE STEP translator.*)$/;

const ownName = (name: string): string => (MADE_UP_NAME.test(name) ? '' : name.trim());

/** Each file gets a new kernel, because a WebAssembly memory never shrinks and a failure leaves it in any state. */
async function startKernel(): Promise<Kernel> {
  // @ts-expect-error The package has no types.
  const library = (await import('occt-import-js')) as { default(options: object): Promise<Kernel> };
  const ignore = (): void => {};
  return library.default({ print: ignore, printErr: ignore });
}

/** Returns the file's top-level shapes. The list is empty if the kernel finds none. */
export async function tessellate(format: 'step' | 'iges', bytes: Uint8Array, builder: ModelBuilder): Promise<Shape[]> {
  const kernel = await startKernel();
  let result: ReturnType<Kernel['ReadFile']>;
  try {
    result = kernel.ReadFile(format, bytes, FINENESS);
  } catch {
    throw builder.unreadable(
      'its geometry is damaged, or needs more than 2 GB of memory',
      'Export it again from the CAD program, as glTF or STL if it is very large.',
    );
  }
  const { root, meshes = [] } = result;
  const named = meshes.map((mesh) => ({ ...mesh, name: ownName(mesh.name) }));
  const shapeOf = (node: KernelNode): Shape => ({
    name: ownName(node.name),
    meshes: node.meshes.flatMap((index) => named[index] ?? []),
    children: node.children.map(shapeOf),
  });
  return root?.children.map(shapeOf) ?? [];
}

export function meshesUnder({ meshes, children }: Shape): KernelMesh[] {
  return [...meshes, ...children.flatMap(meshesUnder)];
}
