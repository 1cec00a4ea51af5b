import type { Vec3 } from '../../schema/show.ts';

/** What the view keys change about the way things are drawn. */
export interface Look {
  /** Towards the light, in eye space: x right, y up, z towards the viewer. */
  readonly light: Vec3;
  readonly polygons: 'fill' | 'lines' | 'points';
  readonly lighting: boolean;
  readonly textures: boolean;
  readonly backFaces: boolean;
  /** Multiplies the size of points. */
  readonly pointScale: number;
  /** Replaces the reference of a model's alpha tests. */
  readonly alphaCutOff: number | null;
  /** Replaces the alpha of a model's materials. */
  readonly opacity: number | null;
}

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
