import { type Agency, AGENCY_TABLE, agencyIn, type Report } from "@fundline/shared";
import type { Queryable } from "../database.ts";
import { loadTables } from "./tables.ts";

export async function readAgency(db: Queryable, asOfTurn?: number): Promise<Agency> {
  return agencyIn((await loadTables(db, [AGENCY_TABLE], asOfTurn))[AGENCY_TABLE.name]);
}

/** A report under the name of the agency whose books it is from, and the time. */
export async function headed(db: Queryable, report: Report): Promise<Report> {
  return { ...report, agency: (await readAgency(db)).name, madeAt: new Date() };
}
