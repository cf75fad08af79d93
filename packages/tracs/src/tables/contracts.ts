import {
  groupBy,
  matching,
  oneOf,
  type TableChange,
  type TableDefinition,
  type TableProblem,
  type TableRow,
} from "@fundline/shared";
import { SUBSIDY_TYPES } from "./subsidy-types.ts";

/** Rent Supplement and RAP may have no contract number, and are then known by their project number. */
export function contractKey({
  contract,
  project_number = "",
  subsidy_type,
}: Readonly<Record<string, string | undefined>>): string {
  return contract || `${project_number}-${subsidy_type}`;
}

/** The entries of a column that holds several. */
export function listed(cell: string | undefined): string[] {
  return cell ? cell.split(" ") : [];
}

const listOf = (entry: string, expected: string) =>
  matching(
    new RegExp(`^${entry}([\\s,;]+${entry})*$`, "i"),
    `${expected}, with spaces between`,
  ).transform((cell) => cell.toUpperCase().replace(/[\s,;]+/g, " "));

const ADDRESSES = listOf("TRACM\\d{5}", "addresses of TRACM and five digits");

export const contracts: TableDefinition = {
  name: "contracts",
  title: "Rental assistance contracts",
  key: ["contract", "project_number", "subsidy_type"],
  identify: contractKey,
  columns: [
    {
      name: "contract",
      about: "The contract number. Rent Supplement and RAP need none",
      optional: true,
      digits: 0,
      schema: matching(/^[0-9A-Z][0-9A-Z-]{0,10}$/, "at most 11 letters and digits"),
    },
    {
      name: "project_number",
      about: "The project number. A Section 8 contract may have none",
      optional: true,
      digits: 8,
      schema: matching(/^[0-9A-Z][0-9A-Z-]{0,7}$/, "at most 8 letters and digits"),
    },
    {
      name: "subsidy_type",
      about: Object.entries(SUBSIDY_TYPES)
        .map(([code, name]) => `\`${code}\` ${name}`)
        .join(", "),
      digits: 1,
      schema: oneOf(Object.keys(SUBSIDY_TYPES)),
    },
    {
      name: "units",
      about: "The units in the contract",
      digits: 0,
      schema: matching(/^\d{1,4}$/, "0 to 9999").transform((units) => `${Number(units)}`),
    },
    {
      name: "program",
      about: "The PAS program that pays its vouchers",
      optional: true,
      digits: 3,
      schema: matching(/^[0-9A-Z][0-9A-Z_-]{0,11}$/, "a program code"),
    },
    {
      name: "year",
      about: "That project's year; blank for `X`",
      optional: true,
      digits: 1,
      schema: matching(/^([\dXM]|(19|2\d)\d\d)$/, "a fiscal year or its last digit, X or M"),
    },
    {
      name: "project",
      about: "The PAS project that pays them",
      optional: true,
      digits: 0,
      schema: matching(/^[0-9A-Z][0-9A-Z ._/-]{0,29}$/, "a PAS project number"),
    },
    {
      name: "senders",
      about: "The telecom addresses that may send for it, besides its `approvers`; blank for any",
      optional: true,
      schema: ADDRESSES,
    },
    {
      name: "approvers",
      about:
        "The addresses of its administrators. If any are named, only what they approve is paid",
      optional: true,
      schema: ADDRESSES,
    },
    {
      name: "separate_from",
      about: "Contracts that it resembles, but whose vouchers are never the same bills as its own",
      optional: true,
      schema: listOf("[0-9A-Z][0-9A-Z-]{0,10}", "contract numbers"),
    },
    {
      name: "set_off_from",
      about:
        "The first month, as YYYY-MM, whose negative vouchers are set against its next voucher; blank for none",
      optional: true,
      // A spreadsheet makes a month into its first day.
      schema: matching(/^\d{4}-(0[1-9]|1[0-2])(-01)?$/, "a month such as 2025-04").transform(
        (month) => month.slice(0, 7),
      ),
    },
  ],
  contradiction({ contract, project_number, subsidy_type = "", program, project }) {
    if (!contract && !(project_number && isOneToAProject(subsidy_type)))
      return "it needs a contract number, or for Rent Supplement and RAP a project number";
    return !program === !project ? undefined : "a paying project needs both program and project";
  },
};

/** Rent Supplement and RAP, of which a project has one contract at most. */
export function isOneToAProject(subsidyType: string | undefined): boolean {
  return subsidyType === "2" || subsidyType === "3";
}

/** The key by which a header without a contract number names this row, if one may. */
function projectKey(row: TableRow): string | undefined {
  return row.project_number && isOneToAProject(row.subsidy_type)
    ? contractKey({ ...row, contract: "" })
    : undefined;
}

/** By key, and by project key where there is one. */
export function indexContracts(rows: readonly TableRow[]): ReadonlyMap<string, TableRow> {
  const index = new Map<string, TableRow>();
  for (const row of rows)
    index.set(projectKey(row) ?? contractKey(row), row).set(contractKey(row), row);
  return index;
}

/** With two rows, a project could bill one month twice: by its contract number, and without it. */
export function secondRows(
  changes: readonly TableChange[],
  rows: readonly TableRow[],
): TableProblem[] {
  const byProject = groupBy(rows.filter(projectKey), projectKey);
  return changes.flatMap(({ line, key, after }) => {
    const other =
      after &&
      byProject
        .get(projectKey(after))
        ?.map(contractKey)
        .find((each) => each !== key);
    if (!other) return [];
    const subsidy = SUBSIDY_TYPES[after.subsidy_type ?? ""];
    const problem = `project ${after.project_number} may have only one ${subsidy} row, and also has ${other}`;
    return { line, problem };
  });
}
