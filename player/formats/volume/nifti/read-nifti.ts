/** Reads NIfTI-1, NIfTI-2 and Analyze: one file or a pair of `.hdr` and `.img`, each with or without gzip. */
import { skipBytes } from '../common/chunks.ts';
import { damagedData, gunzip, inflatedHead, MOST_INFLATION } from '../common/gzip.ts';
import { isGzip, type OpenedFile, readHead } from '../common/head.ts';
import { cutShort, note, unsupportedVolume } from '../common/notes.ts';
import { type Blocks, bytesPer, type NumberType, readNumbers } from '../common/numbers.ts';
import { type Axis, collectVoxels, planRaster, UNSCALED } from '../common/raster.ts';
import type { Scale } from '../common/sample-store.ts';
import type { VolumeDescription } from '../description.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile, VolumeSource } from '../source.ts';
import { gridOf } from './grid.ts';
import { type NiftiHeader, readNiftiHeader } from './header.ts';

/** Each datatype has a type of number, and a count of them in a voxel. Two make a complex number, and more a colour. */
const DATATYPES: Readonly<Record<number, readonly [NumberType, number]>> = {
  2: ['uint8', 1],
  4: ['int16', 1],
  8: ['int32', 1],
  16: ['float32', 1],
  32: ['float32', 2],
  64: ['float64', 1],
  128: ['uint8', 3],
  256: ['int8', 1],
  512: ['uint16', 1],
  768: ['uint32', 1],
  1024: ['int64', 1],
  1280: ['uint64', 1],
  1792: ['float64', 2],
  2304: ['uint8', 4],
};
/** With these intents, the fifth axis holds colours of this many channels. */
const COLOR_INTENTS: Readonly<Record<number, number>> = { 2003: 3, 2004: 4 };
const [FIRST_CIFTI_INTENT, LAST_CIFTI_INTENT] = [3000, 3099];

/** Opens the file that has the same name but another extension, or that extension and `.gz`. */
async function openTwin(extension: string, beside: VolumeFile, source: VolumeSource): Promise<OpenedFile> {
  const missing = (): never => {
    throw unreadableVolume(
      `its .${extension} file is missing`,
      'Keep the .hdr and .img files together, with one name.',
    );
  };
  const file = await source
    .open(`*.${extension}`, beside)
    .catch(() => source.open(`*.${extension}.gz`, beside))
    .catch(missing);
  return readHead(file);
}

async function openParts(opened: OpenedFile, source: VolumeSource): Promise<[NiftiHeader, OpenedFile]> {
  const own = readNiftiHeader(inflatedHead(opened.head));
  if (own?.isSingleFile) return [own, opened];
  const isData = opened.file.extension === 'img';
  const header = isData ? readNiftiHeader(inflatedHead((await openTwin('hdr', opened.file, source)).head)) : own;
  if (!header) throw isGzip(opened.head) && !inflatedHead(opened.head).length ? damagedData() : notNifti();
  if (!isData && opened.file.extension === 'nii') throw notNifti();
  return [header, isData ? opened : await openTwin('img', opened.file, source)];
}

function notNifti(): Error {
  return unreadableVolume('its header is not that of a NIfTI or Analyze file');
}

function axesOf(header: NiftiHeader, perVoxel: number): Axis[] {
  const [[rank = 0, ...sizes], [intent = 0]] = [header.numbers('dim'), header.numbers('intent')];
  if (rank < 1 || rank > 7) throw unreadableVolume('its header gives an invalid number of axes');
  if (intent >= FIRST_CIFTI_INTENT && intent <= LAST_CIFTI_INTENT)
    throw unsupportedVolume('is a CIFTI table', 'Export its voxels as NIfTI, for example with Connectome Workbench.');
  const axes = sizes.slice(0, rank).map((size, index): Axis => {
    if (index < 3) return { size, role: 'space' };
    const isColor = index === 4 && perVoxel === 1 && COLOR_INTENTS[intent] === size;
    // Old programs give 0 as the size of an axis that they do not use.
    return { size: size || 1, role: isColor ? 'color' : 'other' };
  });
  return perVoxel > 2 ? [{ size: perVoxel, role: 'color' }, ...axes] : axes;
}

/** A slope of 0 means that the numbers are not scaled. */
function scaleOf(header: NiftiHeader): Scale {
  const [slope = 0, intercept = 0] = header.numbers('scale');
  return Number.isFinite(slope) && slope !== 0
    ? { slope, intercept: Number.isFinite(intercept) ? intercept : 0 }
    : UNSCALED;
}

async function* magnitudesOf(blocks: Blocks, { slope, intercept }: Scale): Blocks {
  for await (const block of blocks) {
    const part = (at: number): number => (block[at] as number) * slope + intercept;
    for (let at = 0; at < block.length; at += 2) block[at / 2] = Math.sqrt(part(at) ** 2 + part(at + 1) ** 2);
    yield block.subarray(0, block.length / 2);
  }
}

export async function readNifti(opened: OpenedFile, source: VolumeSource): Promise<VolumeDescription> {
  const [header, { file, head }] = await openParts(opened, source);
  const [type, perVoxel = 1] = DATATYPES[header.numbers('datatype')[0] ?? 0] ?? [];
  if (!type)
    throw unsupportedVolume('has voxels of 1 bit, of 128 bits or of no known type', 'Save it with 8 to 64 bits.');
  const plan = planRaster(axesOf(header, perVoxel), type, source.options);
  const { notes } = plan;
  const isComplex = perVoxel === 2;
  const parts = isComplex ? 2 : 1;
  const offsetOf = (index: number): number => header.dataStart + index * parts * bytesPer(type);
  // The voxels of a pair may start with the bytes of gzip by chance, but then they have just the promised length.
  const isCompressed = isGzip(head) && (header.isSingleFile || file.length !== offsetOf(plan.total));
  if (offsetOf(plan.total) > file.length * (isCompressed ? MOST_INFLATION : 1)) throw cutShort();

  const chunks = isCompressed ? skipBytes(gunzip(file), offsetOf(plan.first)) : file.chunks(offsetOf(plan.first));
  const numbers = readNumbers(chunks, type, header.littleEndian, plan.count * parts);
  const [blocks, scale] = isComplex ? [magnitudesOf(numbers, scaleOf(header)), UNSCALED] : [numbers, scaleOf(header)];
  if (isComplex) {
    const message = 'The voxels are complex numbers, and their magnitudes are shown.';
    notes.push(note('volume-complex', message, 'To show the phase, save it as a volume of its own.'));
  }
  const voxels = await collectVoxels(plan, blocks, scale, (fraction) => source.onProgress(fraction));
  return { format: 'nifti', voxels, grid: gridOf(header, plan.size, notes), modality: null, notes };
}
