import type { Connection, ExportRequest } from "@fundline/platform";
import { fiscalYearOf } from "@fundline/shared";
import { readTables } from "../books/store/tables.ts";
import { standardOf, standardOfTables } from "../data-act/reports/own-check.ts";
import type { Standard } from "../data-act/rules/rule.ts";
import { RULEBOOK } from "../subjects.ts";
import { viewOfMonth } from "./exports.ts";

/** What files from elsewhere are held against: the books' lists and, given a month, its SF-133. */
export async function dataActStandard(
  tx: Connection | undefined,
  request: ExportRequest,
): Promise<Standard> {
  const fiscalYear = fiscalYearOf(request.month ?? request.today);
  if (!tx) return { fiscalYear };
  if (request.month) return standardOf(await viewOfMonth(tx, request));
  return { fiscalYear, ...standardOfTables(await readTables(tx, RULEBOOK)) };
}
