/** Reads STL, PLY, Collada, 3DS, FBX and VRML 2 through three.js's loaders. */
import { ColorManagement, Group, LoadingManager, Mesh, type Object3D, Points, Texture, TextureLoader } from 'three';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { Y_TO_Z } from '../../model/defaults.ts';
import type { ModelNode } from '../../model/description.ts';
import type { Reader } from '../../model/reader.ts';
import { type Check, check3ds, checkPly, checkStl, plyHeaderOf } from './checks.ts';
import { nodeOfObject, type Pictures } from './from-three.ts';

interface ThreeFormat {
  /** This is true if the loader returns the model with Y up. */
  readonly yUp: boolean;
  readonly check?: Check;
  parse(bytes: Uint8Array, manager: LoadingManager): Promise<Object3D | null | undefined>;
}

const bufferOf = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

const THREE_FORMATS = {
  stl: {
    yUp: false,
    check: checkStl,
    async parse(bytes) {
      const { STLLoader } = await import('three/addons/loaders/STLLoader.js');
      const geometry = new STLLoader().parse(bufferOf(bytes));
      // Many programs leave the facets' normals at zero.
      geometry.computeVertexNormals();
      return new Mesh(geometry, []);
    },
  },
  ply: {
    yUp: false,
    check: checkPly,
    async parse(bytes) {
      const { PLYLoader } = await import('three/addons/loaders/PLYLoader.js');
      const geometry = new PLYLoader().parse(bufferOf(bytes));
      return /^element\s+face\s+0*[1-9]/m.test(plyHeaderOf(bytes)) ? new Mesh(geometry, []) : new Points(geometry, []);
    },
  },
  dae: {
    yUp: true,
    async parse(bytes, manager) {
      const [{ ColladaLoader }] = await Promise.all([
        import('three/addons/loaders/ColladaLoader.js'),
        (await import('./xml.ts')).provideXml(),
      ]);
      // The loader would fetch a `.tga` texture itself. A `#` after the name prevents that, and `picturesOf` removes it
      // again.
      const text = decodeText(bytes).replace(/\.tga(?=\s*<\/(init_from|ref)>)/gi, '$&#');
      return new ColladaLoader(manager).parse(text, '')?.scene;
    },
  },
  '3ds': {
    yUp: false,
    check: check3ds,
    parse: async (bytes, manager) =>
      new (await import('three/addons/loaders/TDSLoader.js')).TDSLoader(manager).parse(bufferOf(bytes), ''),
  },
  vrml: {
    yUp: true,
    async parse(bytes, manager) {
      const { VRMLLoader } = await import('three/addons/loaders/VRMLLoader.js');
      const scene = new VRMLLoader(manager).parse(decodeText(bytes), '');
      // A `Background` node becomes two huge spheres, which are not part of the model.
      const parts = scene.children.filter((child) => child.renderOrder !== -Infinity);
      return parts.length > 0 ? new Group().add(...parts) : null;
    },
  },
} satisfies Record<string, ThreeFormat>;

/** Replaces three.js's texture loader, which needs a DOM. It only records each texture's URL, for `picturesOf`. */
class UrlOnlyTextureLoader extends TextureLoader {
  override load(url: string): Texture<HTMLImageElement> {
    const texture = new Texture<HTMLImageElement>();
    // The URL is stored on the source because copies of a texture share that.
    Object.assign(texture.source, { url });
    return texture;
  }
}

/** Data that cannot be decoded becomes an empty picture, so that it does not fail the whole model. */
function embeddedBytesOf(url: string): Promise<Uint8Array<ArrayBuffer>> {
  return fetch(url).then(
    async (response) => new Uint8Array(await response.arrayBuffer()),
    () => new Uint8Array(),
  );
}

async function picturesOf(top: Object3D): Promise<Pictures> {
  const pictures: Pictures = new Map();
  const textures: Texture[] = [];
  top.traverse((object) => {
    for (const material of [(object as Mesh).material ?? []].flat())
      if ('map' in material && material.map instanceof Texture) textures.push(material.map);
  });
  for (const { source } of textures) {
    const { url } = source as { url?: string };
    if (!url || pictures.has(source)) continue;
    const content = /^(blob|data):/.test(url) ? await embeddedBytesOf(url) : undefined;
    pictures.set(source, {
      file: content ? 'a picture within the model' : unescaped(url.replace(/^file:\/\/|#$/g, '')),
      content,
    });
    URL.revokeObjectURL(url);
  }
  return pictures;
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function threeReaderOf(kind: keyof typeof THREE_FORMATS): Reader {
  return async (bytes, { builder, options }) => {
    const { yUp, check, parse }: ThreeFormat = THREE_FORMATS[kind];
    // With colour management on, the loaders would convert the file's colours to linear ones.
    ColorManagement.enabled = false;
    TextureLoader.prototype.load = UrlOnlyTextureLoader.prototype.load;
    let node: ModelNode;
    try {
      if (check?.(bytes) === 'cut-short') builder.warnDamaged({ line: 1, column: 1 }, 'The file is cut short.');
      const top = await parse(bytes, new LoadingManager().addHandler(/./, new UrlOnlyTextureLoader()));
      if (!top) throw new Error('it holds no scene');
      // A loader can return malformed objects for a damaged file, so converting them can fail too.
      node = nodeOfObject(top, await picturesOf(top), builder);
    } catch (error) {
      if (error instanceof ProblemError) throw error;
      const cause = error instanceof Error ? error.message.slice(0, 200) : String(error);
      throw new ProblemError(
        'model-unreadable',
        `Cannot read ${builder.path} as ${kind.toUpperCase()}: ${cause}`,
        'Export it again, as glTF if you can.',
      );
    }
    if (!yUp || /\bnoRotation\b/.test(options)) return [node];
    return [
      builder.createNode(
        { kind: 'transform', matrix: Y_TO_Z, absolute: false },
        { type: 'Transform', children: [node] },
      ),
    ];
  };
}
