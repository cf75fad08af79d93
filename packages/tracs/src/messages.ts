import { type Explanation, fatal, type Finding as AnyFinding, warning } from "@fundline/shared";

// The chapter lists the codes that VCHER may carry. The appendix that defines them could not be
// found: N, X, S, K, E and Q have their known meanings, and the meanings of the rest are ours.

const resend = (mend: string) => `${mend}, and send the transmission again.`;

const FIELD_ERRORS = {
  N: fatal(
    "Field Is Not Numeric",
    "A numeric field holds something other than digits, zero-filled, after an optional minus sign.",
    resend("Correct the field"),
  ),
  X: fatal(
    "Field Is Not Alphanumeric",
    "The field holds a character that is not printable ASCII.",
    resend("Spell it without accents or control characters"),
  ),
  D: fatal("Invalid Date", "The field is not a date as MMDDYYYY.", resend("Correct the date")),
  T: fatal("Invalid Time", "The field is not a time as HHMMSS.", resend("Correct the time")),
  F: fatal(
    "Value Not Allowed",
    "The field is not one of the values that the guide lists for it, or the voucher is for a month more than twelve ahead.",
    resend("Correct the field"),
  ),
  P: fatal(
    "Negative Not Permitted",
    "The guide permits no negative amount in this field.",
    resend("Correct the amount"),
  ),
  A1: fatal(
    "Units Do Not Add Up",
    "Subsidized, abated, vacant and market-rent units must add up to the units in the contract.",
    resend("Correct the unit counts"),
  ),
  A2: fatal(
    "Exceptions Do Not Add Up",
    "Total exceptions must be those allocated to the project plus the tenant-based ones in use.",
    resend("Correct the exception counts"),
  ),
  A3: fatal(
    "Special Claims Do Not Add Up",
    "Section 2's amount for a claim type differs from the sum of the section 5 records of that type.",
    resend("Correct the summary or the claims"),
  ),
  A4: fatal(
    "Miscellaneous Requests Do Not Add Up",
    "Section 2's total differs from the sum of the section 6 records.",
    resend("Correct the summary or the requests"),
  ),
  A5: fatal(
    "Total Subsidy Does Not Add Up",
    "The total subsidy authorized differs from the sum of the amounts before it.",
    resend("Correct the total"),
  ),
  A6: fatal(
    "Approved Total Does Not Add Up",
    "The administrator's approved total differs from the sum of its approved amounts, or is less than its offsets and reserves.",
    resend("Correct the total"),
  ),
  A7: fatal(
    "Request Type Not Allowed for This Sender",
    "INTA is for a performance-based administrator, which has a CA ID, and ADMN for any administrator.",
    resend("Remove the request"),
  ),
  A8: fatal(
    "Special Claims Not Allowed",
    "Rent Supplement and RAP vouchers take no special claims.",
    resend("Remove the claims"),
  ),
  A9: fatal(
    "Must Be Zero for a PRAC",
    "A Section 202 or 811 PRAC has no abated and no market-rent units.",
    resend("Count those units as subsidized or vacant"),
  ),
  "10": fatal(
    "Voucher Date Must Be the First",
    "A voucher is for a month, and is dated its first day.",
    resend("Make the day 01"),
  ),
  "11": fatal(
    "Claim ID Repeated",
    "One claim ID appears twice with the same claim type.",
    resend("Merge or renumber the claims"),
  ),
  "12": warning(
    "Distribution Does Not Add Up",
    "The amount paid to the project is not the approved total less the mortgage, debts and reserves. Fundline pays what that leaves, whatever field 45 says.",
    "If the distribution is wrong, send a correction before the daily routine.",
  ),
  V1: fatal(
    "Voucher Already on File",
    "The contract already has a voucher for this month, or its Rent Supplement or RAP project has one under another number.",
    "To replace it, send a correction with its voucher ID.",
  ),
  V5: fatal(
    "Voucher Has Gone for Payment",
    "A voucher cannot be corrected or deleted once it has been sent to PAS, nor a negative one be made to owe less than has been set off.",
    "Put the difference on a later voucher as an adjustment, or have PAS withdraw the disbursement first.",
  ),
  V8: warning(
    "Units Differ From the Contract",
    "The voucher's total units are not those in the contracts table.",
    "Check the count, or have the contracts table corrected.",
  ),
  V9: warning(
    "May Repeat Another Voucher",
    "Another contract's voucher for this month may be the same bill. Only one of the two is paid until a person decides.",
    "If it is the same bill, delete one. If not, have the contracts table say so in `separate_from`.",
  ),
};

