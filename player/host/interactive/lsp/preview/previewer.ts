import { problemOf, type SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../../../schema/show/size.ts';
import type { Session } from '../../../../protocol/session.ts';
import { allSteps, sameStep, slideOf } from '../../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../../timeline/steps/when.ts';
import type { UnreadableShowError } from '../../../util/problems.ts';
import type { PreviewAnswer, PreviewAsk, PreviewProblem, PreviewStep, StepLink, TextPosition } from './messages.ts';
import { PosterPage } from './poster-page.ts';
import { placeOf, stepAt } from './step-at.ts';
import { UnsavedShow } from './unsaved-show.ts';

/** A larger picture would take too long to draw and send while the author types. */
const MAX_SIDE_PIXELS = 1920;

const textPositionOf = ({ line, column }: SourcePosition): TextPosition => ({ line: line - 1, character: column - 1 });

/** A cursor in a line's indent counts as standing on the tag that follows it. */
function cursorIn(text: string, { line, character }: TextPosition): SourcePosition {
  const indent = text.split(/\r\n?|\n/, line + 1)[line]?.search(/\S/) ?? 0;
  return { line: line + 1, column: Math.max(character, indent) + 1 };
}

function sizeWithin(room: Size, { width, height }: Size): Size {
  const scale = Math.min(room.width / width, room.height / height, MAX_SIDE_PIXELS / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

function problemOfText({ diagnostics, problem }: UnreadableShowError, location: string): PreviewProblem {
  const first = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
  if (first?.file !== location) return { message: problem.message, advice: problem.advice, position: null };
  return { message: first.message, advice: first.advice, position: textPositionOf(first) };
}

/** Answers an editor's requests for a picture of the step at the cursor. One exists for as long as a preview is open. */
export class Previewer {
  readonly #show: UnsavedShow;
  #page: PosterPage | undefined;
  #lastIndex = 0;
  #closed = false;
  /** Requests wait for one another on this promise, because they share one host and one page. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(onFileChange: () => void) {
    this.#show = new UnsavedShow(onFileChange);
  }

  /** Never rejects. A failure becomes the answer's `problem`. */
  answer(location: string, text: string, ask: PreviewAsk): Promise<PreviewAnswer> {
    const answering = this.#queue
      .then(() => this.#answer(location, text, ask))
      .catch((error: unknown) => {
        // The browser may have crashed, so the next request starts another.
        void this.#page?.close();
        this.#page = undefined;
        const { message, advice } = problemOf(error, { code: 'failed', message: 'Cannot draw the step', advice: '' });
        return { step: null, problem: { message, advice, position: null } };
      });
    this.#queue = answering;
    return answering;
  }

  /** The browser is closed first, which ends any drawing that is under way. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#page?.close();
    await this.#queue;
    await this.#show.close();
  }

  async #answer(location: string, text: string, ask: PreviewAsk): Promise<PreviewAnswer> {
    const { fileChanges } = this.#show;
    const { session, fault } = await this.#show.read(location, text);
    const problem = fault && problemOfText(fault, location);
    if (!session) return { step: null, problem };
    const atCursor = stepAt(session.show, cursorIn(text, ask.position));
    // The places in a broken text no longer match those of the last good show, so its step stays.
    const index = fault ? this.#lastIndex : allSteps(session.show).findIndex((step) => sameStep(step, atCursor));
    return { step: await this.#draw(session, fileChanges, ask.index ?? index, ask.room), problem };
  }

  async #draw(session: Session, fileChanges: number, wanted: number, room: Size): Promise<PreviewStep | null> {
    const { show, revision, settings } = session;
    const { url } = await this.#show.host;
    const steps = allSteps(show);
    const index = Math.min(wanted, steps.length - 1);
    const step = steps[index];
    if (!step || this.#closed) return null;
    this.#lastIndex = index;
    this.#page ??= new PosterPage(url, { revision, fileChanges });
    const picture = await this.#page.draw({ revision, fileChanges }, step, sizeWithin(room, settings.slide));
    const linkTo = (other: number): StepLink | null =>
      steps[other] ? { index: other, position: textPositionOf(placeOf(show, steps[other])) } : null;
    const { title, notes } = slideOf(show, step);
    const links = { previous: linkTo(index - 1), next: linkTo(index + 1) };
    return { picture, label: stepLabel(step), index, count: steps.length, title, notes, ...links };
  }
}
