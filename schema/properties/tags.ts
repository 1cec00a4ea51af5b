/** The tags that give named values to a show, a slide or a layer. */
import { type CheckedTag, contentOf, get } from '../common/checked-tag.ts';
import { optional, tag } from '../common/definition.ts';
import { NAME, NUMBER, TEXT } from '../common/values.ts';
import { excerpt, type Report } from '../diagnostics/report.ts';
import { plainName } from '../text/spelling.ts';

/** The value is null for a whole number or a text. Only a script could use those, but they hide a float further out. */
export type Property = readonly [name: string, value: number | null];

export interface PropertyKeyFrame {
  readonly seconds: number;
  readonly values: readonly Property[];
}

export interface Properties {
  readonly values: readonly Property[];
  /** Each animation has at least one key frame, and they are in the order of their times. */
  readonly animations: readonly (readonly PropertyKeyFrame[])[];
}

const PROPERTY = {
  name: optional(NAME, 'The name by which $name finds the value.'),
  type: optional(NAME, 'It is float, int, or else text. Only a float can stand for $name.'),
};
const KEY_FRAME = { time: optional(NUMBER, 'Seconds from when the show, slide or layer appears.') };

export const PROPERTY_TAGS = {
  properties: tag('Named values of this show, slide or layer, for which $name stands.', { children: ['property'] }),
  property: tag('A named value.', { text: TEXT, required: ['name'], attributes: PROPERTY }),
  property_animation: tag('Changes named values of this show, slide or layer over time.', { children: ['key_frame'] }),
  key_frame: tag('The named values at one time.', {
    children: ['property'],
    required: ['time'],
    attributes: KEY_FRAME,
  }),
};

function propertiesIn({ children }: CheckedTag, report: Report): Property[] {
  return children.flatMap((property): Property[] => {
    const { values, at } = property;
    const name = get(values, PROPERTY.name) ?? '';
    if (plainName(get(values, PROPERTY.type) ?? '') !== 'float') return [[name, null]];
    const text = contentOf(property, TEXT) ?? '';
    const subject = `"${excerpt(text.trim())}" in <property>`;
    const takes = `A float takes ${NUMBER.takes}.`;
    const value = NUMBER.read(text, {
      at,
      warn: (code, remark, advice = takes) => report(code, at, `${subject} ${remark}`, advice),
    });
    if (value === undefined) report('bad-value', at, `${subject} cannot be used, and is left out`, takes);
    return value === undefined ? [] : [[name, value]];
  });
}

/** Adds what a `<properties>` or a `<property_animation>` gives to `earlier`. */
export function withProperties(earlier: Properties | undefined, source: CheckedTag, report: Report): Properties {
  const { values, animations } = earlier ?? { values: [], animations: [] };
  if (source.name === 'properties')
    return { values: [...new Map([...values, ...propertiesIn(source, report)])], animations };
  const keyFrames = source.children.map((keyFrame) => ({
    seconds: get(keyFrame.values, KEY_FRAME.time) ?? 0,
    values: propertiesIn(keyFrame, report),
  }));
  // Of two key frames at one time, the later counts.
  const byTime = new Map(keyFrames.filter((each) => each.values.length > 0).map((each) => [each.seconds, each]));
  const animation = [...byTime.values()].sort((a, b) => a.seconds - b.seconds);
  return { values, animations: animation.length > 0 ? [...animations, animation] : animations };
}