const MANDATORY_ERRORS = {
  S: fatal(
    "Mandatory Field Is Blank",
    "The field is mandatory, always or for this subsidy type or sender.",
    resend("Fill in the field"),
  ),
  Z: fatal(
    "Mandatory Field Is Zero",
    "The field is mandatory, and zero is not a valid entry for it.",
    resend("Fill in the field"),
  ),
  K: fatal(
    "Invalid Telecom Address",
    "The project's address is not TRACM and five digits, is not one that may send for the contract, or is not that of the voucher which it would change.",
    resend("Correct the address"),
  ),
  V: fatal(
    "Release Not Supported",
    "The record is of a release whose columns Fundline does not have.",
    "Send the voucher in release 2.0.2.C.",
  ),
  "2": fatal(
    "For Contract Administrators Only",
    "Only an administrator fills this field, approves a voucher or changes an approved one, and the sender is not known as one.",
    "Leave it to the contract's administrator. An administrator fills in the header's CA fields, and sends the transmission again.",
  ),
  V2: fatal(
    "Voucher ID Not on File",
    "The contract has no voucher with this ID for this month.",
    "Use the ID from the earlier response, or 9999999999 for a first submission.",
  ),
  V4: fatal(
    "Contract Not on File",
    "The contract, project number and subsidy type match no row of the contracts table.",
    "Correct the header, or have the contract loaded with `fundline tables load contracts`. Then send it again.",
  ),
};

const COUNT_ERRORS = {
  E: fatal(
    "Header Count Does Not Agree",
    "A count in the header differs from the records that follow it.",
    resend("Correct the count"),
  ),
  Q: fatal(
    "Section Count Does Not Agree",
    "A count in section 1 differs from the section records that follow it.",
    resend("Correct the count"),
  ),
  R: fatal(
    "Record Out of Sequence",
    "Records are numbered from 00001 at each header.",
    resend("Renumber the records"),
  ),
  W: fatal(
    "Record Out of Place",
    "The record is of no known type, is too long, or does not follow the one that it belongs to.",
    resend("Correct or remove the record"),
  ),
  VO: fatal(
    "Header and Trailer Not Paired",
    "Each VCHHR must be followed by its VCHND before the next VCHHR.",
    resend("Check that the file is whole"),
  ),
  V3: fatal(
    "Duplicate File",
    "A file with the same bytes was taken in before, or this very group was accepted from another file. Nothing in it was applied again.",
    "Nothing, if it was sent twice. Otherwise send it with a new time stamp.",
  ),
  V7: fatal(
    "Wrong Number of Vouchers",
    "A header covers one MAT30 at most, and at least one MAT30 or MAT31.",
    resend("Give each voucher its own header and trailer"),
  ),
};

export const CATALOGUE = { ...FIELD_ERRORS, ...MANDATORY_ERRORS, ...COUNT_ERRORS } satisfies Record<
  string,
  Explanation
>;

export type Code = keyof typeof CATALOGUE;

/** Which of VCHER's three fields carries the code. */
export function classOf(code: Code): "field" | "mandatory" | "count" {
  return code in FIELD_ERRORS ? "field" : code in MANDATORY_ERRORS ? "mandatory" : "count";
}

/** A finding with all that VCHER says of it. */
export interface Finding extends AnyFinding<Code> {
  readonly line: number;
  readonly recordType: string;
  readonly section: string;
  /** Counted from 1 at the header. */
  readonly recordNumber: number;
  readonly fieldNumber?: number;
  readonly reported?: number;
  readonly calculated?: number;
}

export function isFatal({ code }: Finding): boolean {
  return CATALOGUE[code].severity === "fatal";
}
