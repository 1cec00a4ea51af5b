/** Makes a scan of an ammonite that still lies in its pebble, as an NRRD file. Lengths are in millimetres. */
import { gzipSync } from 'node:zlib';
import { TURN } from './mesh.ts';
import { type Files, noise, smoothstep } from './paint.ts';

const [SIZE, SPACING] = [[208, 96, 184], 0.5] as const;
const [STONE, SHELL, CHAMBER] = [90, 230, 30];
/** The shell's radius grows by this factor in each turn, and is this large at its mouth. */
const [GROWTH, MOUTH_RADIUS] = [1.9, 36];
const [RIBS_PER_TURN, CHAMBERS_PER_TURN] = [30, 13];
/** The animal lived in this share of the last turn, which has no walls across it. */
const LIVING_TURNS = 0.22;

/** Rises from 0 to 1 across a surface, over about two voxels. `depth` is positive inside. */
const within = (depth: number): number => smoothstep(depth, -SPACING, SPACING);

/** Returns how far a point is inside the tube, and how much of a wall is there. `turns` counts back from the mouth. */
function tubeAt(radius: number, y: number, turns: number): { inside: number; wall: number } {
  const middle = MOUTH_RADIUS * GROWTH ** -turns;
  const width = 0.335 * middle;
  const share = Math.hypot(radius - middle, y / 1.1) / width;
  const ribs = 0.045 * Math.cos(TURN * RIBS_PER_TURN * (turns + 0.04 * ((radius - middle) / width) ** 2));
  const depth = Math.min((1 + ribs - share) * width, turns * TURN * middle);
  const thickness = 0.75 + 0.06 * width;
  const chambers = (turns - LIVING_TURNS + 0.035 * share * share) * CHAMBERS_PER_TURN;
  const fromPartition = (Math.abs(chambers - Math.max(0, Math.round(chambers))) / CHAMBERS_PER_TURN) * TURN * middle;
  const isWall = Math.max(within(thickness - (1 + ribs - share) * width), within(0.3 + 0.02 * width - fromPartition));
  return { inside: within(depth), wall: within(depth) * isWall };
}

function valueAt(x: number, y: number, z: number): number {
  const lumps = 0.16 * noise(x / 26, y / 26, z / 26, 4);
  let value = STONE * within(30 * (0.94 + lumps - ((x / 51) ** 2 + (y / 23.5) ** 2 + (z / 45) ** 2) ** 0.5) - 0.5);
  const [across, up] = [x + 5, z - 4];
  const firstTurn = (Math.atan2(up, across) / TURN + 1.1) % 1;
  // The inner turns are laid over the outer ones, which grew around them.
  for (let turns = firstTurn; turns < 5; turns++) {
    const { inside, wall } = tubeAt(Math.hypot(across, up), y, turns);
    value += (CHAMBER - value) * inside + (SHELL - CHAMBER) * wall;
  }
  return value;
}

export function fossil(): Files {
  const [columns, rows, slices] = SIZE;
  const centered = (index: number, count: number): number => ((index % count) - (count - 1) / 2) * SPACING;
  const voxels = Uint8ClampedArray.from({ length: columns * rows * slices }, (_, index) =>
    valueAt(
      centered(index, columns),
      centered(Math.floor(index / columns), rows),
      centered(Math.floor(index / columns / rows), slices),
    ),
  );
  const header = `NRRD0004
type: uint8
dimension: 3
sizes: ${SIZE.join(' ')}
space: left-posterior-superior
space directions: (${SPACING},0,0) (0,${SPACING},0) (0,0,${SPACING})
encoding: gzip

`;
  return { 'volumes/fossil.nrrd': Buffer.concat([Buffer.from(header), gzipSync(voxels, { level: 9 })]) };
}
