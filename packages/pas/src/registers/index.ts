import type { Subject } from "../subject.ts";
import { registerReports } from "./reports/on-request.ts";
import { tableChanges, tableListing } from "./reports/tables.ts";

/** The printed record of what each cycle took in, and of the tables (PAS 7-5 to 7-7). */
export const registers: Subject = {
  tacs: [],
  messages: {},
  reports: [...registerReports, tableListing, tableChanges],
};
