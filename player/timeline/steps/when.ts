/** A step of a show. Both count from 0. */
export interface Step {
  readonly slide: number;
  readonly layer: number;
}

/** So long after a jump to `step`; without a step, so far into auto-run. */
export interface When {
  readonly step: Step | null;
  readonly seconds: number;
}

/** Reads `SLIDE.LAYER@SECONDS`, which counts from 1, or `@SECONDS`. */
export function parseWhen(text: string): When | null {
  const match = /^(?:([1-9]\d*)\.([1-9]\d*))?@(\d+\.?\d*|\.\d+)$/.exec(text);
  if (!match) return null;
  const [, slide, layer, seconds] = match;
  return { step: slide ? { slide: Number(slide) - 1, layer: Number(layer) - 1 } : null, seconds: Number(seconds) };
}

/** A step as people count it: `2.1`. */
export function stepLabel(step: Step): string {
  return `${step.slide + 1}.${step.layer + 1}`;
}
