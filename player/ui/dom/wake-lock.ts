const RETRY_SECONDS = 10;

/**
 * Keeps the display from dimming, blanking and locking. The browser releases the lock whenever the window is hidden, so
 * it is requested again.
 */
export async function keepAwake(): Promise<void> {
  const later = (): void => void setTimeout(keepAwake, RETRY_SECONDS * 1000);
  try {
    (await navigator.wakeLock.request('screen')).addEventListener('release', later);
  } catch {
    later();
  }
}
