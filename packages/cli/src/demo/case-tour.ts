import type { Stage } from "./stage.ts";

const HEADINGS =
  "form,action,file_number,received,closed,closing_code,respondent,state,basis,agency";

const FIRST_WEEK = `${HEADINGS}
930.1A,A,05-88-06-0001-1,06/14/88,,,"Oak Realty, Inc.",IL,race,State Commission
930.1A,A,05-88-09-0002-1,09/31/88,,,OAK REALTY INC,IL,sex,
930.2,A,06-88-08-0001-3,08/01/88,,,Pine Housing Authority,TX,national-origin,
930.2,C,06-88-08-0001-3,,09/08/88,09,,,,
`;

const SECOND_WEEK = `${HEADINGS}
930.1A,C,05-88-06-0001-1,,09/12/88,11,,,,
930.1A,C,05-88-09-0002-1,09/01/88,,,,,,
930.2,C,06-88-08-0001-3,,09/08/88,09,,,,
`;

/** The first week has a date that does not exist and a change that comes too soon. The second mends both. */
export async function keepCases(stage: Stage): Promise<void> {
  await stage.heading("Fair-housing cases: two weekly runs");
  await stage.process("1988-09-16", { "cases-week-1.csv": FIRST_WEEK });
  await stage.process("1988-09-23", { "cases-week-2.csv": SECOND_WEEK });
  await stage.report("CASES-REPEAT", "1988-09-23");
}
