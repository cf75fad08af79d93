import { type Day, firstDayOf, lastDayOf, type Month, shiftMonth } from "@fundline/shared";
import type { Office } from "../../fixtures/dist/index.js";
import type { Agency } from "./agency.ts";
import { settle } from "./settle.ts";
import { batches, cardAt, fund } from "./workload.ts";

// Books with three areas in each of ten regions, kept month by month.

const OFFICES: Office[] = Array.from({ length: 30 }, (_, n) => ({
  region: String((n % 10) + 1).padStart(2, "0"),
  area: `0${Math.floor(n / 10) + 1}`,
}));

const CLOSED_MONTHS = 24;

const OPEN_MONTH = "2025-10";

export const TODAY = lastDayOf(OPEN_MONTH);

export interface Workload {
  readonly projects: number;
  /** Cards in the two closed years, and in the open month. */
  readonly closed: number;
  readonly open: number;
}

export const routine = (agency: Agency, day: Day, ...words: string[]) =>
  agency.run(["run", ...words, "--date", day]);

/** Each closed month's payments are made before it closes. The open month's are left due. */
export async function keepBooks(agency: Agency, { projects, closed, open }: Workload) {
  let posted = 0;
  async function post(month: Month, count: number): Promise<void> {
    const date = firstDayOf(month);
    const cards = batches(count, (at) => {
      const project = (posted + at) % projects;
      return {
        ...cardAt(posted + at, projects, project),
        ...OFFICES[project % OFFICES.length],
        date,
      };
    });
    await agency.run([
      "process",
      await agency.write("cards.txt", cards),
      "--date",
      lastDayOf(month),
    ]);
    posted += count;
  }

  const months = closed > 0 ? CLOSED_MONTHS : 0;
  await fund(agency, projects, OFFICES, firstDayOf(shiftMonth(OPEN_MONTH, -months)));
  // As our migrations do. Without it, an earlier build may read the whole journal for each card that it posts.
  await agency.db.query("alter table pas.journal alter project set (n_distinct = 1000)");
  await agency.db.query("analyze pas.journal");
  for (let left = months; left > 0; left--) {
    const month = shiftMonth(OPEN_MONTH, -left);
    const quietly = (...words: string[]) =>
      routine(agency, lastDayOf(month), ...words, "--omit", "reports");
    await post(month, Math.ceil((closed - posted) / left));
    await quietly("daily");
    await quietly("month-end", "--final");
    if (month.endsWith("-09")) await quietly("year-end", "--final");
  }
  await post(OPEN_MONTH, open);
  await settle(agency);
}
