const query = matchMedia('(prefers-reduced-motion: reduce)');

/** Whether the system asks for less motion now. */
export function reducedMotion(): boolean {
  return query.matches;
}
