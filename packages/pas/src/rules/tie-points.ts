import { type Cents, dollars, sum } from "@fundline/shared";
import { type Role, setOf } from "../tables/accounts.ts";
import type { Tables } from "../tables/tables.ts";
import { outstanding } from "./tacs/receivables.ts";
import { balance, type ControlRecord } from "./records.ts";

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
