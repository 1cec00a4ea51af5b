/**
 * Reads an SVG, and embeds the pictures and fonts that it links. A browser draws an SVG picture with no script and no
 * access to other files, so the result has to hold all that it needs. The page and `p3d check` both use this.
 */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { identifyPicture, type PictureFormat } from '../identify.ts';
import { linkLeftOut, undrawnElements } from './left-out.ts';
import { fileNameOf, type Link, rewriteLinks } from './links.ts';
import { repairSvg } from './repair.ts';
import { naturalSize } from './size.ts';
import { MAX_SVG_BYTES, svgText } from './text.ts';
import { elementsUnder, markupOf, parseSvg } from './tree.ts';

export interface Svg extends Size {
  readonly markup: string;
  /** These say what was left out. */
  readonly notes: readonly Problem[];
  /** Whether the picture depends on other files. */
  readonly hasLinks: boolean;
}

/** Supplies the files that an SVG links. Its methods reject with a `ProblemError`. */
export interface LinkedFiles<File extends { readonly path: string }> {
  find(name: string, beside: File): Promise<File>;
  read(file: File): Promise<Uint8Array>;
  /** Checks a picture, and converts it to PNG if browsers do not know its format. */
  raster(bytes: Uint8Array, format: PictureFormat, path: string): Promise<Raster>;
  dataUrl(bytes: Uint8Array, type: string): Promise<string>;
  /** This is called for each file that has become part of the picture. */
  onEmbedded?(file: File): void;
}

export interface Raster {
  readonly bytes: Uint8Array;
  readonly format: PictureFormat;
  readonly notes: readonly Problem[];
}

const MAX_LINKS = 1000;
const MAX_NESTED_FILES = 8;
const UNDRAWN_DATA = /^data:\w+\/(x-)?(tiff?|hei[cf]|emf|wmf|pdf|eps|postscript|jp2)\b/i;
const FONT_SIGNATURE = /^(wOF[F2]|OTTO|true|ttcf|\0.\0\0)/s;

/** The cause becomes part of the warning about the link. */
const refusal = (cause: string): ProblemError => new ProblemError('svg-link', cause, '');
const keyOf = ({ kind, address }: Link): string => `${kind} ${address}`;

/** Reads one SVG and those nested in it, and keeps their links within one set of limits. */
class SvgReader<File extends { readonly path: string }> {
  readonly #files: LinkedFiles<File>;
  readonly #notes: Problem[] = [];
  #linkCount = 0;
  #linkedBytes = 0;

  constructor(files: LinkedFiles<File>) {
    this.#files = files;
  }

