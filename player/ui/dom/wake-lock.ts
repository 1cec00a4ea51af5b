const RETRY_SECONDS = 10;

/** Keeps the display from dimming, blanking and locking. The browser lets go whenever the window is hidden. */
export async function keepAwake(): Promise<void> {
  const later = (): void => void setTimeout(keepAwake, RETRY_SECONDS * 1000);
  try {
    (await navigator.wakeLock.request('screen')).addEventListener('release', later);
  } catch {
    later();
  }
}
