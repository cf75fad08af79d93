import { readCode } from "@fundline/shared";
import { type Entered, GIVEN_BATCH, type SheetRow } from "../cards/entered.ts";
import type { Office } from "../tables/offices.ts";
import type { Tables } from "../tables/tables.ts";

/** Who sent a file, and its number as a submission. */
export interface Sent {
  readonly senderOffice?: string | null;
  readonly submissionId?: number;
}

/** The office that a row's `office` names: `HQ`, a region, or the office's own character. */
export function officeNamed({ office }: SheetRow, { offices }: Tables): Office | undefined {
  const { value: region } = readCode(office ?? "", 2);
  const all = [...offices.values()];
  return (
    all.find((own) => own.region === region) ?? offices.get(office?.trim().toUpperCase() ?? "")
  );
}

/**
 * Gives a row with no batch number one of its office's, such as `H-17`. It holds the submission's
 * number, and so is never in use and is like none that a person can enter.
 */
export function numbered(
  entered: Entered,
  ordinal: number,
  tables: Tables,
  { senderOffice, submissionId = 0 }: Sent,
): Entered {
  if (typeof entered === "string" || entered.batch) return entered;
  const office = entered.office ? officeNamed(entered, tables)?.code : senderOffice;
  if (!office) return entered;
  const batch = [office, submissionId, ...(ordinal > 1 ? [ordinal] : [])].join("-");
  return { ...entered, batch, [GIVEN_BATCH]: "yes" };
}

export function wasGivenBatch(entered: Entered): boolean {
  return typeof entered !== "string" && GIVEN_BATCH in entered;
}
