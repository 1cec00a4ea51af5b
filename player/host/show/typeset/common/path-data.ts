/** These functions write SVG path data. */

export type Point = readonly [x: number, y: number];

/** Never returns −0, so that an answer is the same after it has been through JSON. */
export function rounded(value: number, decimals: number): number {
  const factor = 10 ** decimals;
  return Math.round(value * factor) / factor + 0;
}

function numbers(...values: number[]): string {
  return values.map((value) => rounded(value, 2)).join(' ');
}

export function polylineData(points: readonly Point[]): string {
  return points.map((point, index) => `${index === 0 ? 'M' : 'L'}${numbers(...point)}`).join('');
}

export function polygonData(points: readonly Point[]): string {
  return points.length === 0 ? '' : `${polylineData(points)}Z`;
}

/** The first point starts the path, and each three after it make one cubic curve. */
export function splineData([start, ...rest]: readonly Point[]): string {
  return start && rest.length > 0 ? `M${numbers(...start)}C${rest.map((point) => numbers(...point)).join(' ')}` : '';
}

export function ellipseData(x: number, y: number, radiusX: number, radiusY: number): string {
  const halfTo = (end: number): string => `A${numbers(radiusX, radiusY, 0, 0, 0, end, y)}`;
  return `M${numbers(x - radiusX, y)}${halfTo(x + radiusX)}${halfTo(x - radiusX)}Z`;
}

export function rectangleData(left: number, top: number, width: number, height: number, cornerRadius = 0): string {
  const [right, bottom] = [left + width, top + height];
  const radius = Math.min(cornerRadius, width / 2, height / 2);
  if (radius <= 0) return `M${numbers(left, top)}H${numbers(right)}V${numbers(bottom)}H${numbers(left)}Z`;
  const cornerTo = (x: number, y: number): string => `A${numbers(radius, radius, 0, 0, 1, x, y)}`;
  return [
    `M${numbers(left + radius, top)}`,
    `H${numbers(right - radius)}${cornerTo(right, top + radius)}`,
    `V${numbers(bottom - radius)}${cornerTo(right - radius, bottom)}`,
    `H${numbers(left + radius)}${cornerTo(left, bottom - radius)}`,
    `V${numbers(top + radius)}${cornerTo(left + radius, top)}Z`,
  ].join('');
}

export function numbersIn(text: string): number[] {
  return (text.match(/-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|NaN|Infinity/g) ?? []).map(Number);
}
