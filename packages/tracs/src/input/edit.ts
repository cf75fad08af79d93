import type { Day } from "@fundline/shared";
import { type Finding, isFatal } from "../messages.ts";
import { editDeletion, editMat30 } from "./mat-edit.ts";
import { textIn } from "./records.ts";
import type { Group } from "./split.ts";
import { editTransmission, type Transmission } from "./transmission-edit.ts";

/** The voucher ID of a first submission. */
export const NO_ID_YET = "9999999999";

export type Counts = Record<"originals" | "corrections" | "deletions", number>;

/** What the first two stages made of a group. The counts are VCHVC's. */
export interface Edited {
  readonly findings: readonly Finding[];
  readonly submitted: Counts;
  readonly passed: Counts;
}

export const noCounts = (): Counts => ({ originals: 0, corrections: 0, deletions: 0 });

function countedAs(item: Transmission["items"][number]): keyof Counts {
  if (!("payment" in item)) return "deletions";
  const [summary] = item.summaries;
  return summary && textIn(summary, "voucherId") !== NO_ID_YET ? "corrections" : "originals";
}

/** The MAT edit is made even where the transmission edit failed, so that one response shows every fault. */
export function editGroup(group: Group, today: Day): Edited {
  const { header, items, findings: first } = editTransmission(group);
  const findings = [...first];
  const [submitted, passed] = [noCounts(), noCounts()];
  if (!header) return { findings, submitted, passed };
  for (const item of items) {
    const own = "payment" in item ? editMat30(item, header, today) : editDeletion(item);
    for (const finding of own) findings.push(finding);
    if (first.length > 0) continue;
    submitted[countedAs(item)]++;
    if (!own.some(isFatal)) passed[countedAs(item)]++;
  }
  return {
    findings: oneToAField(findings).toSorted(
      (a, b) => a.recordNumber - b.recordNumber || (a.fieldNumber ?? 99) - (b.fieldNumber ?? 99),
    ),
    submitted,
    passed,
  };
}

/** A field's first message is the cause of any others. */
function oneToAField(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(({ recordNumber, fieldNumber, code }) => {
    const place = `${recordNumber} ${fieldNumber ?? `code ${code}`}`;
    return !seen.has(place) && seen.add(place);
  });
}
