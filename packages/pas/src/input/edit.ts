import { type Day, readCode } from "@fundline/shared";
import { cutCard, type Entered, readKey } from "../cards/entered.ts";
import type { Finding } from "../cards/findings.ts";
import type { Tables } from "../tables/tables.ts";
import { editAddress } from "./address-edits.ts";
import { addToTotals, type BatchPart, isHeader, type WholeBatch } from "./control-totals.ts";
import { editFinancial } from "./financial-edits.ts";
import { editRequest } from "./requests.ts";
import type { ChunkBody } from "./split.ts";
import { readTransaction, type Transaction } from "./transaction.ts";
import { numbered, officeNamed, wasGivenBatch } from "./unnumbered.ts";

/** The findings of each line that has any, by line number. */
export type ChunkFindings = Readonly<Record<number, readonly Finding[]>>;

/** Every check that needs tables and no balances (PAS 7-3a). */
export function editTransaction(
  t: Transaction,
  tables: Tables,
  senderOffice: string | null | undefined,
): Finding[] {
  const findings = (
    t.tac.format === "address" ? editAddress : t.tac.format === "41" ? editRequest : editFinancial
  )(t, tables);
  const cut = cutCard(t.entered);
  if (cut !== undefined)
    findings.unshift({
      code: "CUT",
      detail: `the file is cut, and has nothing after column ${cut.length}`,
    });
  const row = typeof t.entered === "string" ? undefined : t.entered;
  if (row && (t.batch === "" || (row.office && officeNamed(row, tables) !== t.office))) {
    const detail = t.batch
      ? `it is not batch ${t.batch}'s office`
      : "a row needs a batch number, or its office: HQ, or a region such as 05";
    findings.unshift({
      code: "113",
      field: row.office ? "office" : "batch",
      found: row.office,
      detail,
    });
  } else if (!t.office || !(wasGivenBatch(t.entered) || /^[0-9A-Z]{3}$/.test(t.batch))) {
    findings.unshift({
      code: "113",
      field: "batch",
      found: t.batch,
      expected: "an office's character and two letters or digits",
    });
  } else if (senderOffice && senderOffice !== t.office.code) {
    findings.unshift({
      code: "140",
      field: "batch",
      detail: `its sender may use only batch numbers that start with ${senderOffice}`,
    });
  }
  return findings;
}

export function unknownTac(entered: Entered, tables: Tables): Finding {
  const { tac, modifier } = readKey(entered);
  const known = tables.tacs.get(tac);
  if (!known)
    return {
      code: "037",
      field: "tac",
      found: typeof entered === "string" ? tac : (entered.tac ?? ""),
      detail:
        readCode(tac).problem ??
        (/^\d+$/.test(tac) || typeof entered === "string"
          ? "it is not in the TAC table"
          : "it is neither a TAC nor a word for one"),
    };
  if (known.sender === "system")
    return { code: "037", field: "tac", found: tac, detail: "only the system makes it" };
  const suffixes = [...known.suffixes].filter(Boolean).join(", ") || "no suffix";
  return {
    code: "037",
    field: "modifier",
    found: modifier,
    detail: `TAC ${tac} takes ${suffixes}`,
  };
}

export function editChunk(
  body: ChunkBody,
  tables: Tables,
  arrivedOn: Day,
  senderOffice?: string | null,
): { findings: ChunkFindings; summary: BatchPart[] } {
  const findings: Record<number, Finding[]> = {};
  const batches = new Map<number, WholeBatch>();
  for (const [line, ordinal, given] of body) {
    const entered = numbered(given, ordinal, tables, { senderOffice });
    let batch = batches.get(ordinal);
    if (!batch) {
      const computed = { count: 0, amount: 0n, amount2: 0n };
      batches.set(
        ordinal,
        (batch = {
          ordinal,
          number: readKey(entered).batch,
          onCards: typeof entered === "string",
          header: undefined,
          computed,
        }),
      );
    }
    const transaction = readTransaction(entered, tables, arrivedOn);
    addToTotals(batch.computed, transaction);
    if (transaction) {
      const found = editTransaction(transaction, tables, senderOffice);
      if (found.length > 0) findings[line] = found;
    } else if (isHeader(entered)) batch.header = { line, entered };
    else findings[line] = [unknownTac(entered, tables)];
  }
  const summary = [...batches.values()].map(({ computed, ...batch }) => ({
    ...batch,
    count: computed.count,
    amount: String(computed.amount),
    amount2: String(computed.amount2),
  }));
  return { findings, summary };
}
