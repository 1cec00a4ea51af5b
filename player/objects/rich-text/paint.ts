/** Draws marks on a canvas. */
import type { Color } from '../../../schema/show/show.ts';
import type { Drawing } from '../../protocol/media/typeset.ts';
import type { Box } from '../../text/layout.ts';
import { ALIGN_FRACTION } from '../../text/layout.ts';
import type { Area, Font, Ink, Mark } from '../../text/rich/marks.ts';
import type { Palette } from '../../text/rich/palette.ts';
import { fontOfLabel } from '../../text/rich/typefaces.ts';
import { cssColor, type Grid } from '../text/raster.ts';
import { FONT_PIXELS, type Fonts } from './fonts.ts';

type Canvas = OffscreenCanvasRenderingContext2D;

export interface Materials {
  readonly fonts: Fonts;
  readonly palette: Palette;
  /** The bitmap for each mark that is a picture. */
  readonly pictures?: ReadonlyMap<Mark, ImageBitmap>;
}

/** A slanted letter, or a part of a formula, may reach this far out of its mark, in ems. */
const OVERHANG = 0.4;
/** TeX's letters are thin beside those of a screen font, so each gets an outline of this width, in ems. */
const MATH_WEIGHT = 0.014;

/** Returns the box around all that the marks draw, with y up, or null if they draw nothing. */
export function inkOf(marks: readonly Mark[]): Box | null {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { kind, x, y, width, height } of marks) {
    if (kind === 'line' || kind === 'link') continue;
    const spill = kind === 'words' || kind === 'drawing' ? OVERHANG : 0;
    [left, right] = [Math.min(left, x - spill), Math.max(right, x + width + spill)];
    [top, bottom] = [
      Math.min(top, y - (kind === 'drawing' ? spill : 0)),
      Math.max(bottom, y + height + (kind === 'drawing' ? spill : 0)),
    ];
  }
  return left < right && top < bottom ? { left, right, top: -top, bottom: -bottom } : null;
}

function cssOf(ink: Ink, palette: Palette): string {
  if (typeof ink !== 'string') return cssColor(ink);
  return ink.startsWith('#') ? ink : cssColor(palette[ink as keyof Palette] as Color);
}

function paintWords(
  canvas: Canvas,
  text: string,
  x: number,
  baseline: number,
  size: number,
  font: Font,
  fonts: Fonts,
): void {
  fonts.use(canvas, font);
  canvas.translate(x, baseline);
  canvas.scale(size / FONT_PIXELS, size / FONT_PIXELS);
  canvas.fillText(text, 0, 0);
}

/** Draws a formula or a graph so that it fills `area`. `ink` takes the place of the theme's text colour. */
function paintDrawing(canvas: Canvas, drawing: Drawing, area: Area, ink: Ink, { fonts, palette }: Materials): void {
  const colorOf = (paint: Ink): string => cssOf(paint === 'text' ? ink : paint, palette);
  canvas.translate(area.x, area.y);
  canvas.scale(area.width / drawing.width, area.height / drawing.height);
  for (const shape of drawing.shapes) {
    canvas.save();
    if (shape.fill) canvas.fillStyle = colorOf(shape.fill);
    if (shape.kind === 'label') {
      const font = fontOfLabel(shape);
      const advance = fonts.advance(shape.text, font);
      const size = Math.min(shape.size, shape.width / advance);
      const x = shape.x - advance * size * ALIGN_FRACTION[shape.align];
      paintWords(canvas, shape.text, x, shape.y, size, font, fonts);
    } else {
      const path = new Path2D(shape.data);
      const isGlyph = drawing.words !== '' && !shape.stroke;
      canvas.transform(...shape.transform);
      if (shape.fill) canvas.fill(path);
      canvas.strokeStyle = shape.stroke ? colorOf(shape.stroke) : canvas.fillStyle;
      canvas.lineWidth = isGlyph
        ? MATH_WEIGHT / Math.hypot(shape.transform[0], shape.transform[1])
        : (shape.strokeWidth ?? 1);
      canvas.lineJoin = 'round';
      canvas.setLineDash(shape.dashes ?? []);
      if (shape.stroke || (isGlyph && shape.fill)) canvas.stroke(path);
    }
    canvas.restore();
  }
}

export function paintMarks(canvas: Canvas, grid: Grid, marks: readonly Mark[], materials: Materials): void {
  canvas.setTransform(grid.pixelsPerEmX, 0, 0, grid.pixelsPerEmY, grid.originX, grid.height - grid.originY);
  canvas.textAlign = 'left';
  canvas.imageSmoothingQuality = 'high';
  for (const mark of marks) {
    const { x, y, width, height } = mark;
    canvas.save();
    if ('ink' in mark) canvas.fillStyle = cssOf(mark.ink, materials.palette);
    if (mark.kind === 'words') {
      canvas.direction = mark.rightToLeft ? 'rtl' : 'ltr';
      paintWords(canvas, mark.text, x, y + mark.ascent, mark.size, mark.font, materials.fonts);
    } else if (mark.kind === 'fill') {
      canvas.beginPath();
      canvas.roundRect(x, y, width, height, mark.radius);
      canvas.fill();
    } else if (mark.kind === 'drawing') paintDrawing(canvas, mark.drawing, mark, mark.ink, materials);
    const picture = materials.pictures?.get(mark);
    if (picture) canvas.drawImage(picture, x, y, width, height);
    canvas.restore();
  }
}
