/** Reads STL, PLY, Collada, 3DS, FBX and VRML 2 through three.js's loaders. */
import { ColorManagement, Group, LoadingManager, Mesh, type Object3D, Points, Texture, TextureLoader } from 'three';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import { Y_TO_Z } from '../model/defaults.ts';
import type { Reader } from '../model/reader.ts';
import { nodeOfObject, type Pictures } from './from-three.ts';

interface ThreeFormat {
  /** This is true if the loader returns the model with Y up. */
  readonly yUp: boolean;
  parse(bytes: Uint8Array, manager: LoadingManager): Promise<Object3D | null | undefined>;
}

const bufferOf = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

/** The loaders trust the counts in a file, so those are first checked against its length. */
function checkCounts(statedBytes: number, bytes: Uint8Array): void {
  if (statedBytes > bytes.length) throw new Error('it is shorter than its header says');
}

const THREE_FORMATS = {
  stl: {
    yUp: false,
    async parse(bytes) {
      const { STLLoader } = await import('three/addons/loaders/STLLoader.js');
      const isText = /^.{0,4}solid/s.test(new TextDecoder('latin1').decode(bytes.subarray(0, 9)));
      if (!isText) checkCounts(84 + 50 * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true), bytes);
      const geometry = new STLLoader().parse(bufferOf(bytes));
      // Many programs leave the facets' normals at zero.
      geometry.computeVertexNormals();
      return new Mesh(geometry, []);
    },
  },
  ply: {
    yUp: false,
    async parse(bytes) {
      const { PLYLoader } = await import('three/addons/loaders/PLYLoader.js');
      const header = new TextDecoder('latin1').decode(bytes.subarray(0, 65_536)).split('end_header')[0] ?? '';
      for (const [, count] of header.matchAll(/^element\s+\S+\s+(\d+)/gm)) checkCounts(Number(count), bytes);
      const geometry = new PLYLoader().parse(bufferOf(bytes));
      return /^element\s+face\s+0*[1-9]/m.test(header) ? new Mesh(geometry, []) : new Points(geometry, []);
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
    parse: async (bytes, manager) =>
      new (await import('three/addons/loaders/TDSLoader.js')).TDSLoader(manager).parse(bufferOf(bytes), ''),
  },
  fbx: {
    yUp: true,
    async parse(bytes, manager) {
      const { FBXLoader } = await import('three/addons/loaders/FBXLoader.js');
      // The loader reads the window's size for its cameras, and neither a worker nor Node has a window.
      const lacksWindow = !('window' in globalThis);
      if (lacksWindow) Object.assign(globalThis, { window: { innerWidth: 1, innerHeight: 1, URL } });
      try {
        return new FBXLoader(manager).parse(bufferOf(bytes), '');
      } finally {
        if (lacksWindow) Reflect.deleteProperty(globalThis, 'window');
      }
    },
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

async function picturesOf(top: Object3D): Promise<Pictures> {
  const pictures: Pictures = new Map();
  const textures: Texture[] = [];
  top.traverse((object) => {
    for (const material of [(object as Mesh).material ?? []].flat())
      if ('map' in material && material.map) textures.push(material.map as Texture);
  });
  for (const { source } of textures) {
    const { url } = source as { url?: string };
    if (!url || pictures.has(source)) continue;
    const content = /^(blob|data):/.test(url) ? new Uint8Array(await (await fetch(url)).arrayBuffer()) : undefined;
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
    const { yUp, parse }: ThreeFormat = THREE_FORMATS[kind];
    // With colour management on, the loaders would convert the file's colours to linear ones.
    ColorManagement.enabled = false;
    TextureLoader.prototype.load = UrlOnlyTextureLoader.prototype.load;
    const damaged = (cause: string): ProblemError =>
      new ProblemError(
        'model-unreadable',
        `Cannot read ${builder.path} as ${kind.toUpperCase()}: ${cause}`,
        'Export it again, as glTF if you can.',
      );
    const top = await parse(bytes, new LoadingManager().addHandler(/./, new UrlOnlyTextureLoader())).catch(
      (error: unknown) => {
        throw damaged(error instanceof Error ? error.message.slice(0, 200) : String(error));
      },
    );
    if (!top) throw damaged('it holds no scene');
    const node = nodeOfObject(top, await picturesOf(top), builder);
    if (!yUp || /\bnoRotation\b/.test(options)) return [node];
    return [
      builder.createNode(
        { kind: 'transform', matrix: Y_TO_Z, absolute: false },
        { type: 'Transform', children: [node] },
      ),
    ];
  };
}
