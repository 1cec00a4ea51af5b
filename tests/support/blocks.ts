import { BoxGeometry } from 'three';

const COLORS = { red: '1 0 0', green: '0 1 0', blue: '0 0 1' };
const CENTERS = { red: [-1, 0, 0], green: [1, 0, 0], blue: [0, 0, 1.5] };

function blockOf([name, center], index) {
  const geometry = new BoxGeometry().translate(...center);
  const [{ position }, corners] = [geometry.attributes, [...geometry.index.array]];
  // An OBJ file has Y up, and the centres are given with Z up, as a show sees them.
  const vertexOf = (_, at) => `v ${position.getX(at)} ${position.getZ(at)} ${-position.getY(at)}`;
  const faceOf = (_, at) =>
    `f ${corners
      .slice(3 * at, 3 * at + 3)
      .map((each) => each + 1 + 24 * index)
      .join(' ')}`;
  return [
    `o ${name}`,
    `usemtl ${name}`,
    ...Array.from({ length: 24 }, vertexOf),
    ...Array.from({ length: 12 }, faceOf),
  ];
}

/** These files make a model of three closed cubes. From the front, red is on the left, green on the right and blue above. */
export const BLOCKS = {
  'blocks.obj': ['mtllib blocks.mtl', ...Object.entries(CENTERS).flatMap(blockOf)].join('\n'),
  'blocks.mtl': Object.entries(COLORS)
    .map(([name, color]) => `newmtl ${name}\nKd ${color}\nKa ${color}\nKs 0 0 0`)
    .join('\n'),
};

const mostly = (channel) => (color) => color.every((value, at) => at === channel || color[channel] > value + 70);
/** These find each block in a picture, however it is lit. */
export const [REDDISH, GREENISH, BLUISH] = [0, 1, 2].map(mostly);
