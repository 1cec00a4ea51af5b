import type { ItemId } from '../../../schema/show/show.ts';

/** The idle timer of one `<timeout>`. Both fields are show times. */
export interface Wait {
  readonly idleSince: number;
  /** When the timeout's objects appeared, or null while they are hidden. */
  readonly displayedAt: number | null;
}

export type Waits = Readonly<Record<ItemId, Wait>>;

/** What a timeout can do: show its objects, hide them, or carry out its jump and key press. */
export type TimeoutTrigger = 'display' | 'dismiss' | 'act';
