import { type Cents, dollars, sum } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Posting } from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import { type Role, setOf } from "../../tables/accounts.ts";
import type { Tables } from "../../tables/tables.ts";

/** Net balances by account, debits positive. */
export type TrialBalance = ReadonlyMap<string, Cents>;

/** What must agree, fund by fund, within the ledger and between it and the funds control records. */
export function brokenTiePoints(
  fund: string,
  ledger: TrialBalance,
  records: readonly ControlRecord[],
  tables: Tables,
): string[] {
  const net = (belongs: (account: string) => boolean) =>
    sum([...ledger].filter(([account]) => belongs(account)).map(([, amount]) => amount));
  const inRole = (...roles: Role[]) =>
    net((account) => roles.some((role) => tables.accounts.get(account)?.role === role));
  const inSet = (set: string) =>
    net((number) => {
      const account = tables.accounts.get(number);
      return account !== undefined && setOf(account) === set;
    });

  const programs = records.filter(({ depth }) => depth === 2);
  const unpaidOnProjects = sum(
    programs.map(
      (program) =>
        balance(
          program,
          tables.programs.get(program.place.program)?.obligationPoint ?? "obligated",
        ) - balance(program, "disbursed"),
    ),
  );
  const own = records.find(({ depth }) => depth === 0)?.balances ?? {};
  const ties: [string, Cents, string, Cents][] = [
    ["budgetary debits less credits", inSet("budgetary"), "zero", 0n],
    ["proprietary debits less credits", inSet("proprietary"), "zero", 0n],
    ["memorandum debits less credits", inSet("memorandum"), "zero", 0n],
    [
      "resources",
      inRole("resource", "anticipated"),
      "the status of resources",
      -inRole("unobligated", "unpaid", "paid"),
    ],
    [
      "resources less outlays",
      inRole("resource", "paid"),
      "the funding less disbursements",
      inHand(own) - (own.disbursed ?? 0n),
    ],
    [
      "anticipated resources",
      inRole("anticipated"),
      "the reimbursements still to come",
      stillAnticipated(own),
    ],
    [
      "unpaid obligations",
      -inRole("unpaid"),
      "the projects' obligations less disbursements",
      unpaidOnProjects,
    ],
    [
      "receivables",
      inRole("receivable"),
      "the projects' bills less collections",
      sum(programs.map(outstanding)),
    ],
    [
      "cash",
      inRole("cash"),
      "unobligated balances plus unpaid obligations",
      -inRole("unobligated", "unpaid", "anticipated"),
    ],
  ];
  return ties
    .filter(([, left, , right]) => left !== right)
    .map(
      ([leftName, left, rightName, right]) =>
        `fund ${fund}: ${leftName} (${dollars(left)}) should equal ${rightName} (${dollars(right)})`,
    );
}

function stillAnticipated({ anticipated = 0n, reimbursed = 0n }: Balances): Cents {
  return anticipated - reimbursed;
}

function debitsTo(postings: readonly Posting[], role: Role, { accounts }: Tables): Cents {
  let net = 0n;
  for (const { debit, credit, amount } of postings) {
    if (accounts.get(debit)?.role === role) net += amount;
    if (accounts.get(credit)?.role === role) net -= amount;
  }
  return net;
}

type EntryTie = (
  row: { readonly postings: readonly Posting[]; readonly movement: Balances },
  closing: boolean,
  tables: Tables,
) => Cents;

/**
 * What must agree in each journal row: by how much more it changes the ledger than funds control.
 * A closing entry sets outlays off against resources, so only the rows can tie the two apart.
 */
export const ENTRY_TIES: Readonly<Record<string, EntryTie>> = {
  outlays: ({ postings, movement }, closing, tables) =>
    closing ? 0n : -debitsTo(postings, "paid", tables) - (movement.disbursed ?? 0n),
  resources: ({ postings, movement }, closing, tables) =>
    debitsTo(postings, "resource", tables) +
    (closing ? debitsTo(postings, "paid", tables) : -inHand(movement)),
  "anticipated resources": ({ postings, movement }, _, tables) =>
    debitsTo(postings, "anticipated", tables) - stillAnticipated(movement),
};
