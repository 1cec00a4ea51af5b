import type { Look } from '../protocol/snapshot.ts';

export const PLAIN_LOOK: Look = {
  light: [0, 0, 1],
  polygons: 'fill',
  lighting: true,
  textures: true,
  backFaces: true,
  pointScale: 1,
  alphaCutOff: null,
  opacity: null,
};
