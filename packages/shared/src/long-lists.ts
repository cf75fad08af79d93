// Lists that are asked about again and again as they grow, where a scan each time would cost their square.

/** The place of the first item that passes, in a list where all after it pass too. */
export function firstPassing<Item>(list: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(list[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Ways to keep a list in the order of a number that no two items share. */
export function orderedBy<Item>(numberOf: (item: Item) => number) {
  const placeOf = (list: readonly Item[], number: number) =>
    firstPassing(list, (item) => numberOf(item) >= number);
  const find = (list: readonly Item[], number: number) => {
    const item = list[placeOf(list, number)];
    return item && numberOf(item) === number ? item : undefined;
  };
  return {
    find,
    /** Adds an item, unless one with its number is there, and says whether it did. */
    insert(list: Item[], item: Item): boolean {
      const [number, last] = [numberOf(item), list.at(-1)];
      if (!last || numberOf(last) < number) list.push(item);
      else if (find(list, number)) return false;
      else list.splice(placeOf(list, number), 0, item);
      return true;
    },
    remove(list: Item[], item: Item): void {
      const at = placeOf(list, numberOf(item));
      if (list[at] === item) list.splice(at, 1);
    },
    /** The last item that passes, of those numbered above `after` and below `before`. */
    lastBetween(
      list: readonly Item[],
      after: number,
      before: number,
      test: (item: Item) => boolean,
    ) {
      for (let at = placeOf(list, before) - 1; at >= 0; at--) {
        const item = list[at] as Item;
        if (numberOf(item) <= after) break;
        if (test(item)) return item;
      }
      return undefined;
    },
  };
}

/** Up to this length, it is quicker to read a list again than to remember it. */
const SHORT = 8;

/**
 * Sums up a list, reading only what has been added since it was last asked. If anything was taken out
 * or put in between, it starts again. The items must be distinct objects that do not change, and the
 * caller must leave the summary as it is.
 */
export function runningSummary<Item, Summary, Context = void>(
  start: () => Summary,
  add: (summary: Summary, item: Item, context: Context) => void,
): (list: readonly Item[], context: Context) => Summary {
  const known = new WeakMap<object, { summary: Summary; count: number; last: Item | undefined }>();
  return (list, context) => {
    const kept = list.length > SHORT ? known.get(list) : undefined;
    const stands = kept && list[kept.count - 1] === kept.last;
    const summary = stands ? kept.summary : start();
    for (let at = stands ? kept.count : 0; at < list.length; at++)
      add(summary, list[at] as Item, context);
    if (list.length > SHORT) known.set(list, { summary, count: list.length, last: list.at(-1) });
    return summary;
  };
}
