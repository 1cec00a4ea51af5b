/** Detects a volume's format and runs its reader. To add a format, add a row to `FORMATS`. */
import { type Problem, ProblemError, reasonOf } from '../../schema/diagnostics/diagnostic.ts';
import { isGzip, type OpenedFile, readHead, textOf } from './volume/common/head.ts';
import { note, warning } from './volume/common/notes.ts';
import { overlapped } from './volume/common/overlap.ts';
import type { VolumeDescription } from './volume/description.ts';
import { isDicom } from './volume/dicom/detect.ts';
import { unreadableVolume } from './volume/limits.ts';
import type { VolumeFile, VolumeReader, VolumeSource } from './volume/source.ts';

interface Format {
  /** This is matched against the file's first bytes, decoded as Windows-1252. */
  readonly signature: RegExp | null;
  readonly extensions: string;
  /** This is true if a file of the format may be one slice of a stack. */
  readonly isPicture?: true;
  /** This is true if the reader inflates a gzip file itself. */
  readonly readsGzip?: true;
  read(opened: OpenedFile, source: VolumeSource): Promise<VolumeDescription>;
}

const SIGNATURE_BYTES = 1024;

async function readSlices(files: readonly VolumeFile[], source: VolumeSource): Promise<VolumeDescription> {
  const [slices, { readPicture }] = await Promise.all([
    import('./volume/slices/read-slices.ts'),
    import('./read-picture.ts'),
  ]);
  return slices.readSlices(files, { source, readPicture });
}

const DICOM: Format = {
  signature: null,
  extensions: 'dcm dicom ima',
  read: async (_, source) => (await import('./volume/dicom/read-dicom.ts')).readDicom(source),
};

