import type { Severity } from './diagnostic.ts';

/** These diagnostics say that the file is not well-formed XML, and that the reader has repaired it. */
export const REPAIR_CODES = {
  'unquoted-value': 'warning',
  'unclosed-value': 'warning',
  'missing-value': 'warning',
  'missing-space': 'warning',
  'repeated-attribute': 'warning',
  'malformed-tag': 'warning',
  'bare-ampersand': 'warning',
  'bare-less-than': 'warning',
  'unknown-entity': 'warning',
  'control-character': 'warning',
  'wrong-end-tag': 'warning',
  'missing-end-tag': 'warning',
  'stray-end-tag': 'warning',
  'hyphens-in-comment': 'warning',
  'unclosed-section': 'warning',
  'text-before-declaration': 'warning',
  'outside-presentation': 'warning',
} as const;

/** Every diagnostic that the reader gives, with its severity. After an error there is no show to play. */
export const READER_CODES = {
  'empty-file': 'error',
  'file-too-large': 'error',
  'not-text': 'error',
  'not-xml': 'error',
  'not-a-show': 'error',
  'no-slides': 'error',
  'nested-too-deep': 'error',
  'too-many-tags': 'error',
  'too-many-attributes': 'error',
  'value-too-long': 'error',
  'show-too-large': 'error',
  'reader-failed': 'error',

  ...REPAIR_CODES,

  'unknown-tag': 'warning',
  'misplaced-tag': 'warning',
  'unknown-attribute': 'warning',
  'stray-text': 'warning',
  'bad-value': 'warning',
  'decimal-comma': 'warning',
  'ambiguous-comma': 'warning',
  'missing-attribute': 'warning',
  'not-played': 'warning',
  'unknown-template': 'warning',
  'nothing-to-modify': 'warning',
  'button-without-object': 'warning',
  'unknown-id': 'warning',
  'unknown-property': 'warning',
  'repeated-id': 'warning',
  'cannot-change': 'warning',
  'incomplete-stereo-pair': 'warning',
  'tag-in-text': 'warning',
  'text-too-long': 'warning',
  'bad-theme': 'warning',
  'low-contrast': 'warning',
  'no-effect': 'note',
  'title-color-ends': 'note',
} as const satisfies Record<string, Severity>;

export type ReaderCode = keyof typeof READER_CODES;
