/** Offers completions for tags, attributes, values and file names. */

import { readdir, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type CompletionItem, InsertTextFormat, CompletionItemKind as Kind } from 'vscode-languageserver';
import { extensionIn, INCLUDED } from '../../../../schema/common/file-types.ts';
import type { ValueType } from '../../../../schema/common/value-type.ts';
import { describeAttribute, describeTag } from '../../../../schema/language/describe.ts';
import { findAttribute } from '../../../../schema/language/lookup.ts';
import { TAGS, type TagName } from '../../../../schema/language/tags.ts';
import { plainName } from '../../../../schema/text/spelling.ts';
import { extensionsOf, type FileKind, fileTypeOf } from '../../show/files/kinds.ts';
import type { Cursor } from './cursor.ts';
import { namedAmong, namesFor, targetSlide } from './names.ts';
import { type NameContext, objectAndPartNames } from './part-completion.ts';

export interface CompletionContext extends NameContext {
  /** The folders that are searched for the show's files. */
  readonly folders: readonly string[];
  /** Whether the editor supports snippets. */
  readonly snippets: boolean;
}

const xmlText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

function snippet(text: string, { snippets }: CompletionContext): Partial<CompletionItem> {
  return snippets ? { insertText: text, insertTextFormat: InsertTextFormat.Snippet } : {};
}

function tagItems(parent: TagName | null, opening: string, context: CompletionContext): CompletionItem[] {
  const names = (parent ? TAGS[parent].children : ['presentation', 'theme']) as TagName[];
  return names
    .filter((name) => TAGS[name].support === 'played')
    .map((name) => {
      const { text, children } = TAGS[name];
      const whole = text || children.length > 0 ? `${name}$1>$0</${name}>` : `${name}$1/>$0`;
      return {
        label: name,
        kind: Kind.Class,
        documentation: describeTag(TAGS[name]),
        insertText: opening + name,
        // If a `>` follows, the author is renaming an existing tag, so only the name is inserted.
        ...(/^[^<]*>/.test(context.after) ? {} : snippet(opening + whole, context)),
      };
    });
}

const TRANSFER_FUNCTIONS = ['tf', 'tf-255'];
const OSG_FILES = ['osg', 'osgt', 'osgb', 'osgx'];

/** These tags and attributes take only some of the files of a kind. */
const EXTENSIONS_FOR: Readonly<Record<string, readonly string[]>> = {
  pdf: ['pdf'],
  pdf_document: ['pdf'],
  environment: ['hdr', 'exr'],
  src: INCLUDED.markdown,
  graph: INCLUDED.graph,
  theme: INCLUDED.theme,
  extends: INCLUDED.theme,
  tf: TRANSFER_FUNCTIONS,
  'tf-255': TRANSFER_FUNCTIONS,
  vs: OSG_FILES,
  volumesettings: OSG_FILES,
  volume: [...extensionsOf('volume'), ...OSG_FILES, 'ive', 'hdr', 'tif', 'tiff', 'dds'],
};

function kindsFor(name: string): FileKind[] {
  if (name === 'model' || name === 'hull') return ['model'];
  if (name === 'picture') return ['media', 'playlist', 'model', 'volume'];
  if (['font', 'title', 'body', 'code'].includes(name)) return ['font'];
  if (/path|material|instances/.test(name)) return ['path'];
  return name.endsWith('load') ? ['show'] : ['media', 'playlist'];
}

async function fileItems(typedName: string, role: string, folders: readonly string[]): Promise<CompletionItem[]> {
  const within = /^.*[/\\]/.exec(typedName)?.[0] ?? '';
  const suits = (name: string): boolean =>
    EXTENSIONS_FOR[role]?.includes(extensionIn(name)) ?? kindsFor(role).includes(fileTypeOf(name)?.kind as FileKind);
  const items = new Map<string, CompletionItem>();
  for (const folder of folders.map((each) => resolve(each, within.replaceAll('\\', '/')))) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const isFolder = (
        entry.isSymbolicLink() ? await stat(resolve(folder, entry.name)).catch(() => null) : entry
      )?.isDirectory();
      if (entry.name.startsWith('.') || !(isFolder || suits(entry.name))) continue;
      const label = `${within}${entry.name}${isFolder ? '/' : ''}`;
      items.set(label, { label, insertText: xmlText(label), kind: isFolder ? Kind.Folder : Kind.File });
    }
  }
  return [...items.values()];
}

async function valueItems(
  type: ValueType<unknown>,
  role: string,
  typedText: string,
  { folders }: CompletionContext,
): Promise<CompletionItem[]> {
  const words = type.keywords.map((label) => ({ label, kind: Kind.EnumMember }));
  return [...words, ...(type.kind === 'file' ? await fileItems(typedText, role, folders) : [])];
}

/** Offers each property that a value may name. In a region, the numbers before the last word are kept. */
function propertyNames({ takes }: ValueType<unknown>, typedText: string, { sourceIndex }: CompletionContext): string[] {
  if (!takes.includes('$name')) return [];
  const before = /^.*\s/s.exec(typedText)?.[0] ?? '';
  return namedAmong(sourceIndex.named('property'), 'name').map(({ name }) => `${before}$${name}`);
}

/** Returns the completions at the cursor. Each one replaces `cursor.prefix`. */
export async function completionsAt(cursor: Cursor, context: CompletionContext): Promise<CompletionItem[]> {
  const { parent } = cursor;
  switch (cursor.kind) {
    case 'tag':
      return tagItems(parent, '', context);
    case 'end-tag':
      return parent
        ? [{ label: parent, kind: Kind.Class, insertText: context.after.startsWith('>') ? parent : `${parent}>` }]
        : [];
    case 'text': {
      const type = parent && TAGS[parent].text;
      return parent && type ? valueItems(type, parent, cursor.prefix, context) : tagItems(parent, '<', context);
    }
    case 'picture': {
      // Markdown ends a name at a space or a bracket.
      const items = await fileItems(cursor.prefix.replaceAll('%20', ' '), 'picture', context.folders);
      return items.map((item) => ({
        ...item,
        insertText: item.label.replace(/[ ()&]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`),
      }));
    }
    case 'attribute': {
      const present = new Set([...cursor.whole.matchAll(/([\w:.-]+)\s*=/g)].map(([, name = '']) => plainName(name)));
      return Object.entries(TAGS[cursor.tag].attributes)
        .filter(([name, { support }]) => support === 'played' && !present.has(plainName(name)))
        .map(([name, definition]) => ({
          label: name,
          kind: Kind.Property,
          documentation: describeAttribute(definition),
          ...(/^\w*\s*=/.test(context.after) ? {} : snippet(`${name}="$1"`, context)),
        }));
    }
    case 'value': {
      const { tag, attribute, whole } = cursor;
      const slide = targetSlide(context.sourceIndex, /slide_?name\s*=\s*["']([^"']*)/i.exec(whole)?.[1], context.line);
      const definition = findAttribute(tag, attribute);
      const names = new Set([
        ...namesFor(context.sourceIndex, tag, attribute, slide).map(({ name }) => name),
        ...(definition ? await objectAndPartNames(cursor, context) : []),
        ...(definition ? propertyNames(definition.type, cursor.prefix, context) : []),
      ]);
      return [
        ...[...names].map((label) => ({ label, insertText: xmlText(label), kind: Kind.Reference })),
        ...(definition ? await valueItems(definition.type, attribute.toLowerCase(), cursor.prefix, context) : []),
      ];
    }
  }
}
