/** Opens a Collada file or a ZAE archive, together with the Collada files that it refers to. */
import { decodeText } from '../../../../../schema/text/decode.ts';
import type { ZipArchive } from '../../../common/zip.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type Element, elementsUnder, warnDamaged } from './elements.ts';
import { fileNameOf, splitUrl } from './links.ts';
import { parseDocument } from './parse.ts';

/** These elements can refer to something that is drawn in another file, by the attribute given. */
const LINKS = new Map([
  ...['visual_scene', 'node', 'geometry', 'controller', 'effect', 'image'].map((kind) => [`instance_${kind}`, 'url']),
  ['instance_material', 'target'],
  ['skin', 'source'],
  ['morph', 'source'],
] as [string, string][]);
const START = { line: 1, column: 1 };

const isZip = ([first, second]: Uint8Array): boolean => first === 0x50 && second === 0x4b;
const baseNameOf = (path: string): string => path.replace(/^.*[\\/]/s, '');

/** Returns the path of a file that the file at `from` names. */
function pathBeside(from: string, name: string): string {
  if (/^(\/|\w+:)/.test(name)) return name;
  if (from.includes('://')) return from.replace(/[^/]*$/, '') + name;
  const steps: string[] = [];
  for (const step of [...from.split(/[\\/]/).slice(0, -1), ...name.split('/')]) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** As on a disk, a file that is not where its path says is looked for by its name alone. */
function entryOf(archive: ZipArchive, path: string): string | undefined {
  if (archive.read(path)) return path;
  const name = baseNameOf(path).toLowerCase();
  return archive.paths.find((each) => name !== '' && baseNameOf(each).toLowerCase() === name);
}

/** Returns the file that the manifest names or, failing that, all the Collada files, with the least nested first. */
function modelsIn(archive: ZipArchive): string[] {
  const manifest = decodeText(archive.read('manifest.xml') ?? new Uint8Array());
  const url = /<dae_root[^<>]*>\s*(?:<!\[CDATA\[)?([^<#\]]*)/.exec(manifest)?.[1]?.trim() ?? '';
  const named = entryOf(archive, pathBeside('', fileNameOf(url.replaceAll('&amp;', '&'))));
  if (named) return [named];
  const paths = archive.paths.filter((path) => /\.dae$/i.test(path) && !baseNameOf(path).startsWith('._'));
  return paths.sort((a, b) => a.split('/').length - b.split('/').length);
}

/** Returns the root of the model's own document. `isWhole` is false if that is cut short. */
export async function openDocuments(
  bytes: Uint8Array,
  builder: ModelBuilder,
): Promise<{ root: Element; isWhole: boolean }> {
  const archive = isZip(bytes) ? new (await import('../../../common/zip.ts')).ZipArchive(bytes, builder) : null;
  const models = archive ? modelsIn(archive) : [baseNameOf(builder.path)];
  const [firstPath] = models;
  if (firstPath === undefined) throw builder.unreadable('its ZIP archive holds no .dae file');
  /** Paths are relative to the archive's root, or to the folder of the model's own file. */
  const pathOfRoot = new Map<Element, string>();
  const rootOfPath = new Map<string, Element | null>();

  function parse(content: Uint8Array, path: string, isPacked: boolean): ReturnType<typeof parseDocument> {
    const packedPicture = (name: string): Uint8Array<ArrayBuffer> | null => {
      const entry = archive && isPacked ? entryOf(archive, pathBeside(path, name)) : undefined;
      return entry === undefined ? null : (archive?.read(entry) ?? null);
    };
    const document = { builder, file: builder.file, ids: new Map(), others: new Map(), packedPicture };
    const parsed = parseDocument(content, document);
    pathOfRoot.set(parsed.root, path);
    rootOfPath.set(path, parsed.root);
    return parsed;
  }

  async function open(wanted: string, link: Element): Promise<Element | null> {
    const entry = archive ? entryOf(archive, wanted) : undefined;
    const path = entry ?? wanted;
    if (rootOfPath.has(path)) return rootOfPath.get(path) ?? null;
    const content = entry === undefined ? null : archive?.read(entry);
    if (content && !/\.dae$/i.test(path)) {
      warnDamaged(link, `${path} in the archive is not a Collada file, so it is left out.`);
      return null;
    }
    const root = content
      ? parse(content, path, true).root
      : await builder.include(path, link, 'Collada', (other) => parse(other, path, false).root);
    rootOfPath.set(path, root);
    return root;
  }

  const first = parse(archive?.read(firstPath) ?? bytes, firstPath, archive !== null);
  // The map grows while it is gone through, until no document names a new one.
  for (const [root, path] of pathOfRoot) {
    for (const link of elementsUnder(root)) {
      const attribute = LINKS.get(link.tag);
      const [file] = attribute ? splitUrl(link.attributes[attribute]?.trim() ?? '', link) : [];
      if (!file || root.document.others.has(file)) continue;
      root.document.others.set(file, await open(pathBeside(path, fileNameOf(file)), link));
    }
  }
  if (models.some((path) => !rootOfPath.has(path))) {
    builder.warn(
      START,
      'model-unsupported',
      `The archive holds several Collada files, and only ${firstPath} is shown.`,
      'To show another, unpack the archive, or name that file in its manifest.xml.',
    );
  }
  return first;
}
