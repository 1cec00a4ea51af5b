/** The `p3d info` command, which prints the outline of a show or describes a model, a picture or a scan. */

import { type Problem, ProblemError, problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import { kindOf } from '../../../schema/objects/kinds.ts';
import { isObject } from '../../../schema/show/items.ts';
import type { ItemId, Show, Volume } from '../../../schema/show/show.ts';
import type { Settings } from '../../protocol/session.ts';
import { allSteps, durationOf } from '../../timeline/steps/steps.ts';
import { stepLabel } from '../../timeline/steps/when.ts';
import type { FileAccess } from '../show/files/file-access.ts';
import { isPicture } from '../show/files/kinds.ts';
import { readWhole } from '../show/files/read.ts';
import { movieTraitsOf } from '../show/media/movie-notes.ts';
import { openShow } from '../show/open-show.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { counted, printable, printDiagnosticsAndThrow, printProblem } from '../util/problems.ts';

type Timing = Pick<Settings, 'autoRun' | 'loop' | 'stepSeconds'>;

const MAX_PICTURE_BYTES = 2 ** 30;

/** Returns the exit status, which is 1 if `find` matches no node of the model, or if a lone scan cannot be read. */
export async function info(location: string, flags: ShowFlags, find?: string): Promise<number> {
  const { show, settings, fileAccess, isLoneScan } = await openShow(location, { flags }).catch(
    printDiagnosticsAndThrow,
  );
  const [first] = show.items;
  if (!settings.framesObject || first?.kind !== 'model' || typeof first.source === 'string') {
    if (find !== undefined) throw new ProblemError('not-a-model', '--find searches a model', 'Name a model file.');
    if (isLoneScan && first?.kind === 'volume') return (await printVolume(first, show, fileAccess)) ? 0 : 1;
    console.log(
      outlineOf(show, settings, await movieTraitsOf(show, fileAccess))
        .map(printable)
        .join('\n'),
    );
    await printVolumes(show, fileAccess);
    if (isPicture(location) && first?.kind === 'picture') await printPicture(first.left.file.name, fileAccess);
    return 0;
  }
  const [{ readModelFile }, { describeModel }] = await Promise.all([
    import('../check/contents/read-model.ts'),
    import('../check/contents/describe-model.ts'),
  ]);
  const model = await readModelFile(await fileAccess.find(first.source.name), fileAccess);
  for (const { problem, at } of model.notes) printProblem({ ...problem, file: location, ...at });
  const lines = describeModel(model, find);
  if (lines.length > 0) console.log(lines.map(printable).join('\n'));
  return lines.length > 0 ? 0 : 1;
}

/** Returns false if the volume cannot be read. */
async function printVolume(
  { source, options }: Volume,
  show: Show,
  fileAccess: FileAccess,
  indent = '',
): Promise<boolean> {
  const [{ readVolumeFiles, problemOfVolume }, { describeVolume }] = await Promise.all([
    import('../check/contents/volume.ts'),
    import('../check/contents/describe-volume.ts'),
  ]);
  const print = (problem: Problem): void => printProblem({ ...problem, file: show.file, ...source.at });
  try {
    const volume = await readVolumeFiles(await fileAccess.volume(source.name), options, fileAccess);
    console.log(
      describeVolume(volume)
        .map((line) => indent + line)
        .join('\n'),
    );
    for (const note of volume.notes) print(note);
    return true;
  } catch (error) {
    print(problemOfVolume(error));
    return false;
  }
}

/** Describes each different volume of a show once. */
async function printVolumes(show: Show, fileAccess: FileAccess): Promise<void> {
  const printed = new Set<string>();
  for (const item of show.items) {
    if (item.kind !== 'volume') continue;
    const key = JSON.stringify([item.source.name, item.options]);
    if (printed.has(key)) continue;
    printed.add(key);
    console.log(`\nVolume ${printed.size}, on line ${item.source.at.line}`);
    await printVolume(item, show, fileAccess, '  ');
  }
}

async function printPicture(name: string, fileAccess: FileAccess): Promise<void> {
  const { describePicture } = await import('../check/contents/describe-picture.ts');
  try {
    const { source, location } = await fileAccess.find(name);
    const { line, notes } = await describePicture((await readWhole(source, MAX_PICTURE_BYTES)).bytes, location);
    console.log(`\n${line}`);
    for (const note of notes) printProblem(note);
  } catch (error) {
    printProblem(
      problemOf(error, { code: 'file-unreadable', message: `Cannot read "${name}"`, advice: 'Check the file.' }),
    );
  }
}

/**
 * Lists each step with the objects that it adds. The outline holds no file names or line numbers, so it is the same
 * however the show was saved.
 */
function outlineOf(show: Show, { autoRun, loop, stepSeconds }: Timing, traits: ReadonlyMap<ItemId, string>): string[] {
  const steps = allSteps(show);
  const totalSeconds = steps.reduce((sum, step) => sum + durationOf(show, step, stepSeconds), 0);
  const summary = [counted(show.slides.length, 'slide'), counted(steps.length, 'step'), seconds(totalSeconds)];
  if (autoRun) summary.push('auto-run');
  if (loop) summary.push('looping');
  const lines = [...(show.name ? [oneLine(show.name)] : []), summary.join(', ')];

  let listed = new Set<ItemId>();
  for (const step of steps) {
    const slide = show.slides[step.slide];
    const layer = slide?.layers[step.layer];
    if (!slide || !layer) continue;
    if (step.layer === 0) {
      lines.push('', `Slide ${step.slide + 1}${named(slide.name)}${slide.title && `: ${oneLine(slide.title)}`}`);
      listed = new Set();
    }
    lines.push(`  ${stepLabel(step)}${named(layer.name)}  ${seconds(durationOf(show, step, stepSeconds))}`);
    const added: string[] = [];
    for (let item = show.items[layer.top ?? -1]; item && !listed.has(item.id); item = show.items[item.below ?? -1]) {
      listed.add(item.id);
      const description = isObject(item) && oneLine(kindOf(item).outline(item) ?? '');
      if (description) added.push(`      ${description}${named(traits.get(item.id) ?? null)}`);
    }
    for (const line of added.reverse()) lines.push(line);
  }
  return lines;
}

function named(name: string | null): string {
  return name ? ` (${oneLine(name)})` : '';
}

function seconds(value: number): string {
  return `${Number(value.toFixed(3))} s`;
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim().normalize('NFC');
}
