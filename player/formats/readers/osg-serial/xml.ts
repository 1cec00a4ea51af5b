/** Converts `.osgx` to `.osgt`. The XML holds the same words: a tag is a line, and what the tag contains is in braces. */

export const XML_START = /^\s*(<\?xml[^<>]*>\s*)?<(Scene|Object)>/;

const TAG = /<(\/?)([^\s<>/]*)((?:[^<>"]|"[^"<]*")*)>/g;
const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&', nl: ' ' };
const VALUES = { attribute: /\sattribute="([^"]*)"/, text: /\stext="([^"]*)"/ };

function wordsOf(attributes: string, name: keyof typeof VALUES): string | undefined {
  return VALUES[name]
    .exec(attributes)?.[1]
    ?.replace(/&(quot|apos|lt|gt|amp|nl);/g, (_, entity) => ENTITIES[entity] ?? '');
}

/** Every tag stays on its line, so that warnings point into the file. */
export function textOfXml(xml: string): string {
  return xml.replace(TAG, (_, slash: string, name: string, attributes: string) => {
    if (/^[?!]/.test(name)) return '';
    if (slash) return ' } ';
    if (name === 'Scene' || name === 'Object') return `#Ascii ${name} `;
    const isHeader = name === 'Version' || name === 'Generator';
    const line = `${isHeader ? '#' : ''}${name.replace('--', '::')} ${wordsOf(attributes, 'attribute') ?? ''}`;
    const text = wordsOf(attributes, 'text');
    if (!attributes.endsWith('/')) return `${line} { ${text ?? ''} `;
    return text === undefined ? `${line} ` : `${line} { ${text} } `;
  });
}
