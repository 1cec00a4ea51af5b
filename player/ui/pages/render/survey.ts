import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { frameProblem } from '../../../objects/video/image-sequence.ts';
import { findKey, type Survey } from '../../../protocol/export/renderer.ts';
import type { FoundFile } from '../../../protocol/files.ts';
import { pieceKey, type Typeset } from '../../../protocol/media/typeset.ts';
import type { Files } from '../../../scene/files.ts';
import { decodePicture } from '../../../workers/decoder.ts';

const FRAMES_AT_ONCE = 4;

async function record<Answer>(answers: Record<string, Answer>, key: string, answer: Promise<Answer>): Promise<Answer> {
  answers[key] = await answer;
  return answer;
}

/**
 * Records the host's answers about files while a show loads, so that an exported site can give the same answers without
 * a host. A file that was found but could not be loaded is left out, because it may be anything.
 */
export class SurveyRecorder {
  /** The stage must get its files from here. */
  readonly files: Files;
  readonly #answers: Survey = { finds: {}, frames: {}, movies: {} };
  readonly #pieces: Record<string, Typeset> = {};
  readonly #loadedUrls = new Set<string>();
  readonly #triedFrameUrls = new Set<string>();
  readonly #onFailedFrame: (sequence: string, problem: Problem) => void;

  constructor(files: Files, onFailedFrame: (sequence: string, problem: Problem) => void) {
    this.#onFailedFrame = onFailedFrame;
    const { finds, frames, movies } = this.#answers;
    this.files = {
      ...files,
      find: (name, beside) => record(finds, findKey(name, beside?.url), files.find(name, beside)),
      frames: (name) => record(frames, name, files.frames(name)),
      movie: (file, failed) => record(movies, file.url, files.movie(file, failed)),
      typeset: (piece) => record(this.#pieces, pieceKey(piece), files.typeset(piece)),
      onLoaded: ({ url }) => this.#loadedUrls.add(url),
    };
  }

  /** Returns the answers so far. */
  async survey(): Promise<Survey> {
    const { finds, frames, movies } = this.#answers;
    // A sequence loads only its first frames, so the others are tried here.
    for (const [name, all] of Object.entries(frames))
      for (let from = 0; from < all.length; from += FRAMES_AT_ONCE)
        await Promise.all(all.slice(from, from + FRAMES_AT_ONCE).map((frame) => this.#tryFrame(name, frame)));
    const sequences = Object.entries(frames).map(([name, all]) => [name, this.#withoutFailedFrames(all)] as const);
    return {
      finds: Object.fromEntries(Object.entries(finds).filter(([, { url }]) => this.#loadedUrls.has(url))),
      frames: Object.fromEntries(sequences.filter(([, all]) => all.length > 0)),
      movies,
      ...(Object.keys(this.#pieces).length > 0 && { pieces: this.#pieces }),
    };
  }

  async #tryFrame(sequence: string, file: FoundFile): Promise<void> {
    if (this.#triedFrameUrls.has(file.url)) return;
    this.#triedFrameUrls.add(file.url);
    const { files } = this;
    try {
      const links = { file, files };
      const { bitmap } = await decodePicture(await files.read(file), file.path, () => ({ width: 1, height: 1 }), {
        links,
      });
      bitmap.close();
      this.#loadedUrls.add(file.url);
    } catch (error) {
      this.#onFailedFrame(sequence, frameProblem(file, error));
    }
  }

  /** The frame before a damaged one is repeated in its place, so that the sequence keeps its timing. */
  #withoutFailedFrames(frames: readonly FoundFile[]): FoundFile[] {
    let shown = frames.find(({ url }) => this.#loadedUrls.has(url));
    return frames.flatMap((frame) => {
      if (this.#loadedUrls.has(frame.url)) shown = frame;
      return shown ?? [];
    });
  }
}
