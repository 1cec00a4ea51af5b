/**
 * Exports a show as a static web site. The site holds the player's page, the show's files, and a manifest with the
 * answers that the host would give to the page's requests.
 */
import { createHash } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { fileNamesOf } from '../../../schema/show/files.ts';
import { findKey, type Survey } from '../../protocol/export/renderer.ts';
import type { SiteManifest, SiteShow } from '../../protocol/export/site.ts';
import type { FoundFile } from '../../protocol/files.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { extensionOf } from '../show/files/kinds.ts';
import { isAddress } from '../show/files/location.ts';
import type { HostOptions } from '../show/host-options.ts';
import { readPlaylist } from '../show/media/hls/stream-parts.ts';
import { causeOf, counted, printProblem, UnreadableShowError } from '../util/problems.ts';
import { copyFromLocation, copyStream } from './copy-stream.ts';
import type { ExportContext } from './export-context.ts';
import { type HeadlessPlayer, withHeadlessPlayer } from './headless-player.ts';
import { lastSegment, publicShow } from './public-show.ts';
import { filesIn } from './site-folder.ts';
import { writePage } from './site-page.ts';

const ITEMS_AT_ONCE = 16;
const MAX_SHOWS = 200;

function warnLeftOut(what: string, cause: unknown): void {
  const message = `${what} is left out of the site: ${causeOf(cause)}`;
  printProblem({
    code: 'not-exported',
    severity: 'warning',
    message,
    advice: 'A site holds only what it can play with no other network.',
  });
}

/** Loads every object, which is the only sure way to learn which files the show and its models use. */
async function surveyOf({ session: { show }, render }: HeadlessPlayer, context: ExportContext): Promise<Survey> {
  let survey: Survey = { finds: {}, frames: {}, movies: {} };
  for (let from = 0; from < show.items.length; from += ITEMS_AT_ONCE) {
    context.progress(`Loading ${lastSegment(show.file)}`, from / show.items.length);
    survey = await render('survey', { from, to: from + ITEMS_AT_ONCE });
  }
  return survey;
}

/**
 * Copies one show's files into the site, and returns its entry for the manifest. `copied` maps each source to its URL
 * in the site, so that a file that several shows use is copied once.
 */
async function siteShowOf(
  headless: HeadlessPlayer,
  folder: string,
  copied: Map<string, string>,
  context: ExportContext,
): Promise<Omit<SiteShow, 'loads'>> {
  const { host, session } = headless;
  const survey = await surveyOf(headless, context);

  async function publish(file: FoundFile | null): Promise<FoundFile | null> {
    const served = file && host.fileAt((survey.movies[file.url]?.file ?? file).url);
    if (!file || !served) return null;
    const { source, version, type } = served;
    const path = lastSegment(isAddress(file.path) ? file.path : basename(file.path).replace(/[?#]/g, '_'));
    // Each version of a file gets a new name, so that no web cache serves an old one.
    const hash = createHash('sha256').update(`${source} ${version}`).digest('hex').slice(0, 8);
    const stem = `files/${parse(path)
      .name.replace(/[^\w-]+/g, '_')
      .slice(0, 40)}-${hash}`;
    const url = type.kind === 'playlist' ? `${stem}/0.m3u8` : stem + extensionOf(source).replace(/[^\w.]/g, '');
    try {
      if (!copied.has(source))
        await (type.kind === 'playlist'
          ? copyStream(await readPlaylist(source), join(folder, stem))
          : copyFromLocation(source, join(folder, url)));
    } catch (error) {
      if (type.kind !== 'playlist') throw error;
      await rm(join(folder, stem), { recursive: true, force: true });
      warnLeftOut(file.path, error);
      return null;
    }
    copied.set(source, copied.get(source) ?? url);
    return { ...file, url: copied.get(source) ?? url, path };
  }

  const site: Survey = { finds: {}, frames: {}, movies: {} };
  const urls = new Map<string, string>();
  for (const [name, frames] of Object.entries(survey.frames)) {
    const files: FoundFile[] = [];
    for (const frame of frames) {
      const file = (await publish(frame)) ?? frame;
      urls.set(frame.url, file.url);
      files.push(file);
    }
    site.frames[name] = files;
  }
  // A model or an SVG comes before the files that it names, so its new URL is known by the time that they need it.
  for (const [key, found] of Object.entries(survey.finds)) {
    const file = await publish(found);
    if (!file) continue;
    urls.set(found.url, file.url);
    const [beside = '', ...name] = key.split('\n');
    site.finds[findKey(name.join('\n'), urls.get(beside))] = file;
    const movie = survey.movies[found.url];
    if (movie) site.movies[file.url] = { ...movie, file };
  }
  const { cursorPicture, eyePath } = session.settings;
  const settings = {
    ...session.settings,
    cursorPicture: await publish(cursorPicture),
    eyePath: await publish(eyePath),
  };
  return { ...site, session: { ...session, show: publicShow(session.show), settings, diagnostics: [] } };
}

/**
 * Writes the site in the export's temporary folder, with every show that its buttons can open. Returns the site's path
 * and a summary for the user.
 */
export async function exportSite(
  location: string,
  options: HostOptions,
  context: ExportContext,
): Promise<{ output: string; summary: string }> {
  const output = join(context.tempFolder, 'site');
  await mkdir(join(output, 'files'), { recursive: true });
  const copied = new Map<string, string>();
  const shows: SiteShow[] = [];
  const requested: string[] = [];
  const indices = new Map<string, number | null>();

  async function add(location: string): Promise<number> {
    const index = shows.length;
    const loads: Record<string, number> = {};
    const named = await withHeadlessPlayer(location, options, async (headless) => {
      const { currentShow } = headless.host;
      indices.set(currentShow?.resolvedLocation ?? location, index);
      shows.push({ ...(await siteShowOf(headless, output, copied, context)), loads });
      requested.push(...headless.requested);
      const names = new Set(
        fileNamesOf(headless.session.show).flatMap(({ file, use }) => (use === 'show' ? file.name : [])),
      );
      const find = async (name: string): Promise<{ name: string; file?: AccessibleFile }> => ({
        name,
        file: await currentShow?.fileAccess.find(name).catch((error: unknown) => void warnLeftOut(name, error)),
      });
      return Promise.all([...names].map(find));
    });
    for (const { name, file } of named) {
      if (file?.type.kind !== 'show' || shows.length >= MAX_SHOWS) continue;
      const target = isAddress(file.location) ? file.location : join(file.folder, basename(file.location));
      if (!indices.has(target))
        indices.set(
          target,
          await add(target).catch((error: unknown) =>
            error instanceof UnreadableShowError ? null : Promise.reject(error),
          ),
        );
      const found = indices.get(target) ?? null;
      if (found !== null) loads[name] = found;
    }
    return index;
  }

  await add(location);
  await writePage(output, shows, requested);
  const manifest: SiteManifest = { version: 1, shows, written: [...(await filesIn(output)), 'show.json'] };
  await writeFile(join(output, 'show.json'), JSON.stringify(manifest));
  return { output, summary: `${counted(shows.length, 'show')} and ${counted(copied.size, 'file')}` };
}
