import type { LeftPayment } from "@fundline/platform";
import { counted, visible } from "@fundline/shared";
import type { Comparison, LinePair } from "./compare.ts";

export interface Findings extends Comparison {
  readonly name: string;
  readonly left: readonly LeftPayment[];
  /** What becomes of the lines that were added, and the last line that was taken before them. */
  readonly rest: "taken" | "awaited" | "left" | "sent again";
}

function beside({ taken, now }: Omit<LinePair, "line">): string[] {
  return [
    `    as taken:         ${taken?.trimEnd() ?? "(no such line)"}`,
    `    as it now stands: ${now?.trimEnd() ?? "(no such line)"}`,
  ];
}

function restOf({ rest, added, lastTaken }: Findings): string[] {
  const lines = `the lines after line ${lastTaken}`;
  if (rest === "sent again")
    return [
      "It came again under the same name. Batches that it repeats are dropped as duplicates.",
    ];
  if (added === 0) return [];
  if (rest === "taken") return [`Fundline has now taken ${lines} too. Do not send them again.`];
  if (rest === "awaited") return [`Fundline takes ${lines} once the file is finished.`];
  return [`What was added is not posted. Send ${lines} as a new file, with new batch numbers.`];
}

/** What stands beside a file that changed after it was taken. */
export function noticeOf(findings: Findings): string {
  const { name, altered, added, pairs, problem, left } = findings;
  const differing = [...pairs.values()].filter(({ taken, now }) => taken !== now);
  const lines = [
    `${name} changed after it was taken in. ${counted(altered, "line")} of it no longer ${altered === 1 ? "stands" : "stand"} as taken, and ${counted(added, "line was", "lines were")} added.`,
    ...(problem ? [`As it now stands it cannot be read: ${problem}`] : []),
    ...restOf(findings),
    "Its payments that have not left wait for a person. Reverse those that are wrong, and let the others go with `fundline recycle release`.",
    ...(left.length > 0 ? ["", `Already on a schedule: ${counted(left.length, "payment")}`] : []),
    ...left.flatMap(({ line, what }) => [
      `  line ${line}, ${what}`,
      ...beside(pairs.get(line) ?? { taken: undefined, now: undefined }),
    ]),
    ...(differing.length > 0
      ? [
          "",
          differing.length < altered + added ? "The first lines that differ" : "Lines that differ",
        ]
      : []),
    ...differing.flatMap((pair) => [`  line ${pair.line}`, ...beside(pair)]),
  ];
  return `${lines.map(visible).join("\n")}\n`;
}
