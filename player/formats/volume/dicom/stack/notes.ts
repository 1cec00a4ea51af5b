/** Words what the DICOM reader guessed or left out. A note holds counts and lengths, and never a header's text. */
import type { Problem } from '../../../../../schema/diagnostics/diagnostic.ts';
import { orientationWarning } from '../../common/grid.ts';
import { note, warning } from '../../common/notes.ts';

const EXPORT_AGAIN = 'Export the scan again from the scanner or the archive, with its original headers.';
const COPY_AGAIN = 'Export or copy the scan again.';

const millimetres = (length: number): number => Number(length.toPrecision(3));

export const NOTES = {
  noOrientation: orientationWarning(),
  noDirection: orientationWarning('the scan does not give the position of each slice'),
  noSpacing: warning(
    'volume-spacing',
    'The scan does not give the spacing of its pixels, so its proportions may be wrong.',
    EXPORT_AGAIN,
  ),
  noInterval: warning(
    'volume-spacing',
    'The scan does not give the spacing of its slices, so they are drawn one pixel apart.',
    EXPORT_AGAIN,
  ),
  uneven: (gaps: readonly number[], depth: number): Problem => {
    const [least, most] = [gaps.reduce((a, b) => Math.min(a, b)), gaps.reduce((a, b) => Math.max(a, b))];
    return warning(
      'volume-resampled',
      `The slices are unevenly spaced, from ${millimetres(least)} to ${millimetres(most)} mm apart, so ${gaps.length + 1} were resampled to ${depth}.`,
      'What lies in a gap is interpolated. If files are missing, copy the scan again.',
    );
  },
  drift: (distance: number): Problem =>
    warning(
      'volume-spacing',
      `The slices do not lie in a straight line, so some are drawn up to ${millimetres(distance)} mm to one side.`,
      'Resample the scan, for example in 3D Slicer.',
    ),
  oneSlice: note('volume-one-slice', 'The scan has only one slice.', 'If the others are beside it, name their folder.'),
  mosaic: warning(
    'volume-mosaic',
    'The scan is a mosaic, whose slices lie side by side in one picture, and it could not be taken apart.',
    'Export it again with its private attributes, or convert it to NIfTI with dcm2niix.',
  ),
  extraData: warning(
    'volume-extra-data',
    'A file of the scan holds more frames than its header describes. Only those that it describes are shown.',
    EXPORT_AGAIN,
  ),
  joined: note(
    'volume-series',
    'Each slice of the scan names a series of its own, so they were joined by their positions.',
    'Check that the folder holds only one scan.',
  ),
  damagedFiles: (count: number): Problem =>
    warning(
      'volume-damaged',
      `${count === 1 ? 'One DICOM file has a damaged header and was' : `${count} DICOM files have damaged headers and were`} skipped.`,
      COPY_AGAIN,
    ),
  damagedSlices: (count: number, total: number): Problem =>
    warning(
      'volume-damaged',
      `Of ${total} slices, ${count} ${count === 1 ? 'is' : 'are'} damaged or cut short, and filled in from the nearest good ones.`,
      COPY_AGAIN,
    ),
  series: (count: number, sizes: string): Problem =>
    note(
      'volume-series',
      `The scan has ${count} series, and the largest is shown. By size, they are ${sizes}.`,
      'To choose one, give the volume its rank, as in options="series=2", or open the folder with --series 2.',
    ),
} as const;
