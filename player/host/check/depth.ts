/** Finds objects that are too far in front of or behind the slide to be viewed comfortably in stereo. */
import { isObject } from '../../../schema/show/items.ts';
import type { Item, Show } from '../../../schema/show/show.ts';
import type { Settings } from '../../protocol/session.ts';
import type { PositionedProblem } from './finding.ts';
import type { SourceIndex } from './source-index.ts';
import { shownItems } from './steps.ts';

/**
 * The largest comfortable disparity from the slide. The figure is from Lambooij, IJsselsteijn and Heynderickx, "Visual
 * discomfort in stereoscopic displays: a review", SPIE 6490, 2007.
 */
const COMFORT_DEGREES = 1;

const isPair = (item: Item): boolean => item.kind === 'picture' && item.right !== null;

/** If stereo is off, only the slides that hold a stereo pair are checked, since only they are clearly meant for it. */
export function checkDepth(
  show: Show,
  { slide, stereo }: Pick<Settings, 'slide' | 'stereo'>,
  sourceIndex: SourceIndex,
): PositionedProblem[] {
  const halfMetres = Math.abs(stereo.eyeSeparationMetres) / 2;
  const slides = stereo.on ? undefined : show.slides.filter((each) => shownItems(show, [each]).some(isPair));
  const vergenceDegrees = (z: number): number => (360 / Math.PI) * Math.atan2(halfMetres, slide.distance * (1 - z));
  const zAt = (degrees: number): number => 1 - halfMetres / Math.tan((degrees * Math.PI) / 360) / slide.distance;
  const onSlide = vergenceDegrees(0);
  const inwards = (z: number): number => Math.trunc(z * 100) / 100;
  const nearest = inwards(zAt(onSlide + COMFORT_DEGREES));
  const range =
    onSlide > COMFORT_DEGREES
      ? `between ${inwards(zAt(onSlide - COMFORT_DEGREES))} and ${nearest}`
      : `below ${nearest}`;

  return shownItems(show, slides)
    .filter(isObject)
    .flatMap(({ at, placement: { frame, position, path } }): PositionedProblem[] => {
      const z = position[2];
      if (frame !== 'slide' || path || z >= 1) return [];
      const degrees = Math.abs(vergenceDegrees(z) - onSlide);
      if (degrees <= COMFORT_DEGREES) return [];
      const side = z > 0 ? 'in front of' : 'behind';
      return [
        {
          code: 'stereo-depth',
          severity: 'warning',
          message: `In stereo this lies ${degrees.toFixed(2)}° of disparity ${side} the slide; comfort ends at ${COMFORT_DEGREES}°`,
          advice: `Keep z ${range}, or lower OSG_EYE_SEPARATION.`,
          ...sourceIndex.valueAt(at, 'position'),
        },
      ];
    });
}
