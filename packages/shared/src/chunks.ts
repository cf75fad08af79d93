/** Chunks end at this many characters, if not sooner, so that long rows take no more memory than short. */
const CHARACTERS_A_CHUNK = 2_000_000;

/** The text of a card, or of all a row's cells. */
export function charactersIn(entered: string | Readonly<Record<string, string>>): number {
  if (typeof entered === "string") return entered.length;
  let count = 0;
  for (const name in entered) count += entered[name]?.length ?? 0;
  return count;
}

/** Measures a chunk as it fills. */
export function chunkGauge(mostRecords: number) {
  let [records, characters] = [0, 0];
  return {
    add(entered: Parameters<typeof charactersIn>[0]): void {
      records++;
      characters += charactersIn(entered);
    },
    /** Whether the chunk should end here. If so, the gauge starts on the next. */
    cut(): boolean {
      if (records < mostRecords && characters < CHARACTERS_A_CHUNK) return false;
      [records, characters] = [0, 0];
      return true;
    },
  };
}