  /** `outer` lists the paths of the SVG files through which this one was reached. */
  async read(bytes: Uint8Array, file: File, outer: readonly string[]): Promise<Svg> {
    const { root, styleSheets } = parseSvg(svgText(bytes, file.path), file.path);
    repairSvg(root);
    const size = naturalSize(root);
    root.attributes.viewBox ??= `0 0 ${size.width} ${size.height}`;
    Object.assign(root.attributes, { width: String(size.width), height: String(size.height) });
    const elements = elementsUnder(root);
    this.#notes.push(...undrawnElements(elements, file.path));

    const links = new Map<string, { link: Link; uses: number }>();
    const count = (link: Link): string => {
      const isWhole = /^data:/i.test(link.address) && link.kind !== 'part' && !UNDRAWN_DATA.test(link.address);
      if (!isWhole) links.set(keyOf(link), { link, uses: (links.get(keyOf(link))?.uses ?? 0) + 1 });
      return link.address;
    };
    for (const address of styleSheets) count({ kind: 'style sheet', address });
    rewriteLinks(root, count);

    const ids = new Set(elements.map(({ attributes }) => attributes.id));
    const replacements = new Map<string, string | null>();
    for (const [key, { link, uses }] of links) {
      try {
        replacements.set(key, ownPart(link, ids, file.path) ?? (await this.#embed(link, uses, file, outer)));
      } catch (error) {
        if (!(error instanceof ProblemError)) throw error;
        replacements.set(key, null);
        if (this.#notes.length < MAX_LINKS) this.#notes.push(linkLeftOut(link, file.path, error.problem.message));
      }
    }
    const replace = (link: Link): string | null =>
      links.has(keyOf(link)) ? (replacements.get(keyOf(link)) ?? null) : link.address;
    if (links.size > 0) rewriteLinks(root, replace);
    return { ...size, markup: markupOf(root), notes: this.#notes, hasLinks: this.#linkCount > 0 };
  }

  async #embed({ kind, address }: Link, uses: number, beside: File, outer: readonly string[]): Promise<string> {
    if (kind !== 'picture' && kind !== 'font') throw refusal('Only whole pictures and fonts are read from other files');
    if (UNDRAWN_DATA.test(address)) throw refusal('An embedded picture must be PNG, JPEG, GIF, WebP, AVIF, BMP or SVG');
    const name = fileNameOf(address);
    if (name === null) throw refusal('An SVG may not use the network');
    if (++this.#linkCount > MAX_LINKS) throw refusal(`An SVG may link at most ${MAX_LINKS} files`);
    const file = await this.#files.find(name, beside);
    const read = await this.#files.read(file);
    const [bytes, type] =
      kind === 'font' ? font(read, file.path) : await this.#picture(read, file, [...outer, beside.path]);
    // The file is embedded once for each place that names it.
    if (this.#linkedBytes + uses * bytes.length > MAX_SVG_BYTES)
      throw refusal(`The files that an SVG links may hold at most ${MAX_SVG_BYTES / 2 ** 20} MB`);
    this.#linkedBytes += uses * bytes.length;
    this.#files.onEmbedded?.(file);
    return (await this.#files.dataUrl(bytes, type)) + (/#[\w.:(),-]+$/.exec(address)?.[0] ?? '');
  }

  async #picture(bytes: Uint8Array, file: File, outer: readonly string[]): Promise<[Uint8Array, string]> {
    const format = identifyPicture(bytes, file.path);
    if (format !== 'svg') {
      const raster = await this.#files.raster(bytes, format, file.path);
      this.#notes.push(...raster.notes);
      return [raster.bytes, `image/${raster.format}`];
    }
    if (outer.includes(file.path)) throw refusal('It would have to contain itself');
    if (outer.length > MAX_NESTED_FILES) throw refusal(`SVG files may be nested at most ${MAX_NESTED_FILES} deep`);
    return [new TextEncoder().encode((await this.read(bytes, file, outer)).markup), 'image/svg+xml'];
  }
}

function font(bytes: Uint8Array, path: string): [Uint8Array, string] {
  if (FONT_SIGNATURE.test(String.fromCharCode(...bytes.subarray(0, 4)))) return [bytes, 'font/sfnt'];
  throw refusal(`${path} is not a TrueType, OpenType or WOFF font`);
}

/**
 * Returns the short address of a part that is in the SVG itself. Some tools put the SVG's own name before it, or the
 * address of the web page on which it was made.
 */
function ownPart({ kind, address }: Link, ids: ReadonlySet<string | undefined>, path: string): string | null {
  const [, id] = address.split('#');
  if (kind !== 'part' || !id || !ids.has(id)) return null;
  const name = fileNameOf(address);
  return name === null || !/\.svgz?$/i.test(name) || name === path.split(/[\\/]/).at(-1) ? `#${id}` : null;
}

/** Rejects with a `ProblemError` if the SVG itself cannot be read. A link that fails only gets a note. */
export function readSvg<File extends { readonly path: string }>(
  bytes: Uint8Array,
  file: File,
  files: LinkedFiles<File>,
): Promise<Svg> {
  return new SvgReader(files).read(bytes, file, []);
}
