/** Far above real use, and low enough that the worst file within them is read in seconds and 512 MB. */
export const MAX_SHOW_BYTES = 8 * 1024 * 1024;
/** Tags inside one another. */
export const MAX_NESTING = 100;
export const MAX_TAGS = 100_000;
/** In the whole file. */
export const MAX_ATTRIBUTES = 300_000;
/** Of one attribute's value or one tag's text. */
export const MAX_VALUE_CHARACTERS = 1_000_000;
export const MAX_STEPS = 50_000;
/** Objects, keys, commands and actions, with every template filled in. */
export const MAX_ITEMS = 50_000;
/** What templates and carried titles add, were each written out where it is used. */
export const MAX_EXPANDED_CHARACTERS = 4 * MAX_SHOW_BYTES;
/** More are counted, not listed. */
export const MAX_DIAGNOSTICS_PER_CODE = 100;
