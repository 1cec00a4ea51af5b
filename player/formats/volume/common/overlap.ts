/** A browser sends this many requests to one host at a time. */
const AT_ONCE = 6;

/** Yields the result of `work` for each item, in order, while the next few are already under way. */
export async function* overlapped<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const [index, item] of items.entries()) {
    const result = work(item, index);
    // A failure is thrown when its turn comes, and is dropped if the caller has stopped by then.
    result.catch(() => {});
    started.push(result);
    if (started.length === AT_ONCE) yield started.shift() as Promise<Result>;
  }
  while (started.length > 0) yield started.shift() as Promise<Result>;
}
