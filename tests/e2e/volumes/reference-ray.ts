/** A plain ray caster that goes from far to near and takes every sample, as docs/volumes.md describes RayTraced. */
const mix = (from, to, share) => from.map((value, index) => value + (to[index] - value) * share);

/** Returns a function that gives the colour of a ray against black, from 0 to 255. `values` must run from 0 to 255. */
export function referenceRay(
  size,
  values,
  rows,
  { technique = 'standard', alpha = 1, cutoff = 0, sampleDensity = 0.005 },
) {
  const voxel = (x, y, z) =>
    Math.min(x, y, z) < 0 || x >= size[0] || y >= size[1] || z >= size[2]
      ? 0
      : Math.floor(values[(z * size[1] + y) * size[0] + x] * 0.99) / 255;
  function levelAt(place) {
    const [x, y, z] = place.map((share, axis) => share * size[axis] - 0.5);
    let level = 0;
    for (let corner = 0; corner < 8; corner++) {
      const [i, j, k] = [
        Math.floor(x) + (corner & 1),
        Math.floor(y) + ((corner >> 1) & 1),
        Math.floor(z) + (corner >> 2),
      ];
      level += voxel(i, j, k) * (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k));
    }
    return level;
  }
  function colorAt(place) {
    const value = levelAt(place) / 0.99;
    const next = Math.max(
      1,
      rows.findIndex(([at]) => at >= value),
    );
    const [, ...color] = mix(
      rows[next - 1],
      rows[next],
      (value - rows[next - 1][0]) / (rows[next][0] - rows[next - 1][0]),
    ).map((level) => Math.round(level) / 255);
    if (technique !== 'light' || color[3] === 0) return color;
    const gradient = [0, 1, 2].map(
      (axis) => levelAt(place.with(axis, place[axis] + 1 / 512)) - levelAt(place.with(axis, place[axis] - 1 / 512)),
    );
    const brightness = 0.1 + 0.9 * Math.max(0, gradient[1] / Math.hypot(...gradient));
    return color.map((level, channel) => (channel < 3 ? level * (brightness || 1) : level));
  }

  return (eye, direction) => {
    const crossings = eye.map((start, axis) =>
      [-start / direction[axis], (1 - start) / direction[axis]].sort((a, b) => a - b),
    );
    const [near, far] = [
      Math.max(...crossings.map(([entry]) => entry)),
      Math.min(...crossings.map(([, exit]) => exit)),
    ];
    const count = Math.max(2, Math.ceil(((far - near) * Math.hypot(...direction)) / sampleDensity));
    let gathered = [0, 0, 0, 0];
    for (let index = 0; index < count && far > near; index++) {
      const color = colorAt(
        eye.map((start, axis) => start + direction[axis] * (far + ((near - far) * index) / (count - 1))),
      );
      const share = color[3] * alpha;
      if (technique !== 'mip' && share > cutoff) gathered = mix(gathered, color, share).with(3, gathered[3] + share);
      if (gathered[3] < color[3]) gathered = color;
    }
    const opacity = Math.min(1, gathered[3] * alpha);
    return gathered
      .slice(0, 3)
      .map((level) => (opacity < cutoff ? 0 : 255 * opacity * Math.max(0, Math.min(1, level))));
  };
}
