/** Finds text that runs off the slide. */
import { stockFontOf } from '../../../schema/show/fonts.ts';
import type { ItemId, Show, Text } from '../../../schema/show/show.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { Metrics } from '../../text/layout.ts';
import { cursorBelow, type PlacedText, placeText } from '../../text/place-text.ts';
import { readWhole } from '../show/files/read.ts';
import { DEFAULT_METRICS, metricsOfFont, metricsOfStock, openFont } from './contents/font-metrics.ts';
import type { FileFinder } from './files.ts';
import type { PositionedProblem } from './finding.ts';
import { shownItems } from './steps.ts';

/** The overflow allowed, as a fraction of the slide. It is about two pixels on a screen of 1080 lines. */
const TOLERANCE = 0.002;
const MAX_FONT_BYTES = 2 ** 27;

/** Falls back to other fonts as the page does. Returns null if it cannot be known which font the page will use. */
async function metricsOf(name: string, finder: FileFinder): Promise<Metrics | null> {
  try {
    const file = await finder.find(name);
    return file && metricsOfFont(openFont((await readWhole(file.source, MAX_FONT_BYTES)).bytes));
  } catch {
    const stock = stockFontOf(name);
    return stock ? metricsOfStock(stock) : DEFAULT_METRICS;
  }
}

/** Only text that stays still on the slide is checked, since moving text may start off the slide on purpose. */
function isAtRest({ placement: { frame, position, path, spin } }: Text): boolean {
  return frame === 'slide' && position[2] < 1 && !path && spin[0] === 0;
}

function overflowOf(text: Text, { layout, position, emMetres }: PlacedText, slide: SlideGeometry): PositionedProblem[] {
  if (layout.runs.length === 0) return [];
  const [x, y, z] = position;
  const [across, up] = [emMetres / (1 - z) / slide.width, emMetres / (1 - z) / slide.height];
  const { left, right, bottom, top } = layout.ink;
  const beyond = Object.entries({
    bottom: -(y + bottom * up),
    top: y + top * up - 1,
    left: -(x + left * across),
    right: x + right * across - 1,
  }).filter(([, amount]) => amount > TOLERANCE);
  if (beyond.length === 0) return [];
  const edges = beyond.map(([edge, amount]) => `the ${edge} by ${amount.toFixed(3)}`).join(' and ');
  const advice =
    text.follows === null
      ? 'Move it, break its lines, or lower its character_size. The slide is 1 wide and 1 high.'
      : 'Start a new slide or a <clean_layer> before it, or lower character_size. The slide is 1 wide and 1 high.';
  const message = `This ${text.role} runs off the slide, past ${edges}`;
  return [{ code: 'text-off-slide', severity: 'warning', message, advice, ...text.at }];
}

export async function checkTextFit(show: Show, slide: SlideGeometry, finder: FileFinder): Promise<PositionedProblem[]> {
  const shown = new Set(shownItems(show));
  const fonts = new Map<string | undefined, Metrics | null>([[undefined, DEFAULT_METRICS]]);
  const cursors = new Map<ItemId | null, number>([[null, 0]]);
  const found: PositionedProblem[] = [];
  for (const text of show.items.filter((item) => item.kind === 'text')) {
    const name = text.font?.name;
    if (name !== undefined && !fonts.has(name)) fonts.set(name, await metricsOf(name, finder));
    const [metrics, cursorY] = [fonts.get(name), cursors.get(text.follows)];
    if (!metrics || cursorY === undefined) continue;
    const setting = placeText(text, metrics, slide, cursorY);
    cursors.set(text.id, cursorBelow(setting, slide));
    if (shown.has(text) && isAtRest(text)) found.push(...overflowOf(text, setting, slide));
  }
  return found;
}
