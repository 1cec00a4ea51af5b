import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { identifyPicture } from '../../../player/formats/picture/identify.ts';
import { svgForPublishing } from '../../../player/formats/picture/svg/for-publishing.ts';
import { fileNameOf } from '../../../player/formats/picture/svg/links.ts';
import { readSvg } from '../../../player/formats/picture/svg/read-svg.ts';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { makePng, RED } from '../../support/pixels.ts';
import { corruptionsOf, cutsOf, refusalOf } from '../damage.ts';

const svg = (body, attributes = '') => `<svg width="4" height="2" ${attributes}>${body}</svg>`;
const FILES = {
  'a b.png': makePng(RED),
  'f.woff2': 'wOF2',
  'text.png': 'words',
  'in.svg': svg('<image href="a b.png"/>'),
};

/** Each embedded file becomes `data:TYPE`, without its content. */
function read(content, files = FILES) {
  return readSvg(
    Buffer.from(content),
    { path: 'a.svg' },
    {
      async find(name) {
        if (name in files) return { path: name };
        throw new ProblemError('file-not-found', `Cannot find "${name}"`, 'Correct the name.');
      },
      read: async ({ path }) => Buffer.from(files[path]),
      raster: async (bytes, format) => ({ bytes, format, notes: [] }),
      dataUrl: async (_, type) => `data:${type}`,
    },
  );
}
const refusal = (content) =>
  read(content).then(
    () => null,
    (error) => refusalOf(error, 'a.svg'),
  );

describe('an SVG', () => {
  test.each([
    ['width="1in" height="72pt"', 96, 96],
    ['width="100%" viewBox="0 0 30 20"', 30, 20],
    ['width="60" viewBox="0,0,30,20"', 60, 40],
    ['', 300, 150],
  ])('with %s is %i by %i', async (attributes, width, height) => {
    expect(await read(`<svg ${attributes}/>`)).toMatchObject({ width, height, hasLinks: false });
  });

  test('is recognised in gzip, and with a web page in a label', async () => {
    const text = svg('<foreignObject><html><body>Label</body></html></foreignObject>');
    expect([text, gzipSync(text)].map((each) => identifyPicture(Buffer.from(each), 'a'))).toEqual(['svg', 'svg']);
    expect(await read(gzipSync(text))).toEqual(await read(text));
  });

  test('is read in the encoding that it states', async () => {
    const text = `<?xml version="1.0" encoding="windows-1251"?>${svg('<text>\xc4\xe0</text>')}`;
    expect((await read(Buffer.from(text, 'latin1'))).markup).toContain('Да');
  });

  test('has its own entities expanded, except in CDATA', async () => {
    const entities = `<!DOCTYPE svg [<!ENTITY a "font:'A'"><!ENTITY b '<g style="&a;"/>'>]>`;
    const { markup } = await read(entities + svg('&b;<desc><![CDATA[&a;<]]></desc>'));
    expect(markup).toContain(`<g style="font:'A'"></g><desc>&#38;a;&#60;</desc>`);
  });

  test('that was copied from a web page is made into XML', async () => {
    const { markup } = await read(svg('<use xlink:href="#a"/><foreignObject><p>a&nbsp;b<br>c</p></foreignObject>'));
    expect(markup).toContain('xmlns:xlink="http://www.w3.org/1999/xlink"');
    expect(markup).toContain('<p xmlns="http://www.w3.org/1999/xhtml">a\xa0b<br></br>c</p>');
  });

  test.each([
    ['<script>run()</script>', 'script'],
    ['<rect><animate/></rect>', 'animation'],
    ['<foreignObject><iframe/></foreignObject>', 'embedded page'],
    ['<meshgradient/>', 'mesh gradient'],
    ['<flowRoot><flowRegion><path/></flowRegion><flowPara>a</flowPara></flowRoot>', 'flows into a shape'],
  ])('with %s gets a warning', async (body, words) => {
    const note = { code: 'svg-unsupported', severity: 'warning', message: expect.stringContaining(words) };
    expect((await read(svg(body))).notes).toMatchObject([note]);
  });

  test('may hold a large embedded picture and a long comment', async () => {
    const data = 'A'.repeat(2e7);
    const body = `<!--${data}--><style>/*${data}*/a{background:url(data:image/png;base64,${data})}</style>`;
    expect((await read(svg(body))).notes).toEqual([]);
  });
});

