/** A step is one layer of one slide. Both indices count from 0. */
export interface Step {
  readonly slide: number;
  readonly layer: number;
}

/** A point in a show: `seconds` after a jump to `step`, or `seconds` into auto-run if `step` is null. */
export interface When {
  readonly step: Step | null;
  readonly seconds: number;
}

/** Parses `SLIDE.LAYER@SECONDS`, where slides and layers count from 1, or `@SECONDS`. */
export function parseWhen(text: string): When | null {
  const match = /^(?:([1-9]\d*)\.([1-9]\d*))?@(\d+\.?\d*|\.\d+)$/.exec(text);
  if (!match) return null;
  const [, slide, layer, seconds] = match;
  return { step: slide ? { slide: Number(slide) - 1, layer: Number(layer) - 1 } : null, seconds: Number(seconds) };
}

/** Formats a step for people, counting from 1. The first layer of the second slide is `2.1`. */
export function stepLabel(step: Step): string {
  return `${step.slide + 1}.${step.layer + 1}`;
}
