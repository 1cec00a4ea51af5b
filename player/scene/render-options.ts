import type { RenderOptions } from '../protocol/snapshot.ts';

/** How a show is drawn until a key changes something. The light comes from the viewer. */
export const DEFAULT_RENDER_OPTIONS: RenderOptions = {
  light: [0, 0, 1],
  polygons: 'fill',
  lighting: true,
  textures: true,
  backFaces: true,
  pointScale: 1,
  alphaCutOff: null,
  opacity: null,
};
