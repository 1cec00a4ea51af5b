import type { ItemId } from '../../../schema/show/show.ts';

/** In show time. */
export interface Wait {
  readonly idleSince: number;
  /** When its objects appeared; null while they are away. */
  readonly displayedAt: number | null;
}

export type Waits = Readonly<Record<ItemId, Wait>>;

export type TimeoutTurn = 'display' | 'dismiss' | 'act';
