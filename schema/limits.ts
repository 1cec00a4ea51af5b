/** Far above real use, and low enough that the worst file within them is read in seconds and 512 MB. */
export const MAX_SHOW_BYTES = 16 * 1024 * 1024;
/** Tags inside one another. */
export const MAX_NESTING = 100;
export const MAX_TAGS = 200_000;
/** In the whole file. */
export const MAX_ATTRIBUTES = 500_000;
/** Of one attribute's value or one tag's text. */
export const MAX_VALUE_CHARACTERS = 1_000_000;
export const MAX_STEPS = 50_000;
/** Objects, key bindings and timeouts, with every template filled in. */
export const MAX_ITEMS = 100_000;
/** The size that the show would have with every template written out where it is used. */
export const MAX_EXPANDED_CHARACTERS = 2 * MAX_SHOW_BYTES;
/** More are counted, not listed. */
export const MAX_DIAGNOSTICS_PER_CODE = 100;
