/** What is left of a heading without its case, spaces and punctuation. */
export function keyOf(heading: string): string {
  return heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The column that `heading` is most likely a slip for. */
export function nearMiss(heading: string, columns: readonly string[]): string | undefined {
  const typed = keyOf(heading);
  const within = (slips: number) => (column: string) => {
    const meant = keyOf(column);
    // Among short words, another first letter makes another word: rate is no slip for date.
    if (meant.length <= 5 && typed[0] !== meant[0]) return false;
    return (slips === 1 || meant.length >= 8) && isWithin(slips, typed, meant);
  };
  return columns.find(within(1)) ?? columns.find(within(2));
}

/** Whether so many letters added, dropped, changed or swapped turn `a` into `b`. */
function isWithin(slips: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const after = (fromA: number, fromB: number) =>
    isWithin(slips - 1, a.slice(same + fromA), b.slice(same + fromB));
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return after(1, 0) || after(0, 1) || after(1, 1) || (swapped && after(2, 2));
}
