/** The answer to `api/state`. Slides and layers count from 1. */
export interface RemoteState {
  readonly version: 1;
  /** Changes when the show does. */
  readonly revision: number;
  readonly show: string;
  readonly slide: number;
  readonly layer: number;
  readonly slides: number;
  readonly layers: number;
  readonly notes: string;
  readonly paused: boolean;
  readonly autoRun: boolean;
  readonly black: boolean;
}
