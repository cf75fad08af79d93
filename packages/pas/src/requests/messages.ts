import { fatal } from "@fundline/shared";

/** A request is never kept for correction (PAS 5-3c). */
const resend = (mend: string) => `${mend}, and send the request again in a new batch.`;

export const REQUEST_MESSAGES = {
  "218": fatal(
    "As of Date Invalid",
    "The as-of date is not a date, or has not come yet.",
    resend("Correct or blank the date"),
  ),
  "219": fatal(
    "Distribution Code Invalid",
    "The distribution code is not A, B or C.",
    resend("Correct the code"),
  ),
  "220": fatal(
    "Report Number Invalid",
    "No report that can be requested has this number or id.",
    resend("Correct the report"),
  ),
  "221": fatal(
    "Special Request Parameter Invalid",
    "A field is malformed, or is not one that this report can be narrowed by.",
    resend("Correct or blank the field"),
  ),
  "223": fatal(
    "Appropriation Number, Program Invalid",
    "The program is unknown, or belongs to another appropriation.",
    resend("Correct the program"),
  ),
  "224": fatal(
    "Appropriation Number, Fiscal Year Invalid",
    "The appropriation has no fund of this year.",
    resend("Correct the year"),
  ),
  "225": fatal(
    "Region Number Invalid",
    "The region is not in the regions table.",
    resend("Correct the region"),
  ),
  "226": fatal(
    "Region Number, Area Number Invalid",
    "The area is not one of the region's, or comes with no region.",
    resend("Correct the area"),
  ),
  "233": fatal(
    "Duplicate Special Request Record",
    "The office has asked for the same report in this cycle.",
    "Nothing: the first request's report is made.",
  ),
  "234": fatal(
    "Columns 43-80 Must Be Blank",
    "There is text past the end of the request.",
    resend("Realign the card"),
  ),
  "236": fatal(
    "Allotment Number Invalid",
    "The allotment is not one letter or digit.",
    resend("Correct the allotment"),
  ),
  "244": fatal(
    "Region, Area, and Project Number Must Be Blank",
    "The report is of the whole department.",
    resend("Blank the field"),
    "The name does not say for which reports.",
  ),
  "261": fatal(
    "Request Denied, Data Outside Region Bounds",
    "A region may ask only for its own data.",
    "Ask Headquarters for the report.",
  ),
  "262": fatal(
    "Request Denied, Would Generate Duplicate Report",
    "Another office's request in this cycle already sends the same report to the same offices.",
    "Nothing: the other request's report is made.",
    "The name does not say how it differs from 233.",
  ),
};
