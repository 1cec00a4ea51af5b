import { expect } from 'vitest';
import { objectsOf, readShow, stackOf } from '../../schema/index.ts';

export const SEEDED = { seed: 20_260_101, numRuns: 300 };

export const read = (text, options?) => readShow(new TextEncoder().encode(text), options);
export const inShow = (body) => `<presentation>${body}</presentation>`;
export const inLayer = (body) => inShow(`<slide><layer>${body}</layer></slide>`);
export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** Reads a show that must give exactly these diagnostics. */
export function showOf(text, codes = [], options?) {
  const result = read(text, options);
  expect(codesOf(result)).toEqual(codes);
  return result.show;
}

export function itemsIn(body, codes = []) {
  const show = showOf(inLayer(body), codes);
  return stackOf(show, show.slides[0].layers[0].top);
}

/** Lists the text or file of each object, by slide and layer. */
export function outline(show) {
  const label = (object) => object.text ?? (object.file ?? object.left?.file ?? object.source).name ?? object.source;
  return show.slides.map((slide) => slide.layers.map((layer) => objectsOf(show, layer.top).map(label)));
}

export function withoutPlaces(show) {
  return JSON.parse(JSON.stringify(show, (key, value) => (key === 'at' ? undefined : value)));
}
