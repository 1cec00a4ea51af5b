/**
 * Builds a single-cylinder engine, whose parts are closed solids so that it can be cut open. The crankshaft lies along Y
 * through the origin, and the model reaches equally far to both sides of the cylinder's axis in Y.
 */
import { type BufferGeometry, CatmullRomCurve3, Vector3 } from 'three';
import { type Finish, glb, type Parts } from './glb.ts';
import { onCircle, TURN } from './mesh.ts';
import type { Files } from './paint.ts';
import { alongY, arc, bent, circle, type Outline, plate, rod, turned } from './solids.ts';

const BLUE: Finish = { color: '#2f74c9', metallic: 0.15, roughness: 0.38 };
const RED: Finish = { color: '#d8402f', metallic: 0.1, roughness: 0.36 };
const ALUMINIUM: Finish = { color: '#aeb6c2', metallic: 0.55, roughness: 0.45 };
const STEEL: Finish = { color: '#b9c0ca', metallic: 0.75, roughness: 0.3 };
const IRON: Finish = { color: '#5d6673', metallic: 0.6, roughness: 0.48 };
const BRASS: Finish = { color: '#f0b93e', metallic: 0.55, roughness: 0.33 };
const COPPER: Finish = { color: '#e5854e', metallic: 0.55, roughness: 0.34 };
const CERAMIC: Finish = { color: '#f4f2ec', metallic: 0, roughness: 0.22 };

const [BORE, DECK, TOP] = [0.56, 1.25, 2.85];
const [CASE_RADIUS, CASE_INSIDE, CASE_DEPTH] = [1.12, 0.97, 0.62];
/** The crank stands at this angle from the top, a little before the bottom of its stroke. */
const CRANK_RADIANS = 0.41 * TURN;
const [THROW, ROD_LENGTH] = [0.46, 1.8];
const PIN = [THROW * Math.sin(CRANK_RADIANS), THROW * Math.cos(CRANK_RADIANS)] as const;
const PISTON_PIN = PIN[1] + Math.sqrt(ROD_LENGTH ** 2 - PIN[0] ** 2);

const mirrored = (outline: Outline): Outline => outline.map(([x, z]) => [-x, z] as const).reverse();
const curveThrough = (...points: (readonly number[])[]): CatmullRomCurve3 =>
  new CatmullRomCurve3(points.map((point) => new Vector3().fromArray(point)));

function fins(count: number, from: number, pitch: number, root: number, tip: (index: number) => number): Outline {
  return Array.from({ length: count }, (_, index): Outline => {
    const z = from + index * pitch;
    return [
      [root, z],
      [tip(index), z + 0.025],
      [tip(index), z + 0.06],
      [root, z + 0.085],
    ];
  }).flat();
}

function casing(): Parts {
  const outerWall: Outline = [...arc(CASE_RADIUS, 0, 42), [0.8, 1.1], [0.92, 1.13], [0.92, DECK]];
  const wall: Outline = [...outerWall, [0.6, DECK], ...arc(CASE_INSIDE, 50, 0)];
  const foot: Outline = [[0.8, -1.2], [1.25, -1.2], [1.25, -1.06], [0.92, -1.02], ...arc(CASE_RADIUS, -35, -1)];
  const sump: Outline = [...mirrored(foot), ...foot, ...arc(CASE_INSIDE, -1, -179)];
  const rim: Outline = [...arc(CASE_RADIUS, 180, 360).slice(1, -1), ...outerWall, ...mirrored(outerWall)];
  const boltPlaces = [-65, -20, 25, 155, 200, 245].map((degrees) => onCircle(degrees / 360, 1.02));
  const cover = (side: number): Parts[string] => {
    const [inner = 0, outer = 0] = [CASE_DEPTH, CASE_DEPTH + 0.1].map((y) => y * side).sort((a, b) => a - b);
    const boss = alongY(rod(0.36, inner + side * 0.1, outer + side * 0.1, 24, 0.17));
    const bolts = boltPlaces.map(({ x, y }) =>
      alongY(rod(0.07, inner + side * 0.05, outer + side * 0.05, 6)).translate(x, 0, y),
    );
    return [
      [BLUE, plate(rim, inner, outer, [circle(0.17)]), boss],
      [STEEL, ...bolts],
    ];
  };
  return {
    crankcase: [[BLUE, ...[wall, mirrored(wall)].map((outline) => plate(outline, -CASE_DEPTH, CASE_DEPTH))]],
    sump: [[IRON, plate(sump, -CASE_DEPTH, CASE_DEPTH)]],
    'front cover': cover(-1),
    'back cover': cover(1),
  };
}

