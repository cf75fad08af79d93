import type { Cents } from "@fundline/shared";

/** A share of a whole as a percentage, to a tenth. For drawing and ranking only. */
export function share(part: Cents, whole: Cents): number {
  return whole > 0n ? Number((part * 1000n) / whole) / 10 : 0;
}
