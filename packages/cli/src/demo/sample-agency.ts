import type { Card } from "@fundline/pas";
import type { Cents } from "@fundline/shared";

// The appropriations and their amounts are HUD's budget authority for fiscal 1988. The programs'
// settings, the projects and the payees are invented.

export interface SampleProgram {
  readonly code: string;
  readonly name: string;
  readonly appropriation: string;
  readonly year: "8" | "X";
  readonly authority: Cents;
}

// prettier-ignore
const THOUSANDS_OF_DOLLARS = [
  ["CDB", "Community Development",           "0162", "X", 2_880_000n],
  ["PHO", "Public Housing Operating",        "0163", "8", 1_450_000n],
  ["UDA", "Urban Development Action Grants", "0170", "X",   216_000n],
  ["SUP", "Supportive Housing",              "0188", "X",    64_250n],
  ["HOM", "Urban Homesteading",              "0171", "X",    14_400n],
  ["ESG", "Emergency Shelter",               "0181", "X",     8_000n],
  ["MFH", "Manufactured Homes",              "5271", "X",     5_040n],
  ["FHA", "Fair Housing",                    "0144", "8",     4_800n],
] as const;

const PROGRAMS: readonly SampleProgram[] = THOUSANDS_OF_DOLLARS.map(
  ([code, name, appropriation, year, thousands]) => ({
    code,
    name,
    appropriation,
    year,
    authority: thousands * 100_000n,
  }),
);

// prettier-ignore
const AREAS = [
  { region: "01", area: "01", city: "Boston",        state: "MA", zip: "02222" },
  { region: "02", area: "01", city: "New York",      state: "NY", zip: "10278" },
  { region: "04", area: "01", city: "Atlanta",       state: "GA", zip: "30303" },
  { region: "05", area: "01", city: "Chicago",       state: "IL", zip: "60604" },
  { region: "05", area: "02", city: "Detroit",       state: "MI", zip: "48226" },
  { region: "09", area: "01", city: "San Francisco", state: "CA", zip: "94102" },
];

const PROJECTS_AN_AREA = 3;

export interface SampleProject {
  readonly program: SampleProgram;
  readonly office: (typeof AREAS)[number];
  readonly number: string;
  /** Counts all the projects, from 0. */
  readonly index: number;
  readonly award: Cents;
}

export const subassignment = (program: SampleProgram): Cents => (program.authority * 15n) / 100n;

export const PROJECTS: readonly SampleProject[] = PROGRAMS.flatMap((program) =>
  AREAS.flatMap((office) =>
    Array.from({ length: PROJECTS_AN_AREA }, (_, serial) => ({ program, office, serial })),
  ),
).map(({ program, office, serial }, index) => ({
  program,
  office,
  index,
  number: `${program.code}-88-${office.state}-${String(serial + 1).padStart(3, "0")}`,
  award: (subassignment(program) * BigInt(18 + ((index * 7) % 13))) / 100n,
}));

export function csv(header: string, rows: readonly (readonly string[])[]): string {
  return [header, ...rows.map((row) => row.join(","))].map((line) => `${line}\n`).join("");
}

export const TABLE_FILES = {
  areas: csv(
    "region,area,name",
    AREAS.map(({ region, area, city }) => [region, area, `${city} Area Office`]),
  ),
  appropriations: csv(
    "appropriation,year,fiscal_year,available_through,title",
    PROGRAMS.map(({ appropriation, year, name }) => [
      appropriation,
      year,
      year === "X" ? "" : "1988",
      year === "X" ? "" : "1988",
      name,
    ]),
  ),
  programs: csv(
    "program,name,appropriation,consumption,obligation_point,last_stage",
    PROGRAMS.map(({ code, name, appropriation }) => [
      code,
      name,
      appropriation,
      "reservation",
      "obligation",
      "contract",
    ]),
  ),
};

const SAMPLE_ROUTING = "123456780";

export function payeeFile(batch: string, projects: readonly SampleProject[]): string {
  return csv(
    "batch,tac,program,region,area,project,name,address,city,state,zip,routing,bank_account",
    projects.map(({ program, office: { region, area, city, state, zip }, number, index }) => [
      batch,
      "701",
      program.code,
      region,
      area,
      number,
      `${city} Grantee ${index + 1}`,
      `${index + 100} Main Street`,
      city,
      state,
      zip,
      SAMPLE_ROUTING,
      `${7000 + index}`,
    ]),
  );
}

/** Each appropriation, from its authority down to the areas. */
export function fundingCards(date: string): Card[] {
  return PROGRAMS.flatMap((program) => {
    const fund = { program: program.code, year: program.year, date };
    const amount = subassignment(program);
    return [
      ...["010", "020", "030"].map((tac) => ({ ...fund, tac, amount: program.authority })),
      { ...fund, tac: "040", allotment: "A", amount: program.authority },
      ...AREAS.flatMap(({ region, area }) => [
        { ...fund, tac: "080", allotment: "A", region, amount },
        { ...fund, tac: "082", allotment: "A", region, area, amount },
      ]),
    ];
  });
}

export function projectCard({ program, office, number }: SampleProject, card: Card): Card {
  return {
    program: program.code,
    year: program.year,
    allotment: "A",
    region: office.region,
    area: office.area,
    project: number,
    ...card,
  };
}

/** A project is reserved, obligated and put under contract in three months running, then draws monthly. */
export function activityCards(monthOfYear: number, date: string): Card[] {
  return PROJECTS.flatMap((project) => {
    const age = monthOfYear - (project.index % 4);
    const tac = ["126N", "153", "176"][age];
    if (tac) return [projectCard(project, { tac, amount: project.award, date })];
    if (age < 0) return [];
    const document = `V${String(monthOfYear + 1).padStart(2, "0")}`;
    return [projectCard(project, { tac: "301", amount: project.award / 12n, document, date })];
  });
}

/** The certification of a schedule that the system made, and Treasury's confirmation of it. */
export function confirmationCards(schedule: string, amount: Cents, date: string): Card[] {
  return [
    { tac: "480", schedule, date, certified: date },
    { tac: "486", schedule, date, amount, reported: date },
  ];
}
