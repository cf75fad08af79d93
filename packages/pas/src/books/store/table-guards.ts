import { type Queryable, select } from "@fundline/platform";
import type { TableChange, TableProblem, TableRow, TableRows } from "@fundline/shared";
import { toFund } from "../../tables/appropriations.ts";
import { brokenReferences } from "../../tables/references.ts";
import type { Standards } from "../../tables/standard-tacs.ts";

/** How the books depend on a table's rows. */
interface Guard {
  /** Gives the `key` of every row that they use. */
  readonly inUse: string;
  readonly key: (row: TableRow) => string | undefined;
  /** The columns that say what posted money means. */
  readonly fixed: readonly string[];
  /** The same, but one that is blank may still be filled in. */
  readonly kept?: readonly string[];
}

const addressed = (expression: string) =>
  `select ${expression} from pas.address where until_turn is null`;

const GUARDS: Readonly<Record<string, Guard>> = {
  regions: {
    inUse: `select region as key from pas.funding union ${addressed("record->'primary'->>'region'")}`,
    key: (row) => row.region,
    fixed: ["office"],
  },
  areas: {
    inUse: `select region || area as key from pas.funding union ${addressed("concat(record->'primary'->>'region', record->'primary'->>'area')")}`,
    key: (row) => `${row.region}${row.area}`,
    fixed: [],
    kept: ["state"],
  },
  appropriations: {
    inUse: "select fund as key from pas.funding",
    key: (row) => toFund(row).key,
    fixed: ["available_through"],
  },
  programs: {
    inUse: "select program as key from pas.funding",
    key: (row) => row.program,
    fixed: ["appropriation", "consumption", "obligation_point", "last_stage", "control"],
    kept: ["letters_of_credit", "units"],
  },
  tacs: {
    inUse: "select distinct tac as key from pas.journal",
    key: (row) => row.tac,
    fixed: ["rule"],
  },
  accounts: {
    inUse: "select distinct account as key from pas.ledger",
    key: (row) => row.account,
    fixed: ["category", "role"],
  },
  categories: {
    inUse: "select distinct facts->>'category_a' as key from pas.project",
    key: (row) => row.category_a,
    fixed: [],
  },
  localities: {
    inUse: addressed("concat(record->'primary'->>'state', record->'primary'->>'locality') as key"),
    key: (row) => `${row.state}${row.locality}`,
    fixed: [],
  },
  states: {
    inUse: `${addressed("record->'primary'->>'state' as key")} union ${addressed("record->'secondary'->>'state'")}`,
    key: (row) => row.state,
    fixed: [],
  },
};

/** Refuses a change that would orphan what has been posted, or give it another meaning. */
export async function vetTableChanges(
  db: Queryable,
  table: string,
  changes: readonly TableChange[],
  rows: TableRows,
  standards: Standards,
): Promise<TableProblem[]> {
  const problems = brokenReferences(table, changes, rows, standards);
  const guard = GUARDS[table];
  if (!guard || !changes.some(({ before }) => before)) return problems;

  const inUse = new Set((await select<{ key: string }>(db, guard.inUse)).map(({ key }) => key));
  for (const { line, key, before, after } of changes) {
    if (!before || !inUse.has(guard.key(before) ?? "")) continue;
    if (!after)
      problems.push({ line, problem: `${key} is in use in the books, and cannot be deleted` });
    const filled = guard.kept?.filter((column) => (before[column] ?? "no") !== "no") ?? [];
    for (const column of after ? [...guard.fixed, ...filled] : []) {
      if (before[column] === after?.[column]) continue;
      problems.push({
        line,
        column,
        problem: `${key} is in use in the books, so this must stay ${before[column] ?? "blank"}`,
      });
    }
  }
  return problems;
}
