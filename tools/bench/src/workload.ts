import { type Card, writeBatch } from "@fundline/pas";
import type { Agency } from "./agency.ts";

export const FIRST_DAY = "2025-01-06";

const CARDS_A_BATCH = 1000;
const OFFICE = { allotment: "A", region: "05", area: "01" };
const FUND = { program: "BEN", year: "X" };

const TABLES = {
  areas: "region,area,name\n05,01,Chicago\n",
  appropriations: "appropriation,year,title\n0162,X,Benchmark\n",
  programs:
    "program,name,appropriation,consumption,obligation_point,last_stage\n" +
    "BEN,Benchmark,0162,reservation,obligation,contract\n",
};

export const projectNumber = (n: number) => `P-${String(n).padStart(6, "0")}`;

export const documentNumber = (n: number) => n.toString(36).toUpperCase().padStart(5, "0");

/** One subassignment, and a payee for each project. */
export async function fund(agency: Agency, projects: number): Promise<void> {
  for (const [table, rows] of Object.entries(TABLES))
    await agency.run(["tables", "load", table, await agency.write(`${table}.csv`, rows)]);

  const { allotment, region } = OFFICE;
  const funded = { ...FUND, amount: 9_000_000_000_000n, document: "FUNDS", date: FIRST_DAY };
  const chain: Card[] = [
    ...["010", "020", "030"].map((tac) => ({ tac, ...funded })),
    { tac: "040", ...funded, allotment },
    { tac: "080", ...funded, allotment, region },
    { tac: "082", ...funded, ...OFFICE },
  ];
  const payees = Array.from(
    { length: projects },
    (_, n) => `HZY,701,BEN,05,01,${projectNumber(n)},Grantee ${n},1 Main St,Chicago,IL,60601\n`,
  );
  const files = [
    await agency.write("funding.txt", writeBatch("HZZ", chain)),
    await agency.write("payees.csv", [
      "batch,tac,program,region,area,project,name,address,city,state,zip\n",
      ...payees,
    ]),
  ];
  await agency.run(["process", ...files, "--date", FIRST_DAY]);
}

const ROUND = [
  ["301", 10_000n],
  ["176F", 50_000n],
  ["301", 10_000n],
  ["176RF", 5_000n],
  ["301", 10_000n],
] as const;

/** The nth card of an endless stream that takes the projects in turn, so that neighbours share nothing. */
export function cardAt(n: number, projects: number): Card {
  const round = Math.floor(n / projects);
  const [tac, least] = (round > 0 && ROUND[(round - 1) % ROUND.length]) || ["176N", 10_000_000n];
  return {
    tac,
    ...FUND,
    ...OFFICE,
    project: projectNumber(n % projects),
    document: documentNumber(n),
    amount: least + BigInt(n % 997),
    date: FIRST_DAY,
  };
}

/** Headquarters' batches, so that each card is on two offices' registers. */
export function* batches(
  count: number,
  card: (at: number) => Card,
  firstBatch = 0,
): Iterable<string> {
  for (let start = 0; start < count; start += CARDS_A_BATCH) {
    const serial = (firstBatch + start / CARDS_A_BATCH).toString(36).toUpperCase();
    const length = Math.min(CARDS_A_BATCH, count - start);
    yield writeBatch(
      `H${serial.padStart(2, "0")}`,
      Array.from({ length }, (_, at) => card(start + at)),
    );
  }
}
