/** These messages extend the Language Server Protocol, so that an editor can show a picture of the step being written. */

/** The editor sends this request with a `PreviewAsk`, and gets a `PreviewAnswer`. */
export const DRAW_PREVIEW = 'p3d/drawPreview';
/** The editor sends this notification when its preview closes. The server then closes its browser. */
export const CLOSE_PREVIEW = 'p3d/closePreview';
/** The server sends this notification when a file that the previewed show uses has changed. */
export const PREVIEW_STALE = 'p3d/previewStale';

/** Lines and characters count from 0, as everywhere in the protocol. */
export interface TextPosition {
  readonly line: number;
  readonly character: number;
}

export interface PreviewAsk {
  /** The document must be open in the server. */
  readonly textDocument: { readonly uri: string };
  /** This is the cursor, which chooses the step. */
  readonly position: TextPosition;
  /** This chooses the step instead, by its index among all the show's steps. Several steps may share one position. */
  readonly index?: number | undefined;
  /** The picture has the slide's shape, and is as large as fits in this many pixels. */
  readonly room: { readonly width: number; readonly height: number };
}

export interface StepLink {
  readonly index: number;
  /** This is where the step is written. */
  readonly position: TextPosition;
}

export interface PreviewStep {
  /** This is a PNG of the step once its fades have ended, in base64. */
  readonly picture: string;
  /** This has the form SLIDE.LAYER, counting from 1. */
  readonly label: string;
  readonly index: number;
  /** This is the number of steps in the show. */
  readonly count: number;
  readonly title: string;
  readonly notes: string;
  readonly previous: StepLink | null;
  readonly next: StepLink | null;
}

export interface PreviewProblem {
  readonly message: string;
  readonly advice: string;
  /** This is null if the problem does not lie in the document. */
  readonly position: TextPosition | null;
}

export interface PreviewAnswer {
  /** While the text is broken, this comes from its last good version. It is null if nothing could be drawn. */
  readonly step: PreviewStep | null;
  readonly problem: PreviewProblem | null;
}
