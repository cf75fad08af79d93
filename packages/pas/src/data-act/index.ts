import type { Subject } from "../subject.ts";
import { gapsExport } from "./reports/gaps.ts";
import { checkReport, fileExport, fileReport } from "./reports/reports.ts";
import { FILES } from "./rules/layouts.ts";

/** Files A, B and C for Treasury's Data Broker, and the Broker's rules. It posts nothing. */
export const dataAct: Subject = {
  tacs: [],
  messages: {},
  reports: [checkReport, ...FILES.map(fileReport)],
  exports: {
    ...Object.fromEntries(
      FILES.map((file) => [`data-act-${file.toLowerCase()}`, fileExport(file)]),
    ),
    "data-act-gaps": gapsExport,
  },
};
