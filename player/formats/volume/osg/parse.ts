/** Parses a file in any of OpenSceneGraph's formats into blocks, with the parsers of the model readers. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decompress, isGzip } from '../../model/decompress.ts';
import { ModelBuilder } from '../../model/model-builder.ts';
import { parseIve } from '../../readers/ive/read-ive.ts';
import { type Block, parseBlocks } from '../../readers/osg/syntax/blocks.ts';
import { isSerial, parseSerial } from '../../readers/osg-serial/read-serial.ts';

export interface ParsedFile {
  readonly top: Block;
  /** This says why the file, or a part of it, could not be read. */
  readonly damage: Problem | undefined;
}

const isIve = ([a, b, c, d]: Uint8Array): boolean => ['4321', '1234'].includes(`${a}${b}${c}${d}`);

export function parseFile(stored: Uint8Array): ParsedFile {
  try {
    const builder = new ModelBuilder({ url: '', path: 'file' }, stored.length);
    const bytes = isGzip(stored) ? decompress(stored, builder) : stored;
    const parse = isIve(bytes) ? parseIve : isSerial(bytes) ? parseSerial : parseBlocks;
    const top = parse(bytes, builder);
    return { top, damage: builder.notes.find(({ problem }) => problem.code === 'model-damaged')?.problem };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { top: { type: '', counted: false, items: [], line: 1, column: 1 }, damage: error.problem };
  }
}
