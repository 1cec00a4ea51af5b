/** Draws the example shows' SVG pictures: cards, key caps, frames and some illustrations. */
import { row } from './osg.ts';
import { ACCENT, type Files, LINE, PANEL, WARM } from './paint.ts';

function svg(width: number, height: number, ...elements: string[]): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${elements.join('\n')}\n</svg>\n`;
}

/** Defines a top-to-bottom gradient with evenly spaced colours. Refer to it as `url(#blend)`. */
function gradient(...colors: string[]): string {
  const stops = colors.map(
    (color, index) => `<stop offset="${row([index / (colors.length - 1)])}" stop-color="${color}"/>`,
  );
  return `<linearGradient id="blend" x2="0" y2="1">${stops.join('')}</linearGradient>`;
}

function box(width: number, height: number, radius: number, style: string): string {
  return `<rect x="3" y="3" width="${width - 6}" height="${height - 6}" rx="${radius}" ${style}/>`;
}

function points(count: number, pointAt: (fraction: number) => number[]): string {
  return Array.from({ length: count + 1 }, (_, index) => row(pointAt(index / count), 1)).join(' ');
}

function card(width: number, height: number): string {
  return svg(
    width,
    height,
    box(width, height, 22, `fill="${PANEL}" fill-opacity="0.85" stroke="${LINE}" stroke-width="2"`),
  );
}

function keycap(): string {
  const top = `<rect x="6" y="5" width="108" height="102" rx="20" fill="url(#blend)"/>`;
  return svg(
    120,
    120,
    gradient('#333d58', '#212940'),
    box(120, 120, 23, `fill="${PANEL}" stroke="#46527a" stroke-width="2"`),
    top,
  );
}

function harmonograph(): string {
  const line = points(5000, (fraction) => {
    const [angle, reach] = [fraction * 230, Math.exp(-1.5 * fraction)];
    const x = 150 * Math.sin(2.006 * angle) + 120 * Math.sin(3 * angle + 1.2);
    const y = 210 * Math.sin(3.004 * angle + 0.4) + 150 * Math.sin(2 * angle + 2);
    return [300 + reach * x, 400 + reach * y];
  });
  const pen = `<polyline fill="none" stroke="url(#blend)" stroke-width="1.1" opacity="0.85" points="${line}"/>`;
  return svg(600, 800, gradient(ACCENT, '#c9b2ff', WARM), '<rect width="600" height="800" fill="#1b1d3f"/>', pen);
}

function frame(color: string): string {
  return svg(500, 500, box(500, 500, 36, `fill="${color}" fill-opacity="0.1" stroke="${color}" stroke-width="4"`));
}

export function drawings(): Files {
  return {
    'images/card.svg': card(520, 560),
    'images/card-wide.svg': card(960, 540),
    'images/key.svg': keycap(),
    'images/harmonograph.svg': harmonograph(),
    'images/frame.svg': frame(ACCENT),
    'images/frame-warm.svg': frame(WARM),
  };
}
