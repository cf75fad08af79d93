import { select } from "@fundline/platform";
import { type Cells, type Cents, column, type Group, grouped, sum } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { FUND_FILTERS, narrowing } from "../../reports/filters.ts";
import { placeColumns, placeGroups, withFund } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { EXPIRED_AUTHORITY, type Role } from "../../tables/accounts.ts";
import { hasExpired } from "../../tables/appropriations.ts";

interface AccountYear {
  readonly fund: string;
  readonly account: string;
  /** Net debits before the fiscal year, and during it. */
  readonly opening: Cents;
  readonly change: Cents;
}

const LINES = {
  "1000": "Unobligated balance brought forward, October 1",
  "1010": "Transfers to and from other accounts, net",
  "1021": "Recoveries of prior-year unpaid obligations",
  "1033": "Recoveries of prior-year paid obligations",
  "1100": "Appropriation",
  "1700": "Spending authority from offsetting collections: collected",
  "1740": "Anticipated collections and reimbursements",
  "1910": "Total budgetary resources",
  "2190": "New obligations and upward adjustments",
  "2201": "Unobligated: apportioned",
  "2403": "Unobligated: unapportioned",
  "2413": "Unobligated: expired",
  "2490": "Unobligated balance, end of period",
  "2500": "Total status of budgetary resources",
  "3000": "Unpaid obligations brought forward, October 1",
  "3010": "New obligations and upward adjustments",
  "3020": "Outlays, gross",
  "3040": "Recoveries of prior-year unpaid obligations",
  "3050": "Unpaid obligations, end of period",
};

function partOf(line: string): string {
  if (line < "2000") return "Budgetary resources";
  return line < "3000" ? "Status of budgetary resources" : "Change in obligated balance";
}

/** The lines that add up others are each a section of their own, so that a section's amounts can be summed. */
function sectionOf(line: string): string {
  return ["1910", "2490", "2500", "3050"].includes(line) ? `Total ${line}` : partOf(line);
}

/** Lines 1910 and 2500 are each worked out from their own accounts, so that their agreeing means something. */
function linesFor(
  { tables, month }: View,
  fundKey: string,
  accounts: readonly AccountYear[],
): Record<keyof typeof LINES, Cents> {
  const inRole = (role: Role) =>
    accounts.filter(({ account }) => tables.accounts.get(account)?.role === role);
  const opening = (role: Role) => sum(inRole(role).map((row) => row.opening));
  const change = (role: Role) => sum(inRole(role).map((row) => row.change));
  const changeIn = (number: string) =>
    accounts.find(({ account }) => account === number)?.change ?? 0n;
  const creditIn = (number: string) =>
    -changeIn(number) - (accounts.find(({ account }) => account === number)?.opening ?? 0n);

  const resources = {
    "1000": -opening("unobligated"),
    "1010": changeIn("417000"),
    "1021": changeIn("487100"),
    "1033": changeIn("497200"),
    "1100": change("resource") - changeIn("417000") - changeIn("425200"),
    "1700": changeIn("425200"),
    "1740": change("anticipated"),
  };
  const outlays = resources["1033"] - change("paid");
  const obligations = resources["1021"] - change("unpaid") + outlays;
  const unobligated = -opening("unobligated") - change("unobligated");
  // In October an expired fund may not have had its closing entries yet.
  const fund = tables.funds.get(fundKey);
  const expired = fund && hasExpired(fund, month) ? unobligated : creditIn(EXPIRED_AUTHORITY);
  const unapportioned = fund && hasExpired(fund, month) ? 0n : creditIn("445000");
  return {
    ...resources,
    "1910": sum(Object.values(resources)),
    "2190": obligations,
    "2201": unobligated - expired - unapportioned,
    "2403": unapportioned,
    "2413": expired,
    "2490": unobligated,
    "2500": obligations + unobligated,
    "3000": -opening("unpaid"),
    "3010": obligations,
    "3020": -outlays,
    "3040": -resources["1021"],
    "3050": -opening("unpaid") - change("unpaid"),
  };
}

export const budgetExecution: PasReport = {
  id: "SF133",
  title: "SF-133, Report on Budget Execution and Budgetary Resources",
  due: ["monthly"],
  regional: false,
  filters: FUND_FILTERS,
  async sections(view, filters) {
    // The report is of the year before its closing entries.
    const accounts = await select<AccountYear>(
      view.tx,
      `select fund, account, sum(opening) as opening, sum(ending - opening) as change from (
         select fund, account, debit - credit as opening, 0 as ending from ${view.accounts.opening} a
         union all select fund, account, 0, debit - credit from ${view.accounts.beforeClosing} a) accounts
       where ${narrowing(filters)} group by 1, 2 order by 1`,
    );
    const rows = [...new Set(accounts.map(({ fund }) => fund))].flatMap((fund): Cells[] => {
      const lines = Object.entries(
        linesFor(
          view,
          fund,
          accounts.filter((row) => row.fund === fund),
        ),
      );
      if (lines.every(([, amount]) => amount === 0n)) return [];
      return lines.map(([line, amount]) => ({
        ...withFund({ fund }),
        part: partOf(line),
        section: sectionOf(line),
        line,
        description: LINES[line as keyof typeof LINES],
        amount,
      }));
    });
    const columns = [
      ...placeColumns(["fund"]),
      column.inHeading(column.text("section", "Section")),
      column.code("line", "Line", 4),
      column.text("description", "Description", 64),
      column.amount("amount", "Amount", 22),
    ];
    const groups: Group[] = [
      ...placeGroups(view.tables, ["fund"], []).slice(1),
      { by: ["part"], heading: ({ part }) => `${part}` },
    ];
    return [{ columns, rows: grouped([rows], groups, []) }];
  },
};
