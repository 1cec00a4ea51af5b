/** Reads a TIFF of many pages as a scan. Its pages lie as slices do: right is +X, up is +Y and the first is lowest. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { Directory, readDirectories } from '../../picture/tiff/directory.ts';
import { type Layout, layoutOf } from '../../picture/tiff/layout.ts';
import { completeSpacings, orientationWarning, type Steps, scaledGrid } from '../common/grid.ts';
import type { OpenedFile } from '../common/head.ts';
import { cutShort, distinct, note, warning } from '../common/notes.ts';
import { type Blocks, bytesPer, type NumberType, readNumbers } from '../common/numbers.ts';
import { type Axis, collectVoxels, planRaster, productOf, type RasterPlan } from '../common/raster.ts';
import type { Triple, VolumeDescription } from '../description.ts';
import type { VolumeSource } from '../source.ts';
import { metadataOf, type StackMetadata } from './metadata.ts';
import { channelCountOf, pagesOf, readPage } from './page.ts';

interface Stack {
  readonly first: Directory;
  readonly layout: Layout;
  readonly metadata: StackMetadata;
  readonly pageCount: number;
  readonly notes: readonly Problem[];
  /** Yields the numbers that the plan asks for. */
  read(plan: RasterPlan): Blocks;
}

/** Any file but a plain ImageJ stack is read into memory whole. */
const MOST_FILE_BYTES = 2 ** 31 - 2 ** 21;
const UNCOMPRESSED = 1;
/** The messages of the TIFF decoder call the file this, in place of its name. */
const PATH = 'stack';

/** ImageJ saves measurements with a colour table as a palette picture, so the table is ignored. */
function stackLayoutOf(page: Directory, { isImageJ }: StackMetadata): Layout {
  const layout = layoutOf(page);
  return isImageJ && layout.model === 'palette' ? { ...layout, model: 'blackIsZero' } : layout;
}

/** Returns the type of the numbers that `readPage` gives. */
function numberTypeOf(layout: Layout): NumberType {
  const { bits, type } = layout;
  if (channelCountOf(layout) > 1) return 'uint8';
  if (type === 'float') return bits === 64 ? 'float64' : 'float32';
  return `${type === 'signed' ? 'int' : 'uint'}${bits <= 8 ? 8 : bits <= 16 ? 16 : bits <= 32 ? 32 : 64}`;
}

const bytesInPage = ({ width, height, samples, bits }: Layout): number => (width * height * samples * bits) / 8;

/** Returns the first page if all that is asked of it here lies in the head of the file. */
function firstPageIn(head: Uint8Array): Pick<Stack, 'first' | 'layout' | 'metadata'> | null {
  try {
    const first = new Directory(head, PATH);
    const metadata = metadataOf(first);
    first.numbers('stripOffsets');
    return { first, layout: stackLayoutOf(first, metadata), metadata };
  } catch {
    return null;
  }
}

/**
 * ImageJ puts the pixels of all pages in a row, and past 4 GB it writes no directory but the first. Returns null for
 * another file.
 */
function contiguousStack({ file, head }: OpenedFile): Stack | null {
  const page = firstPageIn(head);
  if (!page?.metadata.isImageJ) return null;
  const { first, layout, metadata } = page;
  const [type, pageCount, start] = [numberTypeOf(layout), productOf(metadata.axes), first.number('stripOffsets', 0)];
  const end = start + pageCount * bytesInPage(layout);
  const isPlain = layout.compression === UNCOMPRESSED && !layout.tiled && !layout.planar;
  const isAsStored = layout.bits === 8 * bytesPer(type) && layout.samples === channelCountOf(layout);
  const isInOneRow = first.next === 0 || (first.next >= end && first.offset < start);
  if (pageCount < 2 || !isPlain || !isAsStored || !isInOneRow) return null;
  if (end > file.length) throw cutShort();
  const read = (plan: RasterPlan): Blocks =>
    readNumbers(file.chunks(start + plan.first * bytesPer(type)), type, first.little, plan.count);
  return { ...page, pageCount, notes: [], read };
}

/** Returns the largest group of pages that have one size and type, with how each is stored. */
function matchingPages(pages: readonly Directory[], metadata: StackMetadata): (readonly [Directory, Layout])[] {
  const groups = new Map<string, (readonly [Directory, Layout])[]>();
  for (const page of pages) {
    const layout = stackLayoutOf(page, metadata);
    const key = [layout.width, layout.height, channelCountOf(layout), numberTypeOf(layout)].join();
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push([page, layout]);
  }
  return [...groups.values()].reduce((largest, group) => (group.length > largest.length ? group : largest));
}

/** Throws unless the file holds the pixels of a page, so that this is known before the volume is allocated. */
function checkHeld(page: Directory, layout: Layout): void {
  const offsets = page.numbers(layout.tiled ? 'tileOffsets' : 'stripOffsets');
  const lengths = page.numbers(layout.tiled ? 'tileLengths' : 'stripLengths');
  const isCompressed = layout.compression !== UNCOMPRESSED;
  if (offsets.some((offset, index) => offset + (isCompressed ? (lengths[index] ?? 1) : 1) > page.file.length))
    throw cutShort();
}

