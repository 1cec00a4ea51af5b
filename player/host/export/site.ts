/**
 * Exports a show as a static web site. The site holds the player's page, the show's files, and a manifest with the
 * answers that the host would give to the page's requests.
 */
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileNamesOf } from '../../../schema/show/files.ts';
import { findKey, type Survey } from '../../protocol/export/renderer.ts';
import type { SiteManifest, SiteShow } from '../../protocol/export/site.ts';
import type { FoundFile, VolumeFiles } from '../../protocol/files.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import type { HostOptions } from '../show/host-options.ts';
import { isAddress } from '../util/location.ts';
import { counted, UnreadableShowError } from '../util/problems.ts';
import type { ExportContext } from './export-context.ts';
import { type HeadlessPlayer, withHeadlessPlayer } from './headless-player.ts';
import { OutsideFiles } from './outside-files.ts';
import {
  neutralNamesOf,
  publicFileName,
  publicNamesOf,
  publicOptionsOf,
  publicShow,
  volumesOf,
  withoutGraphSources,
} from './public-show.ts';
import { SiteFiles, warnLeftOut } from './site-files.ts';
import { filesIn } from './site-folder.ts';
import { writePage } from './site-page.ts';

const ITEMS_AT_ONCE = 16;
const MAX_SHOWS = 200;
const PACKED_BYTES_AT_ONCE = 2 ** 22;

/** Loads every object, which is the only sure way to learn which files the show and its models use. */
async function surveyOf({ session: { show }, render }: HeadlessPlayer, context: ExportContext): Promise<Survey> {
  let survey: Survey = { finds: {}, frames: {}, movies: {} };
  for (let from = 0; from < show.items.length; from += ITEMS_AT_ONCE) {
    context.progress(`Loading ${publicFileName(show.file)}`, from / show.items.length);
    survey = await render('survey', { from, to: from + ITEMS_AT_ONCE });
  }
  return survey;
}

/**
 * Has the page pack each volume that loaded, and writes it into the site. None of a volume's own files is copied,
 * because their headers and names may hold a patient's details.
 */
async function publishVolumes(
  { session: { show }, render }: HeadlessPlayer,
  files: SiteFiles,
  rename: (name: string) => string,
  context: ExportContext,
): Promise<Record<string, VolumeFiles>> {
  async function* packedBytes(length: number): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < length; start += PACKED_BYTES_AT_ONCE)
      yield Buffer.from(await render('packedPart', { start, end: start + PACKED_BYTES_AT_ONCE }), 'base64');
  }
  const volumes: Record<string, VolumeFiles> = {};
  const all = volumesOf(show);
  for (const [index, volume] of all.entries()) {
    context.progress('Packing the volumes', index / all.length);
    const key = findKey(rename(volume.source.name), publicOptionsOf(show, volume));
    const length = key in volumes ? null : await render('packVolume', { id: volume.id });
    if (length !== null) volumes[key] = await files.publishVolume(packedBytes(length));
  }
  return volumes;
}

/** Copies one show's files into the site, and returns its entry for the manifest, in which `rename` names the files. */
async function siteShowOf(
  { host, session, render }: HeadlessPlayer,
  survey: Survey,
  files: SiteFiles,
  rename: (name: string) => string,
): Promise<Omit<SiteShow, 'loads'>> {
  async function publish(file: FoundFile | null): Promise<FoundFile | null> {
    const served = file && host.fileAt((survey.movies[file.url]?.file ?? file).url);
    return served && files.publish(file, served);
  }

  const site: Survey = { finds: {}, frames: {}, movies: {} };
  const urls = new Map<string, string>();
  const neutral = neutralNamesOf(session.show);
  for (const [name, frames] of Object.entries(survey.frames)) {
    const published: FoundFile[] = [];
    for (const frame of frames) {
      const file = await publish(frame);
      if (!file) continue;
      urls.set(frame.url, file.url);
      published.push(file);
    }
    site.frames[rename(name)] = published;
  }
  // A model or an SVG comes before the files that it names, so its new URL is known by the time that they need it.
  for (const [key, found] of Object.entries(survey.finds)) {
    const [beside = '', ...lines] = key.split('\n');
    const name = lines.join('\n');
    const path = (!beside && neutral.get(name)) || found.path;
    const file = beside && !urls.has(beside) ? null : await publish({ ...found, path });
    if (!file) continue;
    urls.set(found.url, file.url);
    site.finds[beside ? findKey(name, urls.get(beside)) : findKey(rename(name))] = file;
    const movie = survey.movies[found.url];
    if (movie) site.movies[file.url] = { ...movie, file };
  }
  const { cursorPicture, eyePath } = session.settings;
  const settings = {
    ...session.settings,
    cursorPicture: cursorPicture && (await render('canDraw', cursorPicture)) ? await publish(cursorPicture) : null,
    eyePath: await publish(eyePath),
  };
  const { items, pieces } = withoutGraphSources(session.show, survey.pieces);
  return {
    ...site,
    pieces,
    session: { ...session, show: publicShow({ ...session.show, items }, rename), settings, diagnostics: [] },
  };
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
  const files = new SiteFiles(output);
  const outsideFiles = new OutsideFiles(context);
  const shows: SiteShow[] = [];
  const requested: string[] = [];
  const indices = new Map<string, number | null>();

  async function add(location: string): Promise<number> {
    const index = shows.length;
    const loads: Record<string, number> = {};
    const named = await withHeadlessPlayer(location, options, async (headless) => {
      const { currentShow } = headless.host;
      indices.set(currentShow?.resolvedLocation ?? location, index);
      const survey = await outsideFiles.around(headless, () => surveyOf(headless, context), true);
      const rename = publicNamesOf(headless.session.show);
      const volumes = await publishVolumes(headless, files, rename, context);
      const siteShow = await siteShowOf(headless, survey, files, rename);
      shows.push({ ...siteShow, ...(Object.keys(volumes).length > 0 && { volumes }), loads });
      requested.push(...headless.requested);
      const names = new Set(
        fileNamesOf(headless.session.show).flatMap(({ file, use }) => (use === 'show' ? file.name : [])),
      );
      const find = async (name: string): Promise<{ name: string; file?: AccessibleFile }> => ({
        name: rename(name),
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
  return { output, summary: `${counted(shows.length, 'show')} and ${counted(files.count, 'file')}` };
}
