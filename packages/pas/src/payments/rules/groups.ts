import { dollars, sum } from "@fundline/shared";
import { trial } from "../../books/rules/books.ts";
import type { Books, Source } from "../../books/rules/contract.ts";
import { decideFinancial, type Decision } from "../../books/rules/decide.ts";
import { signed } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { LARGEST_SYSTEM_PAYMENT } from "../../input/financial-edits.ts";
import type { Transaction } from "../../input/transaction.ts";

// Grouped disbursements: a control card, then the disbursements and offsets that make up one payment
// to one project. They post together or not at all.

export interface Member {
  readonly transaction: Transaction;
  readonly edits: readonly Finding[];
  readonly source: Source;
}

function groupFaults([control, ...payments]: readonly Transaction[]): Finding[] {
  if (control?.tac.rule !== "control-group")
    return [{ code: "019", detail: "no group control card for this project comes just before it" }];
  const faults: Finding[] = [];
  const net = sum(payments.map((payment) => signed(payment)));
  if (new Set(payments.map(({ values }) => values.schedule)).size > 1)
    faults.push({ code: "019", field: "schedule", detail: "the group's schedule numbers differ" });
  if (payments.some(({ program }) => program !== control.program)) {
    faults.push({
      code: "280",
      field: "program",
      detail: "the group's programs differ, and so may their payees",
    });
  }
  if (net > LARGEST_SYSTEM_PAYMENT && !payments[0]?.values.schedule)
    faults.push({ code: "271", detail: "the group is too large for Treasury's file" });
  if (net < 0n) faults.push({ code: "278", detail: `it is ${dollars(net)}` });
  if (control.values.count !== BigInt(payments.length) || control.amount !== net) {
    const entered = `${control.values.count ?? 0} for ${dollars(control.amount)}`;
    faults.push({
      code: "279",
      detail: `${entered} entered, ${payments.length} for ${dollars(net)} computed`,
    });
  }
  return faults;
}

/** Every sound line of a group is told of those that sank it. */
const LINES_CITED = 20;

export function decideGroup(members: readonly Member[], books: Books): Decision[] {
  const faults = groupFaults(members.map(({ transaction }) => transaction));
  const tryAll = () =>
    members.map(({ transaction, edits, source }) =>
      decideFinancial(transaction, edits, source, books),
    );
  const stands = (tried: Decision[]) =>
    faults.length === 0 && tried.every(({ effects }) => effects);
  const decisions = trial(books, tryAll, stands);
  if (stands(decisions)) return decisions;

  const faulty = members
    .filter((_, at) => !decisions[at]?.effects)
    .map(({ source }) => source.line);
  const more = faulty.length > LINES_CITED ? ` and ${faulty.length - LINES_CITED} more` : "";
  const detail = `see line ${faulty.slice(0, LINES_CITED).join(", ")}${more}`;
  return decisions.map(({ findings }) => {
    const sunk: Finding[] =
      faulty.length > 0 && !findings.some(books.tables.isFatal) ? [{ code: "281", detail }] : [];
    const shared = faults.filter(({ code }) => !findings.some((own) => own.code === code));
    return { findings: [...findings, ...shared, ...sunk], effects: undefined };
  });
}
