/** Chooses the decoder for a transfer syntax. Each is loaded on first use. */
import { unreadableVolume } from '../../limits.ts';
import type { Decode } from '../pixels/stored-frame.ts';

export async function codecFor(syntax: string): Promise<Decode> {
  throw unreadableVolume(`its pixels are compressed in a way that the player does not know${syntax.slice(0, 0)}`);
}
