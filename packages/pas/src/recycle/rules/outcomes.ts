import { countOutcome, emptyTally, type Status, type Tally } from "@fundline/shared";
import type { Effect, Entry } from "../../books/rules/contract.ts";
import { entriesText } from "../../books/rules/entries.ts";
import type { Entered } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import { enteredTotals, type Header } from "../../input/control-totals.ts";
import { isFinancial } from "../../input/transaction.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Tables } from "../../tables/tables.ts";
import type { Amendment } from "./amendment.ts";
import type { BatchHeading } from "./batches.ts";
import type { Verdict } from "./verdict.ts";

export type RegisterKind =
  | "valid"
  | "valid-address"
  | "erroneous"
  | "erroneous-address"
  | "valid-request"
  | "erroneous-request"
  | "change";

/** A batch as it stood when the page was written. Amounts are digits, since this is stored as JSON. */
export interface BatchNote {
  readonly key: string;
  readonly number: string;
  readonly file: string;
  readonly arrivedOn: string;
  readonly header: Header | undefined;
  readonly computed: readonly [count: number, amount: string, amount2: string];
}

export type RegisterLine = readonly [
  batch: number,
  line: number,
  entered: Entered,
  status: Status,
  register: RegisterKind,
  /** The office of the region whose funds it moved, where that is not the sender. */
  otherOffice: string,
  entries: string,
  findings?: readonly Finding[],
  amendments?: readonly Amendment[],
];

/** What became of some consecutive lines. Both the registers and `process` are printed from it. */
export interface RegisterPage {
  readonly batches: readonly BatchNote[];
  readonly lines: readonly RegisterLine[];
  readonly notices: readonly string[];
}

export function noteOf({
  submissionId,
  ordinal,
  number,
  file,
  arrivedOn,
  header,
  computed,
}: BatchHeading): BatchNote {
  return {
    key: `${submissionId} ${ordinal}`,
    number,
    file,
    arrivedOn,
    header,
    computed: [computed.count, String(computed.amount), String(computed.amount2)],
  };
}

/** Headquarters gets the registers of a batch that names no office. */
export function officeOf(batchNumber: string, tables: Tables): string {
  return tables.offices.get(batchNumber.charAt(0))?.code ?? HEADQUARTERS;
}

function registerOf({ item: { transaction }, status, amendments }: Verdict): RegisterKind {
  if (status === "dropped" || amendments || transaction?.tac.format === "correction")
    return "change";
  if (transaction?.tac.format === "41")
    return status === "posted" ? "valid-request" : "erroneous-request";
  if (transaction && !isFinancial(transaction.tac))
    return status === "posted" ? "valid-address" : "erroneous-address";
  return status === "posted" ? "valid" : "erroneous";
}

/** A page with what is known of it without opening it. */
export interface FilledPage {
  readonly page: RegisterPage;
  readonly tally: Tally;
  /** Each register that it has lines for, with the office: `valid H`. */
  readonly registers: readonly string[];
}

/** Takes verdicts one at a time, so that none need be kept. */
export function startPage(tables: Tables): { add(verdict: Verdict): void; end(): FilledPage } {
  const batches = new Map<BatchHeading, number>();
  const lines: RegisterLine[] = [];
  const notices: string[] = [];
  const registers = new Map<string, Set<RegisterKind>>();
  const tally = emptyTally();
  const listFor = (office: string, register: RegisterKind) => {
    if (!registers.get(office)?.add(register)) registers.set(office, new Set([register]));
  };

  function add(verdict: Verdict): void {
    const { item, batch, status, findings, effects, amendments } = verdict;
    if (status === "header") {
      if (batch.computed.count === 1 && batch.header && enteredTotals(batch.header).count !== 1) {
        notices.push(
          `${batch.file}, line ${item.line}: batch ${batch.number} has a header and none of the transactions that it counts (104).`,
        );
      }
      return;
    }
    if (!batches.has(batch)) batches.set(batch, batches.size);
    const register = registerOf(verdict);
    const office = officeOf(batch.number, tables);
    // PAS 7-6a(3): an entry against another office's funds is on both offices' registers.
    const affected = amendments?.[0]
      ? officeOf(amendments[0].batch, tables)
      : tables.regions.get(effects.at(-1)?.record.place.region ?? "")?.code;
    const otherOffice = affected === undefined || affected === office ? "" : affected;
    listFor(office, register);
    if (otherOffice) listFor(otherOffice, register);

    countOutcome(tally, status, findings, tables.standards.messages);
    const line = [
      batches.get(batch) ?? 0,
      item.line,
      item.entered,
      status,
      register,
      otherOffice,
      entriesText(entriesIn(effects)),
    ] as const;
    lines.push(
      amendments
        ? [...line, findings, amendments]
        : findings.length > 0
          ? [...line, findings]
          : line,
    );
  }

  return {
    add,
    end: () => ({
      page: { batches: [...batches.keys()].map(noteOf), lines, notices },
      tally,
      registers: [...registers].flatMap(([office, kinds]) =>
        [...kinds].map((kind) => `${kind} ${office}`),
      ),
    }),
  };
}

function entriesIn(effects: readonly Effect[]): readonly Entry[] {
  return (effects.length === 1 && effects[0]?.entries) || effects.flatMap(({ entries }) => entries);
}

export function toPage(verdicts: readonly Verdict[], tables: Tables): FilledPage {
  const page = startPage(tables);
  for (const verdict of verdicts) page.add(verdict);
  return page.end();
}
