import { type Cents, csvRows, type Day, plainAmount } from "@fundline/shared";

// The programs, their main accounts, their periods of availability and their assistance listings are
// HUD's. The agency, the amounts, the awards and the grantees are made up.

export const AGENCY = { name: "Example Grants Agency", station: "12345678" };

export type Row = Readonly<Record<string, string | Cents | undefined>>;

// prettier-ignore
const PROGRAMS = {
  CDBG: { main: "0162", years: 3, listing: "14.218", name: "Community Development Block Grants", title: "Community Development Fund" },
  HOME: { main: "0205", years: 4, listing: "14.239", name: "HOME Investment Partnerships",       title: "HOME Investment Partnerships Program" },
  COC:  { main: "0192", years: 3, listing: "14.267", name: "Continuum of Care",                  title: "Homeless Assistance Grants" },
  PBRA: { main: "0303", years: 0, listing: "14.195", name: "Project-Based Rental Assistance",    title: "Project-Based Rental Assistance" },
};

// prettier-ignore
const AREAS = [
  { region: "01", area: "01", area_name: "Boston",        state: "MA", zip: "02222" },
  { region: "04", area: "01", area_name: "Atlanta",       state: "GA", zip: "30303" },
  { region: "05", area: "01", area_name: "Chicago",       state: "IL", zip: "60604" },
  { region: "09", area: "01", area_name: "San Francisco", state: "CA", zip: "94102" },
];

const TOWNS = [
  "Sampleton",
  "Exampleville",
  "Mockford",
  "Testburg",
  "Demo Falls",
  "Placeholder Park",
];

export interface SampleFund {
  readonly program: keyof typeof PROGRAMS;
  readonly fund: string;
  readonly firstYear: number;
}

export interface SampleAward extends SampleFund {
  readonly office: (typeof AREAS)[number];
  readonly project: string;
  readonly town: string;
  readonly serial: number;
  readonly amount: Cents;
}

/** The agency in one fiscal year, at whose end one of its funds expires and another closes. */
export function sampleAgency(year: number) {
  const endingIn = (program: SampleFund["program"], last: number): SampleFund => {
    const { main, years } = PROGRAMS[program];
    const firstYear = last - Math.max(years - 1, 0);
    return { program, firstYear, fund: `086-${years ? `${firstYear}/${last}` : "X"}-${main}-000` };
  };
  const funds = {
    current: endingIn("CDBG", year + 1),
    expiring: endingIn("HOME", year),
    expired: endingIn("COC", year - 2),
    closing: endingIn("COC", year - 5),
    noYear: endingIn("PBRA", year - 1),
  };
  let serial = 0;
  const awardsIn = (fund: SampleFund, each: number): SampleAward[] =>
    AREAS.flatMap((office) =>
      Array.from({ length: each }, () => ({
        ...fund,
        office,
        serial: ++serial,
        project: `${fund.program}-${fund.firstYear}-${office.state}-${String(serial).padStart(3, "0")}`,
        town: TOWNS[serial % TOWNS.length] ?? "",
        amount: BigInt(12 + ((serial * 7) % 23)) * 60_000_00n,
      })),
    );
  const enacted = endingIn("CDBG", year + 2);
  const awards = Object.values(funds).flatMap((fund) => awardsIn(fund, 2));
  return { year, funds, awards, enacted, newAwards: awardsIn(enacted, 1) };
}

export type SampleAgency = ReturnType<typeof sampleAgency>;

export async function csv(rows: readonly Row[]): Promise<string> {
  let text = "";
  for await (const part of csvRows([...new Set(rows.flatMap(Object.keys))], [rows])) text += part;
  return text;
}

const placeOf = ({ fund, program, office: { region, area }, project }: SampleAward) => ({
  fund,
  program,
  region,
  area,
  project,
});

function payeeOf({ town, serial, office: { state, zip } }: SampleAward): Row {
  return {
    name: `City of ${town}`,
    address: `${serial} Example Street`,
    city: town,
    state,
    zip,
    tin: `9900000${String(serial).padStart(2, "0")}`,
    routing: "123456780",
    bank_account: `${700_000 + serial}`,
  };
}

export function fundsSheet({ funds }: SampleAgency): Row[] {
  return Object.values(funds).map(({ fund, program }, at) => ({
    fund,
    title: PROGRAMS[program].title,
    unobligated: BigInt(5 - at) * 150_000_00n,
  }));
}

export function awardsSheet({ awards, funds }: SampleAgency): Row[] {
  return awards.map((award) => ({
    ...placeOf(award),
    program_name: PROGRAMS[award.program].name,
    area_name: award.office.area_name,
    obligated: award.amount,
    disbursed: (award.amount * (award.fund === funds.closing.fund ? 9n : 4n)) / 12n,
    fain: award.project.replaceAll("-", ""),
    listing: PROGRAMS[award.program].listing,
    ...payeeOf(award),
  }));
}

/** The year's own appropriation, from Congress down to the areas, and the awards that are made from it. */
export function enactment({ enacted, newAwards }: SampleAgency, amount: Cents, date: Day): Row[] {
  const fund = { office: "HQ", program: enacted.program, fund: enacted.fund, date };
  const share = amount / BigInt(AREAS.length);
  return [
    ...["authorize", "warrant", "apportion"].map((tac) => ({ ...fund, tac, amount })),
    { ...fund, tac: "allot", allotment: "A", amount },
    ...newAwards.flatMap((award) => {
      const { region, area, project, program } = placeOf(award);
      return [
        { ...fund, tac: "assign", allotment: "A", region, amount: share },
        { ...fund, tac: "subassign", allotment: "A", region, area, amount: share },
        awardRow(award, date),
        { office: "HQ", tac: "payee", program, region, area, project, ...payeeOf(award) },
      ];
    }),
  ];
}

export function fundRow({ fund, program }: SampleFund): Row {
  return { symbol: fund, title: PROGRAMS[program].title };
}

export function awardRow(award: SampleAward, date: Day): Row {
  return {
    office: "HQ",
    tac: "award",
    ...placeOf(award),
    allotment: "A",
    amount: award.amount,
    date,
  };
}

/** A twelfth of the award, on the month's invoice. */
export function paymentRow({ program, project, amount }: SampleAward, date: Day): Row {
  const document = `INV-${date.slice(0, 7)}`;
  return {
    office: "HQ",
    tac: "payment",
    program,
    project,
    document,
    amount: plainAmount(amount / 12n),
    date,
  };
}
