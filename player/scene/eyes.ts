export type Eye = 'left' | 'right';

/** The three.js layer of what one eye alone sees. Layer 0 shows in both; mono shows the left eye's. */
export const EYE_LAYER = { left: 1, right: 2 } as const satisfies Record<Eye, number>;
