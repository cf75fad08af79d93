import { type Card, writeBatch } from "@fundline/pas";
import {
  areasTable,
  BLOCK_GRANTS,
  CHICAGO,
  fundingCards,
  type Office,
  payeesSheet,
  type Project,
  projectCard,
  USUAL_TABLES,
} from "../../fixtures/dist/index.js";
import type { Agency } from "./agency.ts";

export const FIRST_DAY = "2025-01-06";

const CARDS_A_BATCH = 1000;

export const projectNumber = (n: number) => `P-${String(n).padStart(6, "0")}`;

export const firstProjects = (length: number, offices = [CHICAGO]): Project[] =>
  Array.from({ length }, (_, n) => ({
    ...BLOCK_GRANTS,
    ...(offices[n % offices.length] ?? CHICAGO),
    project: projectNumber(n),
  }));

export const documentNumber = (n: number) => n.toString(36).toUpperCase().padStart(5, "0");

/** A subassignment for each office, and a payee for each project. */
export async function fund(
  agency: Agency,
  projects: number,
  offices: Office[] = [CHICAGO],
  day = FIRST_DAY,
  nameOf?: (at: number) => string,
): Promise<void> {
  for (const [table, rows] of Object.entries({ ...USUAL_TABLES, areas: areasTable(offices) }))
    await agency.run(["tables", "load", table, await agency.write(`${table}.csv`, rows)]);

  const files = [
    await agency.write(
      "funding.txt",
      writeBatch(
        "HZZ",
        fundingCards(9_000_000_000_000n / BigInt(offices.length), day, BLOCK_GRANTS, offices),
      ),
    ),
    await agency.write(
      "payees.csv",
      payeesSheet("HZY", firstProjects(projects, offices), undefined, nameOf),
    ),
  ];
  await agency.run(["process", ...files, "--date", day]);
}

const ROUND = [
  ["301", 10_000n],
  ["176F", 50_000n],
  ["301", 10_000n],
  ["176RF", 5_000n],
  ["301", 10_000n],
] as const;

/**
 * The nth card of an endless stream that takes the projects in turn, so that neighbours share nothing.
 * `ahead` puts its project that much further on in the round of TACs.
 */
export function cardAt(n: number, projects: number, ahead = 0): Card {
  const round = Math.floor(n / projects);
  const [tac, least] = (round > 0 && ROUND[(round - 1 + ahead) % ROUND.length]) || [
    "176N",
    10_000_000n,
  ];
  const card = projectCard(tac, projectNumber(n % projects), least + BigInt(n % 997), FIRST_DAY);
  return { ...card, document: documentNumber(n) };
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
