/** Reads what the kernel drops of a STEP file's styles: transparency, and the colours of whole parts and their uses. */
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { colorKey } from './shape-nodes.ts';
import type { Entity, StepFile } from './step-file.ts';
import { idsIn, numbersIn, textOf } from './step-values.ts';

export interface Paint {
  readonly color: Vec3;
  readonly opacity: number;
}

export interface Styles {
  /** This maps the `colorKey` of each translucent colour to its opacity. */
  readonly opacities: ReadonlyMap<string, number>;
  /** This maps the id of a representation, or one of the ids of a usage, to the paint of all that it holds. */
  readonly paints: ReadonlyMap<number, Paint>;
  /** These styled items hold for one use of a part only, so the kernel must not apply them to the part itself. */
  readonly contextual: readonly number[];
}

const NAMED_COLORS: ReadonlyMap<string, Vec3> = new Map([
  ['black', [0, 0, 0]],
  ['red', [1, 0, 0]],
  ['green', [0, 1, 0]],
  ['blue', [0, 0, 1]],
  ['yellow', [1, 1, 0]],
  ['magenta', [1, 0, 1]],
  ['cyan', [0, 1, 1]],
  ['white', [1, 1, 1]],
]);
const SURFACE_STYLE = /^(PRESENTATION_STYLE|SURFACE_S|FILL_AREA_STYLE|COLOUR_RGB|DRAUGHTING_PRE_DEFINED_COLOUR)/;
const IN_CONTEXT = 'CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM';
const BODY = /SOLID_BREP|FACETED_BREP|BREP_WITH_VOIDS|SURFACE_MODEL|TESSELLATED_S/;

function paintOf(file: StepFile, assignments: readonly Entity[]): Paint | null {
  const reached = new Map(assignments.map((entity) => [entity.id, entity]));
  let [color, opacity]: [Vec3 | undefined, number] = [undefined, 1];
  for (const { type, values } of reached.values()) {
    const [first = 0, second = 0, third = 0] = numbersIn(values);
    if (type === 'COLOUR_RGB') color = [first, second, third];
    else if (type === 'DRAUGHTING_PRE_DEFINED_COLOUR') color = NAMED_COLORS.get(textOf(values[0]).toLowerCase());
    else if (type === 'SURFACE_STYLE_TRANSPARENT') opacity = 1 - first;
    for (const next of file.list(values)) if (SURFACE_STYLE.test(next.type)) reached.set(next.id, next);
  }
  return color ? { color, opacity } : null;
}

function warnOfHidden(file: StepFile, builder: ModelBuilder): void {
  for (const invisibility of file.all('INVISIBILITY')) {
    // A styled item and a layer both have what they apply to as their third parameter.
    const items = file.list(invisibility.values[0]).flatMap(({ values }) => file.list(values[2]));
    if (!items.some(({ type }) => BODY.test(type))) continue;
    builder.warnUnsupported(file.positionOf(invisibility), 'Bodies that the file marks as hidden are drawn too.');
  }
}

export function readStyles(file: StepFile, builder: ModelBuilder): Styles {
  const opacities = new Map<string, number>();
  const paints = new Map<number, Paint>();
  const contextual: number[] = [];
  const hasTransparency = file.count('SURFACE_STYLE_TRANSPARENT') > 0;
  for (const styled of file.all('STYLED_ITEM', 'OVER_RIDING_STYLED_ITEM', IN_CONTEXT)) {
    const [assignments, item] = [file.list(styled.values[1]), file.get(styled.values[2])];
    const byContext = assignments.find(({ type }) => type === 'PRESENTATION_STYLE_BY_CONTEXT');
    const context = idsIn(styled.type === IN_CONTEXT ? styled.values[4] : byContext?.values[1]);
    const whole = item?.type.endsWith('REPRESENTATION');
    if (context.length > 0) contextual.push(styled.id);
    const paint = item && (context.length > 0 || whole || hasTransparency) ? paintOf(file, assignments) : null;
    if (!item || !paint) continue;
    if (context.length > 1 || (context.length > 0 && item.type.includes('FACE') && !BODY.test(item.type))) {
      const message = 'Colours that hold for one face of a component, or in one use of its assembly, are ignored.';
      builder.warnUnsupported(file.positionOf(styled), message);
    } else if (context.length > 0 || whole) paints.set(context[0] ?? item.id, paint);
    if (context.length > 0) continue;
    const key = colorKey(paint.color);
    const known = opacities.get(key) ?? paint.opacity;
    if (known !== paint.opacity) {
      const message = 'Faces of one colour differ in their transparency, and are all drawn as the most opaque is.';
      builder.warnUnsupported(file.positionOf(styled), message);
    }
    opacities.set(key, Math.max(known, paint.opacity));
  }
  warnOfHidden(file, builder);
  return { opacities, paints, contextual };
}
