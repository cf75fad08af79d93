import { counted } from "@fundline/shared";
import { posted } from "./pas-tour.ts";
import { type Stage, tell } from "./stage.ts";

/** Two complaints and a compliance review. One has a date that does not exist. */
export async function keepCases(stage: Stage, year: number): Promise<void> {
  const yy = String(year).slice(2);
  const outcomes = await stage.process(
    `${year}-09-16`,
    "cases.csv",
    `form,action,file_number,received,respondent,state,basis,agency
930.1A,A,05-${yy}-06-0001-1,06/14/${yy},"Example Realty, Inc.",IL,race,State Commission
930.1A,A,05-${yy}-09-0002-1,09/31/${yy},Sample Apartments,IL,sex,
930.2,A,06-${yy}-08-0001-3,08/01/${yy},Mockford Housing Authority,TX,national-origin,
`,
  );
  const faulty = outcomes.filter(({ messages }) => messages.length > 0).length;
  const added = counted(posted(outcomes).length, "fair-housing case");
  await tell("Cases", `${added} added, ${faulty} with an error to mend.`);
}
