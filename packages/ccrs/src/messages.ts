import { type Explanation, fatal, type Finding as AnyFinding, warning } from "@fundline/shared";

// The numbers and their names are those of CCRS 2-6a(3). The chapter gives no numbers for the other
// errors, so ours are words.

const AGAIN = "Correct the file number, and send the transaction again.";
const BY_CHANGE = "Send a change with the right value.";

function acceptedFatal(text: string, cause: string, remedy: string): Explanation {
  const meaning = `${cause} The case is kept, and is left out of the management reports until it is mended.`;
  return { severity: "accepted-fatal", text, meaning, remedy };
}

export const CATALOGUE = {
  "01": fatal(
    "Region Code Not Within Prescribed Range of 01-10",
    "The first part of the file number, RR-YY-MM-SSSS-A, is not a region.",
    AGAIN,
  ),
  "02": fatal(
    "Fiscal Year Not Within Prescribed Range",
    "The second part of the file number must be TQ, or a year from 69 to 85 or to the processing date's fiscal year if that is later.",
    AGAIN,
  ),
  "03": fatal(
    "Month Not Within Prescribed Range of 01-12",
    "The third part of the file number is not a month.",
    AGAIN,
  ),
  "04": fatal(
    "Serial Not Numeric or Serial Is Zero",
    "The fourth part of the file number is not a number from 0001 to 9999.",
    AGAIN,
  ),
  "05": fatal("Authority Code Invalid", "The last part of the file number is not 1 to 7.", AGAIN),
  "86": fatal(
    "No Master Record to Delete, Transaction Rejected",
    "The form's master file has no such case. A run takes all deletions before any addition.",
    "Check the form and the file number. To delete a case that this run added, send the deletion in the next run.",
  ),
  "87": fatal(
    "No Master Record to Change, Transaction Rejected",
    "The form's master file had no such case before this run, or this run deleted it.",
    "Check the form and the file number. To change a case that this run added, send the change in the next run.",
  ),
  "88": fatal(
    "Invalid Type of Update Code",
    "The action is not A, C or D.",
    "Correct the action, and send the transaction again.",
  ),
  "98": fatal(
    "Duplicate of a Previous Add Update",
    "This run has already added a case with this form and file number.",
    "If it is another case, send it again under a file number of its own.",
  ),
  "99": fatal(
    "Duplicate of an Existing Master Record",
    "The form's master file already has this file number.",
    "Send a change, or send a deletion and the addition in one run to replace the case.",
  ),
  FORM: fatal(
    "Form Not Known",
    "The form is none of the six that have a master file.",
    "Correct the form, and send the transaction again.",
  ),
  "OTHER-REGION": fatal(
    "Case of Another Region",
    "The sender may speak for one office, and the file number is not of that office's region.",
    "Correct the file number, or have that region or Headquarters send the transaction.",
  ),
  "DUPLICATE-FILE": fatal(
    "File Already Received",
    "A file with the same bytes has changed cases, or waits for its run, so this one changes nothing.",
    "Nothing, if it was sent twice by mistake. To repeat a transaction, send it in a file that differs, as by a note.",
  ),
  "RECEIVED-DATE": acceptedFatal(
    "Received or Opened Date Missing or Invalid",
    "Every case needs the date on which the complaint was received or the review was opened, which cannot be in the future.",
    BY_CHANGE,
  ),
  "CLOSED-DATE": acceptedFatal(
    "Closed Date Missing or Invalid",
    "The closed date is no date, is in the future, is before the received date, or is missing beside a closing code.",
    "Send a change with the right date. To reopen the case, send nines in both closed and closing_code.",
  ),
  "CLOSING-CODE": acceptedFatal(
    "Closing Code Missing or Invalid",
    "The closing code is not in the closing-codes table, or is missing beside a closed date.",
    "Send a change with the right code, or add the code to the table before the next run.",
  ),
  "INVALID-DATA": warning(
    "Data Not Valid for Its Field",
    "A field that is not critical holds something that it may not. It is kept as entered.",
    "Send a change with the right value, or with nines to blank the field.",
  ),
  "DATE-ORDER": warning(
    "Dates Out of Order",
    "A milestone is before the case was received or before the step that it follows, or is after the case was closed.",
    BY_CHANGE,
  ),
  "FUTURE-DATE": warning(
    "Date Is in the Future",
    "A milestone is later than the run's processing date.",
    BY_CHANGE,
  ),
  "OTHER-AUTHORITY": warning(
    "Authority Not Usual for the Form",
    "The file number's authority is valid, but its cases belong on another form.",
    "Delete the case, and add it with the right form and file number.",
  ),
  "NOT-ON-FORM": warning(
    "Field Not on the Form",
    "The row has a value in a column that belongs to other forms. The case does not take it.",
    "Check the form, and leave the column blank in its rows.",
  ),
  VOID: warning(
    "Transaction Marked Void",
    "The transaction was processed, and changed nothing.",
    "Nothing, unless it was marked by mistake: then send it again without the mark.",
  ),
} as const;

export type Code = keyof typeof CATALOGUE;

export type Finding = AnyFinding<Code>;

export const rejects = ({ code }: Finding) => CATALOGUE[code].severity === "fatal";

/** CCRS 2-6a(2): only an accepted fatal error keeps a case out of the reports. */
export const isReportable = (errors: readonly Finding[]) =>
  errors.every(({ code }) => CATALOGUE[code].severity !== "accepted-fatal");
