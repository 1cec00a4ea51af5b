import { LoadingManager, type WebGLRenderer } from 'three';
import { type GLTF, GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { ProblemError, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { GltfJson } from '../../../formats/readers/gltf/schema.ts';
import { fileOfUri } from '../../../formats/readers/gltf/uri.ts';
import type { FoundFile } from '../../../protocol/files.ts';
import { decodeGltf } from '../../../workers/decoder.ts';
import type { ModelContext } from '../graph/loaded-model.ts';
import { OTHER_PICTURES, OtherTextureLoader } from './other-textures.ts';

/** An empty URL that replaces any URL that did not come from the host. */
const EMPTY_URL = 'data:,';

/** Finds the file for each of the model's URIs. A missing buffer rejects, but a missing picture is only reported. */
async function filesOf(
  json: GltfJson,
  file: FoundFile,
  { files, report }: ModelContext,
): Promise<Map<string, FoundFile>> {
  const found = new Map<string, FoundFile>();
  const find = async ({ uri = '' }): Promise<void> => {
    const name = fileOfUri(uri);
    if (name) found.set(uri, await files.find(name, file));
  };
  const reportMissing = (error: unknown): void =>
    report(problemOf(error, { code: 'texture-unreadable', message: 'Cannot load a texture', advice: '' }));
  await Promise.all([
    ...(json.buffers ?? []).map(find),
    ...(json.images ?? []).map((image) => find(image).catch(reportMissing)),
  ]);
  return found;
}

const addressOf = ({ url }: FoundFile): string => new URL(url, document.baseURI).href;

/**
 * Adds the decoders that the file needs, which are fetched on demand and run in their own workers. Returns the things
 * to dispose of after loading.
 */
async function addDecoders(
  loader: GLTFLoader,
  used: string,
  renderer: WebGLRenderer,
): Promise<{ dispose(): unknown }[]> {
  const decoders = [];
  if (used.includes('draco')) {
    const { DRACO_GLTF_CONFIG, DRACOLoader } = await import('three/addons/loaders/DRACOLoader.js');
    const draco = new DRACOLoader().setDecoderPath(DRACO_GLTF_CONFIG);
    loader.setDRACOLoader(draco);
    decoders.push(draco);
  }
  if (used.includes('basisu')) {
    const ktx2 = new (await import('three/addons/loaders/KTX2Loader.js')).KTX2Loader().detectSupport(renderer);
    await ktx2.init();
    // Firefox imports a script only if it has a script's type, which three.js does not give it.
    const script = await (await fetch(ktx2.workerSourceURL)).blob();
    URL.revokeObjectURL(ktx2.workerSourceURL);
    const blob = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
    // A worker started from a blob URL would inherit the page's content security policy.
    ktx2.workerSourceURL = `assets/transcoder.js#${blob}`;
    ktx2.manager = loader.manager;
    loader.setKTX2Loader(ktx2);
    decoders.push(ktx2, { dispose: () => URL.revokeObjectURL(blob) });
  }
  if (used.includes('meshopt')) {
    const { MeshoptDecoder } = await import('three/addons/libs/meshopt_decoder.module.js');
    MeshoptDecoder.useWorkers(1);
    loader.setMeshoptDecoder(MeshoptDecoder);
  }
  return decoders;
}

export async function parseGltf(file: FoundFile, context: ModelContext): Promise<GLTF> {
  const { json, inner, notes } = await decodeGltf(file);
  for (const { problem, at } of notes) context.report(problem, { file: file.path, ...at });
  const found = await filesOf(json, file, context);
  const urls = new Map([...found].map(([uri, each]) => [uri, addressOf(each)]));
  for (const [uri, blob] of Object.entries(inner)) urls.set(uri, URL.createObjectURL(blob));
  const known = new Set(urls.values());
  const resolve = (url: string): string =>
    urls.get(url) ?? (known.has(url) || /^(data|blob):/.test(url) ? url : EMPTY_URL);
  const manager = new LoadingManager().setURLModifier(resolve);
  // A failed buffer makes the whole load fail, so after a successful load these can only be pictures.
  const failed = new Set<string>();
  manager.onError = (url) => url === EMPTY_URL || failed.add(url);
  manager.addHandler(OTHER_PICTURES, new OtherTextureLoader(file, urls, context));
  const loader = new GLTFLoader(manager);
  let decoders: { dispose(): unknown }[] = [];
  try {
    decoders = await addDecoders(loader, String(json.extensionsUsed), context.renderer);
    // three.js also accepts parsed JSON, although its types do not say so.
    const gltf = await loader.parseAsync(json as unknown as string, '');
    if (failed.size > 0) {
      const message = `${failed.size} of the pictures of ${file.path} cannot be decoded`;
      context.report({ code: 'texture-unreadable', severity: 'error', message, advice: 'Export it again.' });
    }
    // `OtherTextureLoader` tells of its own pictures.
    for (const [uri, each] of found)
      if (!failed.has(addressOf(each)) && !OTHER_PICTURES.test(uri)) context.files.onLoaded?.(each);
    return gltf;
  } catch (error) {
    // three.js words its own refusals plainly. Other errors come from data that does not fit the file's JSON.
    const refusal = /^Error: THREE\.\w+: (.{1,200}?)\.?$/.exec(String(error))?.[1];
    const cause = refusal ?? 'its data is damaged or cut short, or its parts do not fit together';
    throw new ProblemError('model-unreadable', `Cannot read ${file.path}: ${cause}.`, 'Export it again, as glTF 2.');
  } finally {
    for (const decoder of decoders) decoder.dispose();
    for (const address of known) URL.revokeObjectURL(address);
  }
}
