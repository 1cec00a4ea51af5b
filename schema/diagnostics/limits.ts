/**
 * These limits are far above real use, yet low enough that the worst file within them is read in seconds and 512 MB.
 */
export const MAX_SHOW_BYTES = 8 * 1024 * 1024;
/** How deeply tags may be nested. */
export const MAX_NESTING = 100;
export const MAX_TAGS = 100_000;
/** The most attributes in the whole file. */
export const MAX_ATTRIBUTES = 300_000;
/** The longest that one attribute's value or one tag's text may be. */
export const MAX_VALUE_CHARACTERS = 1_000_000;
export const MAX_STEPS = 50_000;
/** The most objects, keys, commands and actions, counted after every template has been filled in. */
export const MAX_ITEMS = 50_000;
/** The most characters that templates and carried titles may add, if each were written out wherever it is used. */
export const MAX_EXPANDED_CHARACTERS = 4 * MAX_SHOW_BYTES;
/** The longest that one text of Markdown may be. A full slide has about 2,000 characters. */
export const MAX_MARKDOWN_CHARACTERS = 30_000;
/** The most theme files that may extend one another. */
export const MAX_THEME_FILES = 8;
/** Further diagnostics with the same code are counted instead of listed. */
export const MAX_DIAGNOSTICS_PER_CODE = 100;
