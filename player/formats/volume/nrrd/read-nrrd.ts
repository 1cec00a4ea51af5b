/** Reads NRRD, with its voxels after the header or in the files that a `.nhdr` names. */
import type { OpenedFile } from '../common/head.ts';
import { unsupportedVolume } from '../common/notes.ts';
import type { NumberType } from '../common/numbers.ts';
import { collectVoxels, planRaster, UNSCALED } from '../common/raster.ts';
import type { VolumeDescription } from '../description.ts';
import type { VolumeSource } from '../source.ts';
import { axesOf } from './axes.ts';
import { readData, storageOf } from './data.ts';
import { openDataFiles } from './data-files.ts';
import { gridOf } from './grid.ts';
import { type NrrdHeader, readNrrdHeader } from './header.ts';

const TYPE_NAMES: readonly (readonly [NumberType, RegExp])[] = [
  ['int8', /^(signed char|char|int8(_t)?)$/],
  ['uint8', /^(uchar|unsigned char|uint8(_t)?)$/],
  ['int16', /^((signed )?short( int)?|int16(_t)?)$/],
  ['uint16', /^(ushort|unsigned short( int)?|uint16(_t)?)$/],
  ['int32', /^((signed )?int|int32(_t)?)$/],
  ['uint32', /^(uint|unsigned int|uint32(_t)?)$/],
  ['int64', /^(longlong|(signed )?long long( int)?|int64(_t)?)$/],
  ['uint64', /^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/],
  ['float32', /^float(32)?$/],
  ['float64', /^(double|float64)$/],
];

/** Programs that convert DICOM keep its modality as a pair, under its name or its tag. */
function modalityOf({ pairs }: NrrdHeader): VolumeDescription['modality'] {
  const value = [...pairs].find(([key]) => /modality$|^0008\|0060$/i.test(key))?.[1];
  if (!value) return null;
  return /^CT$/i.test(value) ? 'ct' : /^(DW)?MRI?$/i.test(value) ? 'mr' : 'other';
}

export async function readNrrd(opened: OpenedFile, source: VolumeSource): Promise<VolumeDescription> {
  const header = await readNrrdHeader(opened);
  const typeName = header.fields.get('type')?.toLowerCase() ?? '';
  const type = TYPE_NAMES.find(([, names]) => names.test(typeName))?.[0];
  if (!type) throw unsupportedVolume('has voxels of no known type of number', 'Save it with integers or floats.');
  const axes = axesOf(header, type, source.options);
  const plan = planRaster(axes, type, source.options);
  const storage = storageOf(header, plan);
  const files = await openDataFiles(header, axes, opened.file, source);
  const blocks = readData(files ?? [opened.file], files ? 0 : header.end, storage, plan);
  const voxels = await collectVoxels(plan, blocks, UNSCALED, (fraction) => source.onProgress(fraction));
  const { notes } = plan;
  return { format: 'nrrd', voxels, grid: gridOf(header, axes, plan.size, notes), modality: modalityOf(header), notes };
}
