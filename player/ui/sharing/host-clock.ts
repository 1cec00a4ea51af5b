import { now } from '../../playback/clock.ts';
import type { HostLink } from '../connection/host-link.ts';

const SAMPLES = 8;
const REFRESH_SECONDS = 30;
/** A smaller change in the clocks' difference is only measuring noise. */
const MIN_CHANGE_SECONDS = 0.002;

/** Asks for the host's time several times, and trusts the answer with the shortest round trip. */
async function measure(host: HostLink): Promise<{ aheadSeconds: number; tripSeconds: number }> {
  let best = { aheadSeconds: 0, tripSeconds: Infinity };
  for (let count = 0; count < SAMPLES; count++) {
    const sentAt = now();
    const hostSeconds = await host.ask('clock');
    const tripSeconds = now() - sentAt;
    if (tripSeconds < best.tripSeconds) best = { aheadSeconds: hostSeconds - sentAt - tripSeconds / 2, tripSeconds };
  }
  return best;
}

/**
 * Calls `onChange` with how far the host's clock is ahead of the page's. It calls once soon, and again whenever the
 * difference changes, as it can when the machine sleeps.
 */
export function watchHostClock(host: HostLink, onChange: (aheadSeconds: number) => void): void {
  let reported = Infinity;
  const refresh = async (): Promise<void> => {
    const { aheadSeconds, tripSeconds } = await measure(host);
    if (Math.abs(aheadSeconds - reported) > Math.max(MIN_CHANGE_SECONDS, tripSeconds / 2)) {
      reported = aheadSeconds;
      onChange(aheadSeconds);
    }
    // A slow round trip, as while the page is starting, gives a poor measurement, so it is repeated soon.
    const waitSeconds = tripSeconds > 2 * MIN_CHANGE_SECONDS ? 1 : REFRESH_SECONDS;
    setTimeout(() => refresh().catch(() => {}), waitSeconds * 1000);
  };
  refresh().catch(() => {});
}
