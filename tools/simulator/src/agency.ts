import type { Day } from "@fundline/shared";
import type { Cells, Step } from "./script.ts";

// The tables that every life begins with. They are small, so that slips run into one another.

export const FIRST_DAY: Day = "1985-05-06";

/**
 * A life is lived under the handbook's law, until two years' funds have been merged and the M account
 * has had time to pay, or under today's, until two have closed and had their late bills.
 */
export const ERAS = [
  { firstDay: FIRST_DAY, lastDay: "1989-01-31", bySymbol: false },
  { firstDay: "2017-05-06", lastDay: "2024-01-31", bySymbol: true },
] as const;

/** The last fiscal year in which a fund may pay. Only those of one year close. */
export function lastYearOf(fund: string): number {
  const year = Number(fund.split("/")[1]);
  return year ? Math.max(year + 5, 1993) : Infinity;
}

export const HEADQUARTERS = "H";
export const LOCCS = "L";

export const AREAS = [
  { region: "05", area: "01", name: "Chicago", state: "IL" },
  { region: "05", area: "02", name: "Detroit", state: "MI" },
  { region: "06", area: "01", name: "Fort Worth", state: "TX" },
] as const;

export const officeOf = (region: string) => region.slice(1);

export const CHICAGO = { region: "05", office: "5", name: "Chicago", station: "86050500" };

/** The appropriation that has a fund for each year, as well as a no-year fund. */
export const YEARLY = "0163";

/** Where what is owed to a closed fund goes. */
export const RECEIPTS = "3200/R";

/** Only the careful clerk touches this program, so whatever is sent for it must go through. */
export const SOUND = "SND";

const program = (code: string, appropriation: string, stages: string, more: Cells = {}): Cells => {
  const [consumption = "", obligation_point = "", last_stage = ""] = stages.split(" ");
  const uses = { consumption, obligation_point, last_stage };
  const attributes = { object_class: "410", park: `PARK${code}`, defc: "Q" };
  return { program: code, name: `Program ${code}`, appropriation, ...uses, ...attributes, ...more };
};

export const PROGRAMS: Readonly<Record<string, Cells>> = {
  CDB: program("CDB", "0162", "reservation obligation contract"),
  LOC: program("LOC", "0162", "obligation obligation obligation", {
    letters_of_credit: "yes",
    defc: "L",
  }),
  LIM: program("LIM", YEARLY, "reservation obligation contract", {
    limitations: "program region area state",
    units: "yes",
  }),
  REC: program("REC", YEARLY, "contract obligation contract", { recurring: "yes" }),
  LAT: program("LAT", YEARLY, "obligation reservation obligation", { funding_source: "R" }),
  ASG: program("ASG", YEARLY, "reservation reservation reservation", { control: "assignment" }),
  [SOUND]: program(SOUND, "0170", "reservation obligation contract"),
};

export function yearlyFund(fiscalYear: number): Cells {
  const year = { year: `${fiscalYear % 10}`, fiscal_year: `${fiscalYear}` };
  return { appropriation: YEARLY, ...year, title: "Yearly grants" };
}

/** In OMB's spelling. */
export const symbolFor = (fiscalYear: number) => `86-${YEARLY} /${fiscalYear % 100}`;

const load = (table: string, rows: readonly Cells[]): Step => ({
  day: FIRST_DAY,
  verb: "load",
  words: [table],
  rows,
});

export const OPENING: readonly Step[] = [
  load("regions", [CHICAGO]),
  load("areas", AREAS),
  load("appropriations", [
    ...["0162", YEARLY, "0170"].map((appropriation) => ({
      appropriation,
      year: "X",
      title: "Grants",
    })),
    ...[1985, 1986, 1987].map(yearlyFund),
  ]),
  load("programs", Object.values(PROGRAMS)),
];
