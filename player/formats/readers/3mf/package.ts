/** Opens the package of a 3MF file, which is a ZIP archive of parts, and reads its XML parts as streams. */
import { SaxesParser } from 'saxes';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { unescaped } from '../../../../schema/text/percent-escapes.ts';
import { ZipArchive } from '../../common/zip.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

/**
 * A visitor gets each opening tag, with its prefix if it has one. The root is at depth 0. To get the element's text,
 * the visitor returns a function.
 */
export type Visitor = (
  tag: string,
  attributes: Attributes,
  depth: number,
  at: SourcePosition,
) => ((text: string) => void) | undefined;

/** A part is decoded this much at a time, since a large one would not fit in a string. */
const PIECE_BYTES = 2 ** 18;
/** A part with more faults than this is not worth reading on. */
const MAX_XML_FAULTS = 20;

export const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Returns the value of an attribute that belongs to an extension, whichever prefix the file gives that. */
export function prefixed(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (withoutPrefix(key) === name) return attributes[key];
  return undefined;
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

export class Package {
  readonly #archive: ZipArchive;
  readonly #builder: ModelBuilder;

  constructor(bytes: Uint8Array, builder: ModelBuilder) {
    this.#archive = new ZipArchive(bytes, builder);
    this.#builder = builder;
  }

  /** A part's name is a URI, but writers differ on whether its escapes are kept in the archive. */
  read(path: string): Uint8Array<ArrayBuffer> | null {
    const archive = this.#archive;
    const isSame = (each: string): boolean => `/${unescaped(each)}` === path;
    return archive.read(path) ?? archive.read(archive.paths.find(isSame) ?? unescaped(path));
  }

  /** Returns the name of the part that holds the build. If the relationships name none, it is known by its extension. */
  findRootModel(): string | undefined {
    const paths: string[] = [];
    this.visit('/_rels/.rels', (_, { Type, Target }) => {
      if (Target && Type?.endsWith('/3dmodel')) paths.push(Target);
      return undefined;
    });
    const others = this.#archive.paths.filter((path) => /\.model$/i.test(path));
    return [...paths, '/3D/3dmodel.model', ...others].find((path) => this.read(path));
  }

  /** Shows an XML part's tags to `visitor`, and returns whether the part exists. */
  visit(path: string, visitor: Visitor): boolean {
    const bytes = this.read(path);
    if (!bytes) return false;
    // saxes is much slower if it resolves namespaces, and refuses the prefixes that some writers leave undeclared.
    const parser = new SaxesParser<{ xmlns: false }>({ xmlns: false });
    let [depth, faults] = [0, 0];
    let onText: ReturnType<Visitor>;
    parser.on('opentag', ({ name, attributes }) => {
      this.#builder.checkNesting(depth);
      onText = visitor(name, attributes, depth++, parser);
    });
    parser.on('text', (text) => onText?.(text));
    parser.on('closetag', () => {
      depth--;
      onText = undefined;
    });
    parser.on('error', () => {
      const fault = `its part ${path} is cut short or is not valid XML, at line ${parser.line}`;
      if (faults === 0) this.#builder.warnDamaged(parser, `Some of the model may be missing: ${fault}.`);
      if (++faults > MAX_XML_FAULTS) throw this.#builder.unreadable(fault);
    });
    const decoder = new TextDecoder(encodingOf(bytes));
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      const piece = decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
      parser.write(start === 0 ? piece.trimStart() : piece);
    }
    parser.close();
    return true;
  }
}
