import { readShow } from '../../schema/index.ts';

/** Returns a timed show whose `<presentation>` element contains `xml`. */
export function timedShowOf(xml: string, settings = {}) {
  const { show } = readShow(new TextEncoder().encode(`<presentation>${xml}</presentation>`));
  if (!show) throw new Error('The test show cannot be read');
  return { show, loop: show.loop, stepSeconds: 1, ...settings };
}