const OSG: Format = {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the signature of .ive consists of control characters.
  signature: /^(.{0,3}#Ascii|..‘lEEû|\x04\x03\x02\x01)/s,
  extensions: 'osg osgt osgb osgx osgz ive ivez',
  readsGzip: true,
  read: async (_, source) => (await import('./volume/osg/read-osg-volume.ts')).readOsgVolume(source, readVoxelsOfOsg),
};

/** Each reader is loaded on first use. */
const FORMATS: readonly Format[] = [
  DICOM,
  OSG,
  {
    signature: /^NRRD00/,
    extensions: 'nrrd nhdr',
    read: async (opened, source) => (await import('./volume/nrrd/read-nrrd.ts')).readNrrd(opened, source),
  },
  {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a NIfTI starts with the length of its header, in binary.
    signature: /^(\\\x01\0\0|\0\0\x01\\|\x1c\x02\0\0|\0\0\x02\x1c)/,
    extensions: 'nii hdr img',
    readsGzip: true,
    read: async (opened, source) => (await import('./volume/nifti/read-nifti.ts')).readNifti(opened, source),
  },
  {
    signature: /^P3DVOXEL/,
    extensions: 'voxels',
    readsGzip: true,
    read: async (opened, source) => (await import('./volume/packed/read-packed.ts')).readPacked(opened, source),
  },
  {
    signature: /^(II[*+]\0|MM\0[*+])/,
    extensions: 'tif tiff btf',
    isPicture: true,
    read: async (opened, source) =>
      (await (await import('./volume/tiff/read-tiff.ts')).readTiff(opened, source)) ??
      readSlices([opened.file], source),
  },
  {
    signature: /^DDS /,
    extensions: 'dds',
    isPicture: true,
    read: async (opened, { options }) => (await import('./volume/dds/read-dds.ts')).readDds(opened, options),
  },
  {
    signature: /^(.PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|.{4}ftyp(avi|he[iv]|m[is]f1)|BM.{13}\0{3})/s,
    extensions: 'png jpg jpeg jpe jfif gif webp avif heic heif bmp tga rgb rgba sgi bw int inta',
    isPicture: true,
    read: ({ file }, source) => readSlices([file], source),
  },
];

function formatByExtension({ extension }: VolumeFile): Format | undefined {
  return FORMATS.find(({ extensions }) => extensions.split(' ').includes(extension));
}

const loadGzip = (): Promise<typeof import('./volume/common/gzip.ts')> => import('./volume/common/gzip.ts');

async function formatByContent({ head }: OpenedFile): Promise<Format | undefined> {
  const first = isGzip(head) ? (await loadGzip()).inflatedHead(head) : head.subarray(0, SIGNATURE_BYTES);
  if (isDicom(first)) return DICOM;
  const text = textOf(first);
  return FORMATS.find(({ signature }) => signature?.test(text));
}

function unknownFormat(message: string): ProblemError {
  return new ProblemError('volume-format', message, 'docs/volume-formats.md lists the formats.');
}

function withNotes(volume: VolumeDescription, notes: readonly Problem[]): VolumeDescription {
  return { ...volume, notes: [...notes, ...volume.notes] };
}

async function readFile(file: VolumeFile, source: VolumeSource): Promise<VolumeDescription> {
  const opened = await readHead(file);
  if (opened.head.length === 0) throw unreadableVolume('the file is empty');
  const format = (await formatByContent(opened)) ?? formatByExtension(file);
  if (!format) throw unknownFormat('The file is not a volume in a format that can be read.');
  if (format.readsGzip || !isGzip(opened.head)) return format.read(opened, source);
  const inflated = await (await loadGzip()).inflatedFile(file);
  const open: VolumeSource['open'] = (name, beside) => source.open(name, beside === inflated ? file : beside);
  return format.read(await readHead(inflated), { ...source, files: [inflated], open });
}

/** Reads the file in which an OpenSceneGraph volume keeps its voxels. It cannot be another such volume, or itself. */
async function readVoxelsOfOsg(source: VolumeSource): Promise<VolumeDescription> {
  const file = source.files[0] as VolumeFile;
  if (((await formatByContent(await readHead(file))) ?? formatByExtension(file)) !== OSG) return readFile(file, source);
  throw unreadableVolume('its voxels are said to be in another OpenSceneGraph file');
}

/** Reads a folder as DICOM if it holds any, or else as slices if it holds several pictures, or else as its largest volume. */
async function readFolder(source: VolumeSource): Promise<VolumeDescription> {
  const { files } = source;
  const pictures = new Set(files.filter((file) => formatByExtension(file)?.isPicture));
  // To spare a request for each slice, only the first of the files with a picture's extension is looked into here.
  const [firstPicture] = pictures;
  const unknown = files.filter((file) => file === firstPicture || !pictures.has(file));
  const volumes: VolumeFile[] = [];
  for await (const opened of overlapped(unknown, readHead)) {
    const format = await formatByContent(opened);
    if (format === DICOM) return DICOM.read(opened, source);
    if (format?.isPicture) pictures.add(opened.file);
    else if (format) volumes.push(opened.file);
  }

  const slices = files.filter((file) => pictures.has(file));
  if (slices.length > 1) {
    const others = files.length - slices.length;
    const message = `The volume is made of ${slices.length} pictures. Other files beside them are skipped: ${others}.`;
    const advice = 'To show one of the other files, name it instead of the folder.';
    const notes = others > 0 ? [(volumes.length > 0 ? warning : note)('volume-skipped-files', message, advice)] : [];
    return withNotes(await readSlices(slices, source), notes);
  }
  const [largest = slices[0]] = volumes.toSorted((a, b) => b.length - a.length);
  if (!largest) throw unknownFormat(`None of the ${files.length} files is DICOM, a picture or a volume.`);
  const message = `There are ${volumes.length} volume files, and only the largest is shown.`;
  const notes = volumes.length > 1 ? [warning('volume-part', message, 'Name the file that you want.')] : [];
  return withNotes(await readFile(largest, { ...source, files: [largest] }), notes);
}

export const readVolume: VolumeReader = async (source) => {
  const [first, second] = source.files;
  try {
    const volume = await (first && !second ? readFile(first, source) : readFolder(source));
    source.onProgress(1);
    return volume;
  } catch (error) {
    throw error instanceof ProblemError ? error : unreadableVolume(reasonOf(error));
  }
};
