/**
 * Exports a show as a PDF. Each page is a picture of a slide, with the slide's text hidden beneath it so that it can be
 * searched and copied. The browser prints the PDF, because it can find a font for any writing system.
 */
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Size } from '../../../schema/show/size.ts';
import type { SeenLine, SeenLink } from '../../protocol/export/renderer.ts';
import { allSteps } from '../../timeline/steps/steps.ts';
import { counted } from '../util/problems.ts';
import { escapeMarkup } from '../util/quoting.ts';
import type { ExportContext } from './export-context.ts';
import { defaultSize, type HeadlessPlayer } from './headless-player.ts';
import { publicFileName } from './public-show.ts';

/** A page is seven and a half inches high, as in other presentation programs. */
const PAGE_HEIGHT_CSS_PIXELS = 720;
/** The distance in ems from the top of a line of Arial to its baseline, when the line is one em high. */
const ASCENT = 0.85;
/**
 * These words are marked, so that their own fonts are tried first. In a line that starts in Latin letters, Chromium can
 * pass over a web font that comes later in the list.
 */
const OTHER_SCRIPTS = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])\p{L}[^\p{sc=Latin}\p{sc=Common}]*/gu;

function spanOf({ text, left, baseline, width, em }: SeenLine, scale: number): string {
  const style = `left:${left * scale}px;top:${(baseline - ASCENT * em) * scale}px;font-size:${em * scale}px`;
  return `<span dir="auto" style="${style}" data-width="${width * scale}">${escapeMarkup(text).replace(OTHER_SCRIPTS, '<i>$&</i>')}</span>`;
}

function anchorOf({ address, left, top, width, height }: SeenLink, scale: number): string {
  const style = `left:${left * scale}px;top:${top * scale}px;width:${width * scale}px;height:${height * scale}px`;
  return `<a href="${escapeMarkup(address)}" style="${style}"></a>`;
}

/** Returns the HTML of one page. The bookmark is written as a heading, since the browser makes a bookmark of each. */
function pageOf(
  picture: string,
  { lines, links }: { lines: readonly SeenLine[]; links: readonly SeenLink[] },
  scale: number,
  bookmark: string | null,
): string {
  const spans = (title: boolean): string =>
    lines
      .filter((line) => line.title === title)
      // The browser joins a heading's lines with nothing between them, so all but the last get a space.
      .map((line, index, all) => spanOf(title && all[index + 1] ? { ...line, text: `${line.text} ` } : line, scale))
      .join('');
  const heading =
    bookmark === null
      ? spans(true)
      : `<h1 aria-label="${escapeMarkup(bookmark)}">${spans(true) || `<span>${escapeMarkup(bookmark)}</span>`}</h1>`;
  return `<section>${heading}${spans(false)}<img src="${picture}" alt="">${links.map((link) => anchorOf(link, scale)).join('')}</section>`;
}

/**
 * `requested` lists what the player's page has fetched. The hidden text gets the same fonts for other scripts, because a
 * character that no font has cannot be found in a PDF.
 */
function documentOf(
  title: string,
  { width, height }: Size,
  pages: readonly string[],
  requested: readonly string[],
): string {
  const sheets = requested.filter((url) => /\/assets\/wght-[^/]*\.css$/.test(url));
  const scripts = new Set(requested.flatMap((url) => /\/assets\/noto-sans-([a-z]+)-/.exec(url)?.[1] ?? []));
  const [plain, others] = [
    ['Arial', '"Liberation Sans"', 'sans-serif'],
    [...scripts].map((name) => `"Noto Sans ${name} Variable"`),
  ];
  return `<!doctype html><meta charset="utf-8"><title>${escapeMarkup(title)}</title>
${sheets.map((url) => `<link rel="stylesheet" href="${escapeMarkup(url)}">`).join('')}
<style>
  @page { size: ${width}px ${height}px; margin: 0 }
  body, h1 { margin: 0; font: 4px/1 ${[...plain, ...others]}; font-variant-ligatures: none }
  i { font-style: normal; font-family: ${[...others, ...plain]}; line-height: 0 }
  section { position: relative; width: ${width}px; height: ${height}px; contain: strict; break-after: page }
  section:last-child { break-after: auto }
  span { position: absolute; white-space: pre; transform-origin: left }
  a { position: absolute }
  img { position: absolute; inset: 0; width: 100%; height: 100% }
</style>
${pages.join('\n')}`;
}

/** This script runs in the browser. It stretches each hidden line to the width that the line has in the picture. */
const FIT_LINES = `[...document.querySelectorAll('[data-width]')]
  .map((span) => [span, span.dataset.width / span.getBoundingClientRect().width])
  .forEach(([span, scale]) => { span.style.transform = 'scaleX(' + scale + ')'; })`;

/** Writes the PDF in the export's temporary folder. Returns its path and a summary for the user. */
export async function exportPdf(
  { host, session, render, browser, requested }: HeadlessPlayer,
  context: ExportContext,
): Promise<{ output: string; summary: string }> {
  const { show } = session;
  const size = context.size ?? defaultSize(session);
  const steps = allSteps(show).filter(({ slide, layer }) => context.steps || !show.slides[slide]?.layers[layer + 1]);
  const scale = PAGE_HEIGHT_CSS_PIXELS / size.height;
  const pages: string[] = [];
  for (const [index, step] of steps.entries()) {
    context.progress(`Drawing ${counted(steps.length, 'page')}`, index / steps.length);
    const { picture, ...seen } = await render('poster', { step, ...size });
    await writeFile(join(context.tempFolder, `${index}.jpg`), picture, 'base64');
    const slide = show.slides[step.slide];
    const label = slide?.title.replace(/\s+/g, ' ').trim() || slide?.name || `Slide ${step.slide + 1}`;
    pages.push(pageOf(`${index}.jpg`, seen, scale, steps[index - 1]?.slide === step.slide ? null : label));
  }
  const [html, output] = [join(context.tempFolder, 'pages.html'), join(context.tempFolder, 'pages.pdf')];
  const pageSize = { width: Math.round(size.width * scale), height: PAGE_HEIGHT_CSS_PIXELS };
  await writeFile(html, documentOf(show.name || publicFileName(show.file), pageSize, pages, [...requested]));
  const page = await (await browser()).newPage();
  // The browser is handed the files, because Ubuntu's confined Chromium may not open a hidden folder, nor most others.
  const folderUrl = new URL('pdf-pages/', host.url).href;
  await page.route(`${folderUrl}*`, (route) =>
    route.fulfill({ path: join(context.tempFolder, basename(route.request().url())) }),
  );
  await page.goto(folderUrl + basename(html), { timeout: 0 });
  await page.evaluate('document.fonts.ready.then(() => null)');
  await page.evaluate(FIT_LINES);
  await page.pdf({ path: output, preferCSSPageSize: true, outline: true, tagged: true });
  return { output, summary: counted(steps.length, 'page') };
}