function runningGear(): Parts {
  const web: Outline = [...arc(0.3, 10, 170, [0, THROW]), [-0.34, 0], ...arc(0.82, 200, 340), [0.34, 0]];
  const webs = [-0.36, 0.14].map((y) => plate(web, y, y + 0.22).rotateY(CRANK_RADIANS));
  const journals = [alongY(rod(0.16, -1.3, -0.36)), alongY(rod(0.16, 0.36, 1.3))];
  const crankPin = alongY(rod(0.17, -0.15, 0.15, 12)).translate(PIN[0], 0, PIN[1]);
  const link: Outline = [...arc(0.29, 120, 420), ...arc(0.18, -55, 235, [0, ROD_LENGTH])];
  const connectingRod = plate(link, -0.11, 0.11, [circle(0.175), circle(0.1, 0, ROD_LENGTH)]);
  const groove = (z: number): Outline => [
    [0.55, z],
    [0.5, z],
    [0.5, z + 0.04],
    [0.55, z + 0.04],
  ];
  const piston: Outline = [
    [0.46, -0.3],
    [0.55, -0.3],
    ...groove(0.15),
    ...groove(0.25),
    [0.55, 0.38],
    [0, 0.42],
    [0, 0.26],
    [0.42, 0.22],
  ];
  const teeth = Array.from({ length: 30 * 4 }, (_, index) => onCircle(index / 120, index % 4 < 2 ? 1.08 : 1.01));
  const windows = [0, 1, 2, 3, 4].map((index) => onCircle(index / 5 + 0.05, 0.56)).map(({ x, y }) => circle(0.2, x, y));
  const pulley: Outline = [
    [0.16, 0],
    [0.5, 0],
    [0.5, 0.04],
    [0.38, 0.11],
    [0.38, 0.15],
    [0.5, 0.22],
    [0.5, 0.26],
    [0.16, 0.26],
  ];
  return {
    crankshaft: [[STEEL, ...webs, ...journals, crankPin]],
    'connecting rod': [[COPPER, connectingRod.rotateY(-Math.asin(PIN[0] / ROD_LENGTH)).translate(PIN[0], 0, PIN[1])]],
    piston: [
      [BRASS, turned(piston).translate(0, 0, PISTON_PIN)],
      [STEEL, alongY(rod(0.095, -0.555, 0.555)).translate(0, 0, PISTON_PIN)],
    ],
    flywheel: [
      [
        RED,
        plate(
          teeth.map(({ x, y }) => [x, y]),
          0.92,
          1.2,
          [circle(0.16), ...windows],
        ),
      ],
    ],
    pulley: [[BRASS, alongY(turned(pulley)).translate(0, -1.2, 0)]],
  };
}

