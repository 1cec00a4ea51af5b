/** Reads the values of the `ease` and `transition` attributes. */
import type { Transition } from './types.ts';
import { keywords, type ValueType } from './value-type.ts';
import { NOT_NEGATIVE } from './values.ts';

const FAMILIES = 'power0 power1 power2 power3 power4 quad cubic quart quint strong sine expo circ back elastic bounce';
const DIRECTIONS: Readonly<Record<string, string>> = { in: 'in', out: 'out', inout: 'inOut' };
const PARAMETER_COUNTS: Readonly<Record<string, number>> = { back: 1, elastic: 2 };
const NAMES = FAMILIES.split(' ').flatMap((family) => Object.values(DIRECTIONS).map((way) => `${family}.${way}`));
const DEFAULT_SECONDS = 0.5;
export const DEFAULT_EASE = 'power2.inOut';

/** Returns the easing function's name as gsap spells it, or undefined if gsap has no such function. */
function readEase(text: string): string | undefined {
  const plain = text.replace(/\s/g, '').toLowerCase();
  if (plain === 'none' || plain === 'linear') return 'none';
  if (/^steps\([1-9]\d{0,5}\)$/.test(plain)) return plain;
  const [, family = '', way = 'out', listed] = /^(\w+)(?:\.(in|out|inout))?(?:\(([\d.,]{1,24})\))?$/.exec(plain) ?? [];
  const name = `${family}.${DIRECTIONS[way]}`;
  const parameters = listed?.split(',').map(Number) ?? [];
  if (!NAMES.includes(name) || parameters.length > (PARAMETER_COUNTS[family] ?? 0)) return undefined;
  if (!parameters.every((value) => value >= 0.001 && value <= 1000)) return undefined;
  return listed ? `${name}(${parameters.join(',')})` : name;
}

export const EASE: ValueType<string> = {
  kind: 'text',
  takes: 'one of gsap’s eases, such as power2.inOut, sine.in, back.out(1.7), steps(5) or none',
  keywords: ['none', ...NAMES],
  read: readEase,
};

const STYLE = keywords<Transition['style']>({ fade: 'fade', slide: 'slide', zoom: 'zoom', none: 'none' });

export const TRANSITION: ValueType<Transition> = {
  kind: 'text',
  takes: 'fade, slide, zoom or none, then perhaps seconds and an ease, as in "slide 0.6 power3.out"',
  keywords: STYLE.keywords,
  read(text, place) {
    const [word = '', ...rest] = text.trim().split(/\s+/);
    const time = /^[a-z]/i.test(rest[0] ?? '') ? undefined : rest.shift()?.replace(/s$/, '');
    const style = STYLE.read(word, place);
    const seconds = time === undefined ? DEFAULT_SECONDS : NOT_NEGATIVE.read(time, place);
    const ease = rest.length === 0 ? DEFAULT_EASE : readEase(rest.join(''));
    return style && seconds !== undefined && ease ? { style, seconds, ease } : undefined;
  },
};
