/** Reads the properties of a show, a slide or a layer, and reports each `$name` that can stand for no number. */
import { excerpt, type Report } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import { type Properties, withProperties } from '../properties/tags.ts';
import { isObject, propertyNamesOf } from '../show/items.ts';
import type { Show } from '../show/show.ts';
import { nearestWord } from '../text/suggest.ts';
import { type State, spend } from './state.ts';

/** Returns false for a tag that gives no properties. */
export function readProperties(state: State, owner: { properties?: Properties }, tag: Tag): boolean {
  if (tag.name !== 'properties' && tag.name !== 'property_animation') return false;
  spend(
    state,
    'items',
    1 + (owner.properties?.values.length ?? 0) + (owner.properties?.animations.length ?? 0),
    tag.at,
  );
  owner.properties = withProperties(owner.properties, tag, state.output.report);
  return true;
}

export function reportUnknownProperties(show: Show, report: Report): void {
  const slides = [...show.slides, ...(show.holdingSlide ? [show.holdingSlide] : [])];
  const given = [show, ...slides, ...slides.flatMap(({ layers }) => layers)].flatMap(({ properties }) =>
    properties ? [...properties.values, ...properties.animations.flat().flatMap(({ values }) => values)] : [],
  );
  const names = new Set(given.map(([name]) => name));
  const floats = new Set(given.flatMap(([name, value]) => (value === null ? [] : name)));
  for (const object of show.items.filter(isObject)) {
    for (const name of new Set(propertyNamesOf(object).filter((each) => !floats.has(each)))) {
      const typed = excerpt(name);
      if (names.has(name)) {
        const message = `The property "${typed}" is no float, so $${typed} has no effect`;
        report('unknown-property', object.at, message, 'Give the <property> type="float".');
        continue;
      }
      const advice = `Add <properties><property name="${typed}" type="float">…</property></properties> to the layer, slide or show.`;
      const message = `No property is named "${typed}", so $${typed} has no effect`;
      report('unknown-property', object.at, message, advice, () => nearestWord(name, [...floats]));
    }
  }
}
