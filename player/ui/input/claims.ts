/**
 * `model-dragging.ts` and a volume's dragger note here the presses and wheel events that are for one object, so that the trackball leaves them
 * alone. It says whether each was on the model itself, where a tap must not change the step either.
 */
export const claims = new WeakMap<Event, 'on' | 'beside'>();
