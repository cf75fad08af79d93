import { type Cells, type Cents, column, grouped, type Section } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { type FundingFigures, fundingFigures, summedBy } from "../../reports/figures.ts";
import {
  AREA_FILTERS,
  type Filters,
  FUND_FILTERS,
  PROGRAM_FILTERS,
} from "../../reports/filters.ts";
import {
  amountKeys,
  partsDownTo,
  placeColumns,
  placeGroups,
  type PlacePart,
  withFund,
} from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { phaseOf } from "../../tables/appropriations.ts";

// The Status of Funds Reports. On every line the funds are the sum of the last four columns. What is
// prevalidated and not yet reserved is a memorandum: it is still part of what is unreserved.

const present = (key: string, heading: string) => column.amount(key, heading, 18);

const PRESENT_BALANCES = [
  present("prevalidations", "Prevalidated, not reserved"),
  present("reservations", "Reserved, not obligated"),
  present("unliquidated", "Unliquidated obligations"),
  present("disbursed", "Disbursed"),
  present("unreserved", "Unreserved and unobligated"),
];

function presentBalances({ tables }: View, row: FundingFigures): Cells {
  const obligated = row[`${tables.programs.get(row.program)?.obligationPoint ?? "obligated"}_all`];
  return {
    ...withFund(row),
    prevalidations: row.prevalidated_all - row.reserved_all,
    reservations: row.reserved_all - obligated,
    unliquidated: obligated - row.disbursed_all,
    disbursed: row.disbursed_all,
  };
}

interface Breakdown {
  /** One line for each of these. */
  readonly line: PlacePart;
  /** The balance that is a line's funds. */
  readonly balance: string;
  readonly title: string;
  /** A last line for what the level above has not handed down. */
  readonly rest?: readonly [balance: string, label: string];
  readonly totalled: readonly PlacePart[];
}

async function statusOfFunds(
  view: View,
  filters: Filters,
  { line, balance, title, rest, totalled }: Breakdown,
): Promise<Section[]> {
  const above = partsDownTo(line).slice(0, -1);
  const figures = (await fundingFigures(view, filters)).map((row) => presentBalances(view, row));
  // A fund's own entries carry a program only as a note.
  const placed = figures.filter(
    (row) => line === "allotment" || (row.allotment && above.every((part) => row[part])),
  );
  const keys = [...above, "appropriation", "year"];
  const amount = (row: Cells, name: string) => BigInt(row[`${name}_all`] ?? 0);

  const lines = summedBy(placed, [...keys, line]).filter((row) => row[line]);
  const rows = summedBy(placed, keys).flatMap((parent) => {
    const own = lines.filter((row) => above.every((part) => row[part] === parent[part]));
    const shown: Cells[] = own.map((row) => ({
      ...row,
      funds: amount(row, balance),
      unreserved: amount(row, balance) - amount(row, "reserved"),
    }));
    if (!rest || filters[line as keyof Filters]) return shown;
    const left: Cents = amount(parent, rest[0]) - amount(parent, balance);
    const nothing = Object.fromEntries(PRESENT_BALANCES.map(({ key }) => [key, 0n]));
    return [...shown, { ...parent, ...nothing, [line]: rest[1], funds: left, unreserved: left }];
  });
  const lineHeading = line.charAt(0).toUpperCase() + line.slice(1);
  const columns = [
    ...placeColumns(above),
    column.code(line, lineHeading, 17),
    present("funds", "Funds"),
    ...PRESENT_BALANCES,
  ];
  const groups = placeGroups(view.tables, above, totalled);
  const phased = rows.map((row) => ({
    ...row,
    phase: phaseOf(view.tables.funds.get(`${row.fund}`), view.month),
  }));
  const laidOut = (own: readonly Cells[]) => grouped([own], groups, amountKeys(columns));
  const expired = phased.filter(({ phase }) => phase !== "unexpired");
  const available: Section = {
    title,
    columns,
    rows: laidOut(phased.filter(({ phase }) => phase === "unexpired")),
    flat: {
      columns: [...columns, column.appended(column.text("phase", "Phase"))],
      rows: laidOut(phased),
    },
  };
  // Expired money has a table and totals of its own, so that it is never read as available.
  const unavailable: Section = {
    title: "Expired and closed funds: NOT AVAILABLE for new obligations",
    columns: columns.with(-1, present("unreserved", "Expired, unobligated")),
    rows: laidOut(expired),
    flat: null,
  };
  return expired.length > 0 ? [available, unavailable] : [available];
}