function valve(side: number): Parts[string] {
  const coils = Array.from({ length: 41 }, (_, index) => onCircle(index / 8, 0.11, 0.72 + index / 125).toArray());
  const body: Outline = [
    [0, 0],
    [0.17, 0],
    [0.17, 0.03],
    [0.04, 0.12],
    [0.04, 1.06],
    [0.15, 1.06],
    [0.15, 1.1],
    [0.04, 1.11],
    [0.04, 1.2],
    [0, 1.2],
  ];
  const placed = (geometry: BufferGeometry): BufferGeometry =>
    geometry.rotateY(side * 0.3).translate(side * 0.3, 0, TOP + 0.08);
  return [
    [STEEL, placed(turned(body, 12))],
    [RED, placed(bent(curveThrough(...coils), 0.022, 0, 40, 4))],
  ];
}

function topEnd(): Parts {
  const barrel: Outline = [
    [BORE, DECK],
    [0.9, DECK],
    [0.9, DECK + 0.1],
    [0.68, DECK + 0.12],
    ...fins(7, DECK + 0.26, 0.19, 0.68, (index) => 0.88 + index * 0.02),
    [0.68, TOP],
    [BORE, TOP],
  ];
  const base = TOP + 0.04;
  const head: Outline = [
    [0, base + 0.22],
    [0.3, base + 0.17],
    [BORE, base],
    [0.72, base],
    ...fins(3, base + 0.08, 0.19, 0.72, (index) => 1.02 - index * 0.05),
    [0.68, base + 0.68],
    [0, base + 0.74],
  ];
  const ribs = [0, 1, 2].flatMap(
    (index): Outline => [
      [0.085, 1.02 + index * 0.08],
      [0.065, 1.06 + index * 0.08],
    ],
  );
  const insulator = turned([[0, 0.86], [0.085, 0.86], ...ribs, [0.06, 1.3], [0, 1.3]], 12);
  const shell = [rod(0.07, 0.18, 0.74), rod(0.135, 0.74, 0.86, 6), rod(0.035, 1.3, 1.42)];
  const alongX = (geometry: BufferGeometry): BufferGeometry => geometry.rotateY(-Math.PI / 2);
  const pleats = Array.from({ length: 5 }, (_, index) => [index % 2 ? 0.36 : 0.42, 1.52 + index * 0.09] as const);
  const filter: Outline = [
    [0.13, 1.44],
    [0.46, 1.44],
    [0.46, 1.5],
    ...pleats,
    [0.46, 1.9],
    [0.46, 1.96],
    [0, 2],
    [0, 1.9],
    [0.3, 1.88],
    [0.3, 1.52],
    [0.13, 1.52],
  ];
  const silencer: Outline = [
    [0.12, 0.5],
    [0.15, 0.5],
    [0.15, 0.72],
    [0.33, 0.9],
    [0.33, 2.1],
    [0.17, 2.3],
    [0.13, 2.3],
    [0.28, 2.07],
    [0.28, 0.93],
    [0.12, 0.75],
  ];
  const port = base + 0.33;
  const pipe = curveThrough(
    [0.7, 0, port],
    [1.2, 0, port],
    [1.55, 0, port - 0.15],
    [1.68, 0, port - 0.5],
    [1.68, 0, 2.3],
  );
  return {
    cylinder: [[IRON, turned(barrel, 32)]],
    gasket: [[COPPER, rod(0.76, TOP, base, 32, BORE)]],
    head: [[ALUMINIUM, turned(head, 32)]],
    'inlet valve': valve(-1),
    'exhaust valve': valve(1),
    'spark plug': [
      [CERAMIC, insulator.translate(0, 0, base)],
      [STEEL, ...shell.map((each) => each.translate(0, 0, base))],
    ],
    'air filter': [
      [RED, alongX(turned(filter)).translate(0, 0, port)],
      [ALUMINIUM, alongX(rod(0.17, 0.7, 1.44, 12, 0.13)).translate(0, 0, port)],
    ],
    exhaust: [[STEEL, bent(pipe, 0.17, 0.13, 10, 12), turned(silencer, 20).translate(1.68, 0, 0)]],
  };
}

export function engine(): Files {
  return { 'models/engine.glb': glb({ ...topEnd(), ...runningGear(), ...casing() }) };
}
