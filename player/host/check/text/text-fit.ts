/** Finds text that runs off the slide. */
import type { Font } from 'fontkit';
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { DEFAULT_FONT, stockFontOf } from '../../../../schema/show/fonts.ts';
import type { RichText, Text } from '../../../../schema/show/show.ts';
import type { SlideGeometry } from '../../../protocol/session.ts';
import type { Box, Metrics } from '../../../text/layout.ts';
import type { PlacedText } from '../../../text/place-text.ts';
import { metricsOfBuiltIn, metricsOfFont, metricsOfStock } from '../contents/font-metrics.ts';
import type { FontFiles } from '../contents/theme-metrics.ts';

/** The overflow allowed, as a fraction of the slide. It is about two pixels on a screen of 1080 lines. */
const TOLERANCE = 0.002;

const metricsByFont = new WeakMap<Font, Metrics>();

/** Falls back to other fonts as the page does. Returns null if it cannot be known which font the page will use. */
export async function classicMetricsOf({ font }: Text, files: FontFiles): Promise<Metrics | null> {
  const file = font && files.get(font.name);
  if (file === undefined) return null;
  if (file) {
    const metrics = metricsByFont.get(file) ?? metricsOfFont(file);
    metricsByFont.set(file, metrics);
    return metrics;
  }
  const stock = font && stockFontOf(font.name);
  return stock ? metricsOfStock(stock) : metricsOfBuiltIn(DEFAULT_FONT);
}

/** Returns the box around a text's glyphs as the eye sees it, in fractions of the slide, or null if it has none. */
export function inkOfClassic({ layout, position, emMetres }: PlacedText, slide: SlideGeometry): Box | null {
  if (layout.runs.length === 0) return null;
  const [x, y, z] = position;
  const [across, up] = [emMetres / (1 - z) / slide.width, emMetres / (1 - z) / slide.height];
  const { left, right, bottom, top } = layout.ink;
  return { left: x + left * across, right: x + right * across, bottom: y + bottom * up, top: y + top * up };
}

/** Only text that stays still on the slide is checked, since moving text may start off the slide on purpose. */
export function offSlideProblems({ placement, role, follows }: Text | RichText, ink: Box): Problem[] {
  const { frame, position, path, spin } = placement;
  if (frame !== 'slide' || position[2] >= 1 || path || spin[0] !== 0) return [];
  const sides = { bottom: -ink.bottom, top: ink.top - 1, left: -ink.left, right: ink.right - 1 };
  const beyond = Object.entries(sides).filter(([, amount]) => amount > TOLERANCE);
  if (beyond.length === 0) return [];
  const edges = beyond.map(([edge, amount]) => `the ${edge} by ${amount.toFixed(3)}`).join(' and ');
  const advice =
    follows === null
      ? 'Move it, break its lines, or lower its character_size. The slide is 1 wide and 1 high.'
      : 'Start a new slide or a <clean_layer> before it, or lower character_size. The slide is 1 wide and 1 high.';
  const message = `This ${role === 'body' ? 'text' : role} runs off the slide, past ${edges}`;
  return [{ code: 'text-off-slide', severity: 'warning', message, advice }];
}
