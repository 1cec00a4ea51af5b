/** Paints the backgrounds of the example slides, and an aurora as both a picture and a movie. */
import {
  ACCENT,
  add,
  type Files,
  glow,
  hash,
  jpeg,
  mix,
  movie,
  NIGHT,
  noise,
  type Rgb,
  ramp,
  rgb,
  smoothstep,
  WARM,
} from './paint.ts';

const ASPECT = 16 / 9;
const [night, accent, warm, indigo] = [rgb(NIGHT), rgb(ACCENT), rgb(WARM), rgb('#3b55c4')];
const STARLIGHT: Rgb = [0.9, 0.94, 1];

function dusk(u: number, v: number): Rgb {
  const blue = add(night, indigo, 0.24 * glow((u - 0.76) * ASPECT, v - 0.56, 0.68));
  return add(add(blue, accent, 0.07 * glow((u - 1) * ASPECT, v - 1, 0.5)), warm, 0.05 * glow(u * ASPECT, v + 0.1, 0.6));
}

/**
 * Returns the starlight at a point. A unit square is divided into `cells` × `cells` cells, each with at most one star.
 */
function stars(x: number, y: number, cells: number): number {
  const [column, line] = [Math.floor(x * cells), Math.floor(y * cells)];
  const offset = (salt: number): number => 0.15 + 0.7 * hash(column + salt, line);
  const brightness = hash(column, line + 999) ** 7;
  const radius = (0.0006 + 0.0007 * brightness) * cells;
  return brightness * glow(x * cells - column - offset(300), y * cells - line - offset(700), radius);
}

function space(u: number, v: number): Rgb {
  const cloud = Math.max(0, 0.4 + noise(u * 3.5, v * 2, 1, 5)) * glow(u - 0.75, v - 0.1 - u * 0.6, 0.36);
  return add(
    add(dusk(u, v), indigo, 0.2 * cloud),
    STARLIGHT,
    stars(u * ASPECT, v, 26) * (0.15 + 0.85 * smoothstep(u, 0.3, 0.6)),
  );
}

const polarSky = ramp([0.2, '#17406b'], [0.55, '#0e1d45'], [1, '#0a0f26']);
const curtain = ramp([0, '#8dffd8'], [0.12, '#3ccfd8'], [0.4, '#7a5cff']);

/** The curtains of light wave and return to their start as `phase` goes from 0 to 2π. */
function aurora(u: number, v: number, phase = 0): Rgb {
  const [sway, drift] = [Math.sin(phase), 1 - Math.cos(phase)];
  const shore = 0.22;
  const y = shore + Math.abs(v - shore);
  const x = v < shore ? u + 0.08 * (shore - v) * noise(u * 4, v * 160, 3, 2) : u;
  let color = add(polarSky(y), STARLIGHT, stars(x * 0.75, y, 20));
  for (const band of [0, 1]) {
    const above =
      y -
      (0.36 +
        0.14 * band +
        (0.3 - 0.1 * band) * x +
        0.15 * noise(x * 2.2, band * 3.3 + 0.3 * sway, 2 + 0.3 * drift, 2));
    const rays = 0.75 + 0.45 * noise(x * 26 - y * 5, y + 0.6 * drift, band + 0.6 * sway, 3);
    color = add(
      color,
      curtain(above),
      smoothstep(above, -0.03, 0.015) * Math.exp(-above * 8) * rays * (0.8 - 0.4 * band),
    );
  }
  const ridge = 0.27 + 0.1 * Math.abs(x - 0.6) + 0.07 * noise(x * 4, 0.5, 8, 6);
  color = mix(color, night, 1 - smoothstep(y, ridge - 0.001, ridge + 0.001));
  return v < shore ? mix(color, polarSky(0.5), 0.35) : color;
}

export function backdrops(): Files {
  return {
    'images/backdrop.jpg': jpeg(1280, 720, dusk, 96),
    'images/stars.jpg': jpeg(1920, 1080, space, 94),
    'images/aurora.jpg': jpeg(750, 1000, aurora),
    'movies/aurora.webm': movie(
      720,
      540,
      144,
      (fraction) => (u, v) => aurora(u * 1.4, 0.08 + v * 0.79, fraction * 2 * Math.PI),
    ),
  };
}