export const fundsByArea: PasReport = {
  id: "CICA",
  title: "Status of Funds Report - Region",
  paragraph: "6-11",
  due: ["daily"],
  regional: true,
  filters: AREA_FILTERS,
  sections: (view, filters) =>
    statusOfFunds(view, filters, {
      line: "area",
      balance: "subassigned",
      title: "Subassignments, and the rest of each assignment",
      rest: ["assigned", "Not subassigned"],
      totalled: ["program", "region"],
    }),
};

export const fundsByProgram: PasReport = {
  id: "CFCA",
  title: "Status of Funds Report - Program",
  paragraph: "6-24",
  due: ["daily"],
  regional: false,
  filters: [...PROGRAM_FILTERS, "region"],
  sections: (view, filters) =>
    statusOfFunds(view, filters, {
      line: "region",
      balance: "assigned",
      title: "Assignments, and the rest of each program's allotment",
      rest: ["allotted", "Unassigned"],
      totalled: ["program"],
    }),
};

export const fundsByAllotment: PasReport = {
  id: "CGCA",
  title: "Status of Funds Report - Allotment",
  paragraph: "6-25",
  due: ["daily"],
  regional: false,
  filters: [...PROGRAM_FILTERS, "region"],
  sections: (view, filters) =>
    statusOfFunds(view, filters, {
      line: "region",
      balance: "assigned",
      title: "Assignments",
      totalled: ["allotment", "program"],
    }),
};

/** PAS 6-26a: the authority approved to date against the part of it that has been appropriated. */
async function authority(view: View, filters: Filters): Promise<Section> {
  const funds = summedBy(
    (await fundingFigures(view, { ...filters, allotment: undefined })).map(withFund),
    ["fund", "appropriation", "year"],
  );
  const rows = funds.map((fund) => {
    const of = (name: string) => BigInt(fund[name] ?? 0);
    const otherResources =
      of("resolution") + of("transferred") + of("anticipated") + of("cancelled");
    return {
      ...fund,
      authorized: of("authorized_all"),
      realized: of("realized_all"),
      unappropriated: of("authorized_all") - of("realized_all"),
      other: otherResources,
      apportioned: of("apportioned_all"),
      unapportioned: of("realized_all") + otherResources - of("apportioned_all"),
    };
  });
  const columns = [
    column.code("appropriation", "Approp.", 12),
    column.code("year", "Year", 4),
    present("authorized", "Authority approved"),
    present("unappropriated", "Not yet appropriated"),
    present("realized", "Appropriated"),
    present("other", "Other resources"),
    present("apportioned", "Apportioned"),
    present("unapportioned", "Unapportioned"),
  ];
  return {
    title: "Reconciliation of statutory authority",
    columns,
    rows: grouped([rows], [{ by: [], total: () => "Total" }], amountKeys(columns)),
  };
}

export const fundsByAppropriation: PasReport = {
  id: "CHCA",
  title: "Status of Funds Report - Appropriation",
  paragraph: "6-26",
  due: ["daily"],
  regional: false,
  filters: [...FUND_FILTERS, "allotment"],
  sections: async (view, filters) => [
    ...(await statusOfFunds(view, filters, {
      line: "allotment",
      balance: "allotted",
      title: "Allotments, and the rest of each apportionment",
      rest: ["apportioned", "Unallotted"],
      totalled: ["fund"],
    })),
    await authority(view, filters),
  ],
};
