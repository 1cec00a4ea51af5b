/** A player that has not closed this long after a signal is ended by force. */
const CLOSING_SECONDS = 10;

/**
 * Calls `quit` when the first signal to quit arrives. Later ones are ignored, so that the player can still close its
 * windows and sign off: a signal often arrives twice, once for the whole process group and once from a parent like npm.
 */
export function onQuitSignal(quit: () => void): void {
  let isQuitting = false;
  const handle = (): void => {
    if (isQuitting) return;
    isQuitting = true;
    setTimeout(() => process.exit(1), CLOSING_SECONDS * 1000).unref();
    quit();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, handle);
}
