/** Copies the player's page into an exported site, without the large libraries that its shows do not need. */
import { cp, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { SiteShow } from '../../protocol/export/site.ts';
import { sitePolicy } from '../show/server/guard.ts';
import { PAGE_FOLDER } from '../util/package-files.ts';
import { escapeMarkup } from '../util/quoting.ts';

/** These fonts come in hundreds of parts, of which a site needs only those that hold its characters. */
const THEME_FONT = /^(inter|source-serif|jetbrains-mono|noto-sans)-.*\.woff2?$/;

/** Returns the start of the file names of each large library that the shows do not need. */
function unneededLibraries(shows: readonly SiteShow[], requested: readonly string[]): string[] {
  const wasLoaded = (library: string): boolean => requested.some((url) => url.includes(`/assets/${library}`));
  const files = shows.flatMap(({ finds }) => Object.values(finds));
  const isNeeded = {
    pdf: files.some(({ medium }) => medium === 'pdf'),
    occt: wasLoaded('occt'),
    libheif: wasLoaded('libheif'),
    // A site holds a scan's voxels, and never its DICOM files.
    charlswasm: false,
    openjpegwasm: false,
  };
  return Object.entries(isNeeded).flatMap(([library, needed]) => (needed ? [] : library));
}

/** `requested` lists the addresses that the page asked for while it loaded every object of the shows. */
export async function writePage(
  folder: string,
  shows: readonly SiteShow[],
  requested: readonly string[],
): Promise<void> {
  const unneeded = unneededLibraries(shows, requested);
  const isUnusedFont = (path: string): boolean =>
    THEME_FONT.test(basename(path)) && !requested.some((url) => url.endsWith(`/${basename(path)}`));
  const wanted = (path: string): boolean =>
    !path.endsWith('.html') && !isUnusedFont(path) && !unneeded.some((library) => basename(path).startsWith(library));
  await cp(PAGE_FOLDER, folder, { recursive: true, filter: wanted });
  const { name, file } = (shows[0] as SiteShow).session.show;
  const head = `<title>${escapeMarkup(name || file)}</title>
    <meta name="p3d-site" content="1" />
    <meta http-equiv="Content-Security-Policy" content="${sitePolicy()}" />`;
  const unserved =
    '<noscript>This show needs JavaScript.</noscript><p class="unserved">This show plays only from a web server.</p>';
  const page = await readFile(join(PAGE_FOLDER, 'index.html'), 'utf8');
  await writeFile(
    join(folder, 'index.html'),
    page.replace(/<title>.*<\/title>/, () => head).replace('<body>', `<body>${unserved}`),
  );
}