/** Returns null for a file of one page. */
async function pagedStack({ file, head }: OpenedFile): Promise<Stack | null> {
  if (file.length > MOST_FILE_BYTES) {
    const advice = 'Crop it or resample it in Fiji, or save it there as an ImageJ stack.';
    throw new ProblemError('volume-too-large', "The volume's TIFF file is over the limit of 2 GB.", advice);
  }
  const directories = readDirectories(head.length === file.length ? head : await file.read(), PATH);
  // The list stops before a page that is cut short.
  if (directories.at(-1)?.next !== 0) throw cutShort();
  const all = pagesOf(directories);
  if (all.length === 1) return null;
  const metadata = metadataOf(all[0]);
  const pages = matchingPages(all, metadata);
  const [first, layout] = pages[0] as readonly [Directory, Layout];
  for (const [page, own] of pages) checkHeld(page, own);
  const plain = pages.filter(([, own]) => own.compression === UNCOMPRESSED && own.model !== 'ycbcr' && !own.tiled);
  if (plain.reduce((sum, [, own]) => sum + bytesInPage(own), 0) > file.length) throw cutShort();

  const message = `${all.length - pages.length} of the TIFF's ${all.length} pages differ from the rest in size or type, and are skipped.`;
  const notes = pages.length < all.length ? [warning('volume-slice-sizes', message, 'Save the slices alone.')] : [];
  async function* read(plan: RasterPlan): Blocks {
    const perPage = layout.width * layout.height * plan.channels;
    for (const [page, own] of pages.slice(plan.first / perPage, (plan.first + plan.count) / perPage))
      yield await readPage(page, own, plan.notes);
  }
  return { first, layout, metadata, pageCount: pages.length, notes, read };
}

function pageAxesOf({ metadata: { axes }, pageCount }: Stack, notes: Problem[]): Axis[] {
  const described = productOf(axes);
  if (described <= 1 || !(described <= pageCount) || !axes.every(({ size }) => Number.isInteger(size) && size > 0)) {
    const message = `The TIFF describes ${described} pages but has ${pageCount}, which are all taken as slices.`;
    const advice = 'If it is one file of several, open the set in Fiji and save it as one TIFF.';
    if (described > 1) notes.push(warning('volume-pages', message, advice));
    return [{ size: pageCount, role: 'space' }];
  }
  if (described < pageCount) {
    const message = `The TIFF's first image has ${described} of its ${pageCount} pages, and the rest are skipped.`;
    notes.push(warning('volume-pages', message, 'Save the image that you want as a TIFF of its own.'));
  }
  // A stack that has no slices often has them labelled as times or channels.
  const depth = [...'ZTC'].map((name) => axes.find((axis) => axis.name === name && axis.size > 1)).find(Boolean);
  return axes.map((axis) => ({ size: axis.size, role: axis === depth ? 'space' : 'other' }));
}

/** The orientation tag says which sides of the picture the first row and column are. */
function stepsOf(orientation: number, [column, row, slice]: Triple): Steps {
  const right = [2, 3, 6, 7].includes(orientation) ? -1 : 1;
  const down = [3, 4, 7, 8].includes(orientation) ? 1 : -1;
  const isSideways = orientation >= 5 && orientation <= 8;
  return [
    isSideways ? [0, down * column, 0] : [right * column, 0, 0],
    isSideways ? [right * row, 0, 0] : [0, down * row, 0],
    [0, 0, slice],
  ];
}

/** Returns null for a file of one page, which is a picture. */
export async function readTiff(opened: OpenedFile, source: VolumeSource): Promise<VolumeDescription | null> {
  const stack = contiguousStack(opened) ?? (await pagedStack(opened));
  if (!stack) return null;
  const { first, layout, metadata } = stack;
  const [channels, notes] = [channelCountOf(layout), [...stack.notes, orientationWarning()]];
  const axes: Axis[] = [
    ...(channels > 1 ? [{ size: channels, role: 'color' } as const] : []),
    { size: layout.width, role: 'space' },
    { size: layout.height, role: 'space' },
    ...pageAxesOf(stack, notes),
  ];
  if (channels === 1 && layout.samples > 1) {
    const message = `Each page of the TIFF has ${layout.samples} channels, and only the first is shown.`;
    notes.push(note('volume-channels', message, 'To show another, save it as a stack of its own.'));
  }
  const plan = planRaster(axes, numberTypeOf(layout), source.options);
  const voxels = await collectVoxels(plan, stack.read(plan), metadata.scale, (done) => source.onProgress(done));
  const steps = stepsOf(first.number('orientation', 1), completeSpacings(metadata.spacings, plan.size, notes));
  return {
    format: 'tiff',
    voxels,
    grid: scaledGrid([0, 0, 0], steps, [1, 1, 1], metadata.inMillimetres),
    modality: null,
    ...(layout.model === 'whiteIsZero' && channels === 1 && { inverted: true }),
    notes: distinct([...notes, ...plan.notes]),
  };
}
