import type { TableChange, TableProblem, TableRow, TableRows } from "@fundline/shared";
import { EXEMPT, EXPIRED_AUTHORITY, setOf, TRANSFERS } from "./accounts.ts";
import type { Standards } from "./standard-tacs.ts";
import { indexTables, type Tables } from "./tables.ts";
import { type AccountPair, accountsOf } from "./tacs.ts";
import { whyClosingUnties, whyPostingsUntie } from "./tied-totals.ts";

/** A column whose values must be found in a column of another table. */
const REFERENCES = [
  { table: "areas", column: "region", target: "regions", targetColumn: "region", code: "025" },
  {
    table: "programs",
    column: "appropriation",
    target: "appropriations",
    targetColumn: "appropriation",
    code: "222",
  },
  { table: "areas", column: "state", target: "states", targetColumn: "state", code: "121" },
  { table: "localities", column: "state", target: "states", targetColumn: "state", code: "121" },
  { table: "accounts", column: "closes_to", target: "accounts", targetColumn: "account" },
];

/** What would leave the tables at odds with each other. `rows` is how they would then stand. */
export function brokenReferences(
  name: string,
  changes: readonly TableChange[],
  rows: TableRows,
  standards: Standards,
): TableProblem[] {
  const problems: TableProblem[] = [];
  const valuesOf = (table: string, column: string) =>
    new Set(rows[table]?.map((row) => row[column]));
  for (const { table, column, target, targetColumn, code } of REFERENCES) {
    if (name !== table && name !== target) continue;
    const [targets, used] = [valuesOf(target, targetColumn), valuesOf(table, column)];
    for (const { line, before, after } of changes) {
      const [needed, gone] = [after?.[column], before?.[targetColumn]];
      if (name === table && needed && !targets.has(needed)) {
        problems.push({
          line,
          column,
          code,
          problem: `${needed} is not in the ${target} table; load it there first`,
        });
      }
      if (name === target && gone && used.has(gone) && !targets.has(gone)) {
        problems.push({ line, problem: `the ${table} table still refers to ${gone}` });
      }
    }
  }

  const tables = indexTables(rows, standards);
  for (const { line, before, after } of changes) {
    const problem = after
      ? clash(name, after, rows, tables)
      : before && indispensable(name, before, tables);
    if (problem) problems.push({ line, problem });
  }
  return problems;
}

function clash(name: string, row: TableRow, rows: TableRows, tables: Tables): string | undefined {
  if (
    name === "regions" &&
    rows.regions?.some((other) => other.office === row.office && other.region !== row.region)
  ) {
    return `office ${row.office} is another region's`;
  }
  if (name === "accounts" && row.account === EXPIRED_AUTHORITY && row.role !== "unobligated")
    return "it takes an expired fund's unobligated balance, so its role must stay unobligated";
  const pairs =
    name === "tacs" ? [...(tables.tacs.get(row.tac ?? "")?.postings.values() ?? [])].flat() : [];
  if (name === "accounts") pairs.push(...pairsWith(row.account, tables));
  for (const { debit, credit } of pairs) {
    const [from, to] = [tables.accounts.get(debit), tables.accounts.get(credit)];
    if (!from || !to) {
      if (name === "tacs") return `account ${from ? credit : debit} is not in the accounts table`;
    } else if (setOf(from) !== setOf(to))
      return `${debit} is ${setOf(from)} and ${credit} is ${setOf(to)}; each set must balance by itself`;
  }
  return name === "tacs" || name === "accounts" ? whyUntied(row, tables) : undefined;
}

/** Looks at the TAC in this row, or at every TAC and closing entry that has the row's account. */
function whyUntied({ tac, account = "" }: TableRow, { tacs, accounts }: Tables) {
  return [
    ...[...tacs.values()]
      .filter((each) => each.code === tac || accountsOf(each).includes(account))
      .map((each) => whyPostingsUntie(each, accounts)),
    ...[...accounts.values()]
      .filter((each) => each.account === account || each.closesTo === account)
      .map((each) => whyClosingUnties(each, accounts)),
  ].find(Boolean);
}

/** The postings and closing entries that have this account on one side. */
function pairsWith(account: string | undefined, { tacs, accounts }: Tables): AccountPair[] {
  return [
    ...[...tacs.values()].flatMap(({ postings }) => [...postings.values()].flat()),
    ...[...accounts.values()].flatMap(({ account: debit, closesTo: credit }) =>
      credit ? [{ debit, credit }] : [],
    ),
  ].filter(({ debit, credit }) => debit === account || credit === account);
}

/** The accounts that month-end's adjustments and year-end's closing entries post to. */
export function accountsOfCloses({ tacs, accounts }: Tables): string[] {
  const posted = [...tacs.values()].filter(({ sender }) => sender === "system").flatMap(accountsOf);
  const closedTo = [...accounts.values()].flatMap(({ closesTo }) => closesTo ?? []);
  return [...new Set([...posted, ...closedTo, EXPIRED_AUTHORITY])];
}

function indispensable(name: string, row: TableRow, tables: Tables): string | undefined {
  const needed =
    (name === "tacs" && tables.standards.tacs.some(({ tac }) => tac === row.tac)) ||
    (name === "regions" && row.region === "HQ") ||
    (name === "accounts" &&
      [...accountsOfCloses(tables), EXEMPT.account, TRANSFERS.earlier].includes(row.account ?? ""));
  return needed ? "the rules rely on this row; it can be changed but not deleted" : undefined;
}
