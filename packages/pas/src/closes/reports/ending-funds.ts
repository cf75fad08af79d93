import { type Cells, type Cents, column, grouped, mapPages } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { fundingFigures, NOT_PURGED, projectRows, summedBy } from "../../reports/figures.ts";
import { type Filters, PROJECT_FILTERS } from "../../reports/filters.ts";
import { amountKeys } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { type Ending, endingOf } from "../../tables/appropriations.ts";
import { symbolOf, type Tables } from "../../tables/tables.ts";

const TOTAL = [{ by: [], total: () => "Total" }];
const ENDING_COLUMNS = [
  column.code("fund", "Fund", 26),
  column.text("event", "It", 7),
  column.date("on", "On"),
];

const obligationPoint = ({ programs }: Tables, program: string) =>
  programs.get(program)?.obligationPoint ?? "obligated";

/** What a fund stands to lose. A region sees what it was assigned. */
async function byFund(view: View, filters: Filters, endings: ReadonlyMap<string, Ending>) {
  const { tables } = view;
  const isWhole = Object.keys(filters).every((name) => ["appropriation", "year"].includes(name));
  const places = (await fundingFigures(view, filters)).flatMap((row): Cells[] => {
    const obligated = row[`${obligationPoint(tables, row.program)}_all`];
    const { realized_all, resolution, transferred, reimbursed, cancelled } = row;
    const received = realized_all + resolution + transferred + reimbursed + cancelled;
    const funds = isWhole ? received : filters.region ? row.assigned_all : row.allotted_all;
    const ending = endings.get(row.fund);
    const unpaid = ending?.event === "closes" ? obligated - row.disbursed_all : 0n;
    const fund = symbolOf(tables, row.fund);
    return ending ? [{ ...ending, fund, unobligated: funds - obligated, unpaid }] : [];
  });
  const rows = summedBy(places, ["fund", "event", "on"]).filter(
    ({ unobligated, unpaid }) => unobligated !== 0n || unpaid !== 0n,
  );
  const columns = [
    ...ENDING_COLUMNS,
    column.amount("unobligated", "Unobligated, to be lost", 24),
    column.amount("unpaid", "Unpaid orders, to be cancelled", 30),
  ];
  return { title: "By fund", columns, rows: grouped([rows], TOTAL, amountKeys(columns)) };
}

function byGrant(view: View, filters: Filters, endings: ReadonlyMap<string, Ending>) {
  const { tables } = view;
  const keys = (event: Ending["event"]) =>
    `'{${[...endings].flatMap(([key, each]) => (each.event === event ? `"${key}"` : [])).join()}}'`;
  const atReservation = [...tables.programs.values()]
    .filter((program) => program.obligationPoint === "reserved")
    .map(({ code }) => `"${code}"`);
  const obligated = `case when program = any('{${atReservation.join()}}') then reserved_all else obligated_all end`;
  const atRisk = `case when fund = any(${keys("closes")}) then ${obligated} - disbursed_all
                       when fund = any(${keys("expires")}) then reserved_all - ${obligated} end as at_risk`;
  const projects = projectRows<{ at_risk: Cents }>(view, filters, [atRisk], {
    where: `at_risk > 0 and ${NOT_PURGED}`,
  });
  const rows = mapPages(projects, ({ facts, fund, program, region, project, at_risk }) => ({
    ...endings.get(fund),
    fund: symbolOf(tables, fund),
    program,
    region,
    project,
    name: facts.project_name,
    at_risk,
  }));
  const columns = [
    ...ENDING_COLUMNS,
    column.code("program", "Program", 12),
    column.code("region", "RO", 2),
    column.code("project", "Project", 15),
    column.text("name", "Name", 20),
    column.amount("at_risk", "To obligate or pay", 18),
  ];
  return {
    title:
      "By grant: reservations to obligate before a fund expires, and orders to pay before it closes",
    columns,
    rows: grouped(rows, TOTAL, ["at_risk"]),
  };
}

export const endingFunds: PasReport = {
  id: "EXPIRING",
  title: "Money That Expires or Is Cancelled Within the Fiscal Year",
  due: ["monthly"],
  regional: true,
  filters: PROJECT_FILTERS,
  async sections(view, filters) {
    const endings = new Map<string, Ending>();
    for (const fund of view.tables.funds.values()) {
      const ending = endingOf(fund, view.month);
      if (ending) endings.set(fund.key, ending);
    }
    return [await byFund(view, filters, endings), byGrant(view, filters, endings)];
  },
};
