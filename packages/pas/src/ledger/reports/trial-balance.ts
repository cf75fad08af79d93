import { select } from "@fundline/platform";
import {
  type Cells,
  type Cents,
  column,
  greater,
  type Group,
  grouped,
  type Section,
} from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { summedBy } from "../../reports/figures.ts";
import { type Filters, FUND_FILTERS, narrowing } from "../../reports/filters.ts";
import { describe, nameOf, placeColumns, withFund, YEAR_FIRST } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { ACCOUNT_CATEGORIES } from "../../tables/accounts.ts";

const SIDES = [column.amount("debit", "Debit", 22), column.amount("credit", "Credit", 22)];

const ACCOUNT_COLUMNS = [
  column.inHeading(column.text("category", "Category")),
  column.code("account", "Account"),
  column.text("title", "Title", 60),
  ...SIDES,
];

const categoryName = ({ category }: Cells) =>
  `${category}`.replace(/^./, (letter) => letter.toUpperCase());

const BY_CATEGORY: Group = {
  by: ["category"],
  total: (cells) => `${categoryName(cells)} accounts`,
};

/** Each account's net balance within each place, with a place's accounts together by category. */
function balances({ tables }: View, nets: readonly Cells[], keys: readonly string[]): Cells[] {
  const rank = (row: Cells) =>
    ACCOUNT_CATEGORIES.indexOf(tables.accounts.get(`${row.account}`)?.category ?? "memorandum");
  const summed = summedBy(nets, [...keys, "account"]).filter(({ net }) => net !== 0n);
  return summedBy(nets, keys).flatMap((place) =>
    summed
      .filter((row) => keys.every((key) => row[key] === place[key]))
      .toSorted((a, b) => rank(a) - rank(b) || `${a.account}`.localeCompare(`${b.account}`))
      .map((row) => {
        const { title, category } = tables.accounts.get(`${row.account}`) ?? {};
        return {
          ...row,
          title,
          category,
          debit: greater(BigInt(row.net ?? 0), 0n),
          credit: greater(-BigInt(row.net ?? 0), 0n),
        };
      }),
  );
}

async function trialBalance(view: View, filters: Filters, regional: boolean): Promise<Section[]> {
  const rows = await select<{ fund: string; region: string; account: string; net: Cents }>(
    view.tx,
    `select fund, region, account, debit - credit as net from ${await view.shared(view.accounts.now)} a where ${narrowing(filters)} order by ${YEAR_FIRST}, region`,
  );
  const nets = rows.map(withFund);
  const parts = regional ? (["fund", "region"] as const) : (["fund"] as const);
  const byPlace: Group = {
    by: parts,
    heading: (cells) => describe(parts, cells, view.tables),
    total: (cells) => parts.map((part) => nameOf(part, cells)).join(", "),
  };
  const totalKey = regional ? "region" : "appropriation";
  const label = (cells: Cells) =>
    regional ? nameOf("region", cells) : `Appropriation ${cells.appropriation}`;
  const totals = balances(
    view,
    nets.toSorted((a, b) => a[totalKey].localeCompare(b[totalKey])),
    [totalKey],
  );
  return [
    {
      title: regional ? "By fund and region" : "By fund",
      columns: [...placeColumns(parts), ...ACCOUNT_COLUMNS],
      rows: grouped(
        [balances(view, nets, [...parts, "appropriation", "year"])],
        [{ by: [], total: () => "Total" }, byPlace, BY_CATEGORY],
        ["debit", "credit"],
      ),
    },
    {
      title: regional ? "Totals by region, all funds" : "Totals by appropriation, all years",
      columns: [
        column.inHeading(column.code(totalKey, regional ? "Region" : "Appropriation")),
        ...ACCOUNT_COLUMNS,
      ],
      rows: grouped(
        [totals],
        [{ by: [totalKey], heading: label, total: label }, BY_CATEGORY],
        ["debit", "credit"],
      ),
      flat: null,
    },
  ];
}

export const departmentTrialBalance: PasReport = {
  id: "BBCA",
  title: "General Ledger Trial Balance - Department",
  paragraph: "6-23",
  due: ["weekly", "monthly", "yearly"],
  regional: false,
  filters: [...FUND_FILTERS, "region"],
  sections: (view, filters) => trialBalance(view, filters, false),
};

export const regionalTrialBalance: PasReport = {
  id: "BBCA-R",
  title: "General Ledger Trial Balance - Region",
  paragraph: "6-9",
  due: ["daily"],
  regional: true,
  filters: [...FUND_FILTERS, "region"],
  sections: (view, filters) => trialBalance(view, filters, true),
};