describe('a link', () => {
  const font = (address, family = 'F') =>
    `<style>@font-face{font-family:"F";src:url(f.eot),url("${address}")}</style><text font-family="${family}"/>`;

  test.each([
    ['<image xlink:href="a%20b.png"/>', 'image/png'],
    ['<filter><feImage href="a b.png?2"/></filter>', 'image/png'],
    ['<foreignObject><img src="a b.png"/></foreignObject>', 'image/png'],
    [`<g style="background:url('a b.png')"/>`, 'image/png'],
    ['<image href="in.svg#view"/>', 'image/svg+xml#view'],
    [font('f.woff2'), 'font/sfnt'],
  ])('in %s is embedded', async (body, type) => {
    const markup = expect.stringContaining(`data:${type}`);
    expect(await read(svg(body))).toMatchObject({ markup, notes: [], hasLinks: true });
  });

  test.each([
    '<a href="https://example.invalid/"><use href="#a" fill="url(#b)"/></a>',
    '<image href="data:image/png;base64,AAAA"/>',
    '<style>/* url(a.png) */ @namespace url(http://www.w3.org/2000/svg); a{cursor:url(a.cur)}</style>',
    font('https://example.invalid/unused.woff2', 'Another'),
  ])('in %s needs no file', async (body) => {
    expect(await read(svg(body))).toMatchObject({ notes: [], hasLinks: false });
  });

  test('to a marker by the address of a web page leads into the SVG itself', async () => {
    const { markup, notes } = await read(svg('<marker id="m"/><path marker-end="url(http://example.invalid/a#m)"/>'));
    expect([markup, notes]).toEqual([expect.stringContaining('url(&#34;#m&#34;)'), []]);
  });

  test.each([
    [svg('<image href="gone.png"/>'), /"gone.png" in a.svg is left out. Cannot find/],
    [svg('<image href="text.png"/>'), /not a picture/],
    [svg('<image href="https://example.invalid/a.png"/>'), /network/],
    [svg('<image href="data:image/x-emf;base64,AAAA"/>'), /"data:image\/x-emf" in/],
    [svg(font('https://example.invalid/f.woff2')), /The font .* network/],
    [svg('<use href="in.svg#a"/>'), /The part "in.svg#a"/],
    [svg('<style>@import "a.css";</style>'), /The style sheet "a.css"/],
    [`<?xml-stylesheet href="a.css"?>${svg('')}`, /The style sheet "a.css"/],
  ])('in %s is left out with a warning', async (text, message) => {
    const { notes, markup } = await read(text);
    expect(notes).toMatchObject([{ code: 'svg-link', severity: 'warning', message: expect.stringMatching(message) }]);
    expect(markup).not.toContain('href');
  });

  test('may not lead in a circle, or multiply without end', async () => {
    const loop = svg('<image href="a.svg"/>');
    expect((await read(loop, { 'a.svg': loop })).notes).toMatchObject([{ message: expect.stringContaining('itself') }]);
    const linksTo = (level) => svg([...'abcdefghij'].map((view) => `<image href="${level}.svg#${view}"/>`).join(''));
    const files = Object.fromEntries([...'012345678'].map((level) => [`${level}.svg`, linksTo(Number(level) + 1)]));
    expect((await read(linksTo(0), files)).notes.at(-1).message).toMatch(/at most|Cannot find/);
  });

  test.each([
    ['file:///home/me/a%20b.png', '/home/me/a b.png'],
    ['file:///C:/Pictures/a.png', 'C:/Pictures/a.png'],
    ['C:\\Pictures\\100%.png', 'C:/Pictures/100%.png'],
    ['file://server/a.png', null],
    ['\\\\server\\a.png', null],
    ['%2F/server/a.png', null],
  ])('to %s names the file %s', (address, name) => {
    expect(fileNameOf(address)).toBe(name);
  });
});

describe('a faulty SVG', () => {
  const whole = Buffer.from(svg('<style>a{fill:url(#a)}</style><image href="a b.png"/><text>Some &amp; words</text>'));

  test('is refused with the line of the fault', async () => {
    expect((await refusal('<svg>\n\n<g></svg>')).message).toContain('line 3');
    expect((await refusal(gzipSync('<a/>'))).code).toBe('picture-format');
  });

  test.each([
    ['entities', `<!DOCTYPE svg [<!ENTITY a "&a;&a;">]>${svg('&a;')}`],
    ['nesting', svg('<g>'.repeat(5000))],
  ])('is refused for its %s', async (_, text) => {
    expect((await refusal(text)).code).toBe('picture-too-large');
  });

  test.each([
    ['plain', whole],
    ['compressed', gzipSync(whole)],
  ])('that is %s ends with a message, or is read', async (_, bytes) => {
    for (const cut of cutsOf(bytes)) expect(await refusal(cut)).not.toBeNull();
    for (const damaged of corruptionsOf(bytes, 300)) await refusal(damaged);
  });
});

describe('the copy of an SVG for a site', () => {
  const published = (content, attributes = '') =>
    svgForPublishing(new TextEncoder().encode(`<svg${attributes}>${content}</svg>`), 'a.svg');

  test.each([
    ['<script>RUN</script><h:SCRIPT xmlns:h="h" src="RUN"/>', ''],
    ['<g onload="RUN" x:ONCLICK="RUN" opacity="1"/>', '<g opacity="1"></g>'],
    ['<a href="javascript:RUN" xlink:href="RUN"><path d="M0 0"/></a>', '<a><path d="M0 0"></path></a>'],
    ['<a><set attributeName="xlink:href" to="RUN"/><animate attributeName="onclick" values="RUN"/></a>', '<a></a>'],
    ['<use href="data:image/svg+xml,RUN#a"/><image href="java&#9;script:RUN"/>', '<use></use><image></image>'],
    [
      '<foreignObject><iframe srcdoc="RUN"/><embed src="RUN"/><meta content="RUN"/></foreignObject>',
      '<foreignObject></foreignObject>',
    ],
    ['<form action="RUN"><button formaction="RUN"/></form>', '<form><button></button></form>'],
    ['<!-- RUN --><?xml-stylesheet href="RUN"?><metadata>RUN</metadata>', ''],
    [
      '<use href="#a"/><image href="b.png"/><set attributeName="x"/>',
      '<use href="#a"></use><image href="b.png"></image><set attributeName="x"></set>',
    ],
  ])('of %s holds %j', (content, kept) => {
    expect(published(content)).toBe(`<svg>${kept}</svg>`);
  });

  test("has neither the editor's paths nor the diagram's source", () => {
    expect(published('', ' inkscape:export-filename="/home/a" content="mxfile" width="1"')).toBe(
      '<svg width="1"></svg>',
    );
  });
});
