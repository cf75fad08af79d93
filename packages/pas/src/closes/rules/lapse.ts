import { type Cents, greater, lesser, sum } from "@fundline/shared";
import type { BalanceName, Balances } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, LedgerEvent } from "../../books/rules/contract.ts";
import { postingsFor } from "../../books/rules/ledger.ts";
import { balance, below, type ControlRecord } from "../../books/rules/records.ts";
import { event } from "../../books/rules/rule.ts";
import { type Closing, enterBySystem } from "../../books/rules/system-entries.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { obligationEvents } from "../../projects/rules/projects.ts";
import { hasExpired } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";

// An apportionment ends with its fiscal year. What was handed down and not obligated goes back up
// the chain, one journal row for each step, so that the rows can be read as a draft of the next.

export const LAPSE = "993";

/** Whether a fund lives on into a month with an apportionment that has ended. */
export function lapses({ funds }: Tables, key: string, month: string): boolean {
  const fund = funds.get(key);
  return fund !== undefined && !fund.exempt && !hasExpired(fund, month);
}

function enterLapse(
  books: Books,
  closing: Closing,
  { place }: ControlRecord,
  [amount, movement]: [Cents, Balances],
  events: readonly LedgerEvent[],
): void {
  if (amount <= 0n) return;
  const postings = postingsFor(events, books.tables, place.fund, closing.month);
  enterBySystem(books, closing, { tac: LAPSE, place, amount, movement, postings });
}

/** A reservation that is no obligation lapses. Its prevalidation stays, and keeps the project open. */
export function lapseReservation(books: Books, closing: Closing, project: ControlRecord): void {
  const program = books.tables.programs.get(project.place.program);
  if (!program) return;
  const amount = balance(project, "reserved") - balance(project, program.obligationPoint);
  const movement = { reserved: -amount };
  const events = obligationEvents(books, program, movement, false);
  enterLapse(books, closing, project, [amount, movement], events);
}

/** Lowers each record of a fund to what its projects have obligated. */
export function lapseFunding(books: Books, closing: Closing, fund: ControlRecord): void {
  const programOf = ({ place }: ControlRecord) => books.tables.programs.get(place.program);
  const obligated = (record: ControlRecord) =>
    balance(record, programOf(record)?.obligationPoint ?? "obligated");
  const lower = (record: ControlRecord, name: BalanceName, to: Cents, tac?: string) => {
    const amount = balance(record, name) - to;
    const events = tac ? [event(standardTac(books, tac), -amount)] : [];
    enterLapse(books, closing, record, [amount, { [name]: -amount }], events);
  };

  for (const area of below(fund, "area")) lower(area, "subassigned", obligated(area));
  for (const region of below(fund, "region"))
    lower(region, "assigned", greater(obligated(region), balance(region, "subassigned")));
  for (const allotment of fund.children) {
    // Programs that share an allotment may have obligated one another's part of it.
    const shares = (program: ControlRecord) => programOf(program)?.control === "allotment";
    const beyond = (program: ControlRecord) => obligated(program) - balance(program, "allotted");
    let borrowed = sum(allotment.children.filter(shares).map((own) => greater(beyond(own), 0n)));
    for (const program of allotment.children) {
      const lent = shares(program) ? lesser(borrowed, greater(-beyond(program), 0n)) : 0n;
      borrowed -= lent;
      const kept = greater(obligated(program) + lent, balance(program, "assigned"));
      lower(program, "allotted", kept, "040");
    }
  }
  const used = below(fund, "program").map((program) =>
    programOf(program)?.control === "apportionment"
      ? greater(obligated(program), balance(program, "allotted"))
      : balance(program, "allotted"),
  );
  lower(fund, "apportioned", sum(used) + balance(fund, "unfunded"), "030");
}

/** Reimbursements that did not come are taken off, and with them any apportionment that relied on them. */
export function dropAnticipation(books: Books, closing: Closing, fund: ControlRecord): void {
  const anticipated = balance(fund, "anticipated") - balance(fund, "reimbursed");
  const unfunded = balance(fund, "unfunded");
  const beyondCash = balance(fund, "apportioned") - inHand(fund.balances);
  const apportioned = greater(unfunded, lesser(beyondCash, anticipated));
  const movement = { anticipated: -anticipated, unfunded: -unfunded, apportioned: -apportioned };
  const events = [
    event(standardTac(books, "032"), -unfunded),
    event(standardTac(books, "030"), -apportioned),
    event(standardTac(books, "024"), -anticipated),
  ];
  enterLapse(books, closing, fund, [greater(anticipated, unfunded), movement], events);
}
