/**
 * Returns a function that asks for `work` to be done. Calls that come while it runs cause one more run afterwards, so
 * fast typing builds up no queue, and the last state is always drawn. `work` must not reject.
 */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await work();
    }
    isRunning = false;
  };
}
