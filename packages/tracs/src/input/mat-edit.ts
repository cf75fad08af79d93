import { type Day, dollars, type Month, monthOf, shiftMonth, sum } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import { SUBSIDY_TYPES } from "../tables/subsidy-types.ts";
import { editFields } from "./field-edits.ts";
import { isForwarded } from "./header-edits.ts";
import { atField, isEmpty, type MatRecord, numberIn, readMatDate, textIn } from "./records.ts";
import type { FieldKey } from "./releases.ts";
import { countFault, type Mat30 } from "./transmission-edit.ts";

// The second stage: each MAT30 and MAT31 by itself.

type Header = MatRecord<"header">;
type Summary = MatRecord<"summary">;
type Key = FieldKey<"summary">;

/** By claim type, from 1. */
const CLAIMS: readonly Key[] = [
  "unpaidRent",
  "damages",
  "rentUpVacancies",
  "regularVacancies",
  "debtService",
];
const APPROVED_CLAIMS: readonly Key[] = [
  "approvedUnpaidRent",
  "approvedDamages",
  "approvedRentUp",
  "approvedVacancies",
  "approvedDebtService",
];
const APPROVED: readonly Key[] = [
  "approvedRegular",
  "approvedAdjusted",
  ...APPROVED_CLAIMS,
  "approvedMiscellaneous",
];
const ADMINISTRATORS_OWN: readonly Key[] = [
  ...APPROVED,
  "approvedTotal",
  "toMortgage",
  "toDebts",
  "toProject",
  "fromReserves",
];

export function editDeletion(deletion: MatRecord<"deletion">): Finding[] {
  return [...editFields(deletion), ...editVoucherDate(deletion)];
}

function editVoucherDate(record: MatRecord<"summary" | "deletion">): Finding[] {
  const day = readMatDate(textIn(record, "voucherDate"));
  return day && !day.endsWith("-01")
    ? [atField(record, "voucherDate", "10", { expected: "01 as the day" })]
    : [];
}

/** A later month than this is taken for a slip of the keys. */
export function lastBillableMonth(today: Day): Month {
  return shiftMonth(monthOf(today), 12);
}

/** A MAT31 is spared this edit, so that such a voucher can be deleted if it is on file. */
function editMonth(summary: Summary, today: Day): Finding[] {
  const day = readMatDate(textIn(summary, "voucherDate"));
  const last = lastBillableMonth(today);
  const expected = `a month no later than ${last}, twelve after the processing date`;
  return day && monthOf(day) > last ? [atField(summary, "voucherDate", "F", { expected })] : [];
}

export function editMat30(mat30: Mat30, header: Header, today: Day): Finding[] {
  const { payment, summaries, claims, requests } = mat30;
  const miscounted = [
    ...countFault(payment, "summaries", "Q", summaries.length),
    ...countFault(payment, "claims", "Q", claims.length),
    ...countFault(payment, "requests", "Q", requests.length),
  ];
  const findings = [
    ...[payment, ...summaries, ...claims, ...requests].flatMap(editFields),
    ...miscounted,
    ...editClaims(claims, header),
  ];
  const [summary] = summaries;
  if (!summary) return findings;
  return [
    ...findings,
    ...editRequests(requests, summary, header),
    ...editVoucherDate(summary),
    ...editMonth(summary, today),
    ...editBySubsidyType(summary, header, claims.length > 0),
    ...editUnits(summary),
    ...editAmounts(summary, miscounted.length === 0 ? detailOf(mat30) : []),
    ...editApproval(summary, header),
  ];
}

const numbersIn = (summary: Summary, keys: readonly Key[]) =>
  keys.map((key) => numberIn(summary, key));

function editUnits(summary: Summary): Finding[] {
  const units = numbersIn(summary, ["subsidized", "abated", "vacant", "marketRent"]);
  const exceptions = numbersIn(summary, ["exceptionsAllocated", "tenantExceptions"]);
  return [
    ...addsUp(summary, "units", "A1", units, "fields 8 to 11"),
    ...addsUp(summary, "exceptions", "A2", exceptions, "fields 13 and 14"),
  ];
}

/** A field of section 2, and the amounts in sections 5 or 6 that make it up. */
type Detail = readonly [key: Key, code: Code, parts: (bigint | undefined)[], what: string];

function detailOf({ claims, requests }: Mat30): Detail[] {
  const amounts = (records: readonly MatRecord<"claim" | "request">[]) =>
    records.map((record) => numberIn(record, "amount"));
  const typesRead = claims.every((claim) => /^[1-5]$/.test(textIn(claim, "type")));
  return [
    ...(typesRead ? CLAIMS : []).map((key, at): Detail => {
      const ofType = claims.filter((claim) => textIn(claim, "type") === `${at + 1}`);
      return [key, "A3", amounts(ofType), `the section 5 records of type ${at + 1}`];
    }),
    ["miscellaneous", "A4", amounts(requests), "the section 6 records"],
  ];
}

/** The total is judged only once its parts are right. */
function editAmounts(summary: Summary, details: readonly Detail[]): Finding[] {
  const findings = details.flatMap((detail) => addsUp(summary, ...detail));
  if (findings.length > 0) return findings;
  const parts = numbersIn(summary, ["regular", "adjusted", ...CLAIMS, "miscellaneous"]);
  return addsUp(summary, "total", "A5", parts, "fields 18, 20 and 22 to 27");
}

/** A sum with an unreadable part is not checked: that part has its own message. */
function addsUp(
  summary: Summary,
  key: Key,
  code: Code,
  parts: readonly (bigint | undefined)[],
  what: string,
): Finding[] {
  const entered = numberIn(summary, key);
  if (entered === undefined || parts.includes(undefined)) return [];
  const total = sum(parts.map((part) => part ?? 0n));
  return entered === total
    ? []
    : [atField(summary, key, code, { expected: `${total}, the sum of ${what}` })];
}

const takesNoClaims = (header: Header) => ["2", "3"].includes(textIn(header, "subsidyType"));

const subsidyName = (header: Header) => SUBSIDY_TYPES[textIn(header, "subsidyType")];

function editClaims(claims: readonly MatRecord<"claim">[], header: Header): Finding[] {
  const seen = new Set<string>();
  return claims.flatMap((claim) => {
    if (takesNoClaims(header))
      return atField(claim, "type", "A8", { expected: `no section 5, for ${subsidyName(header)}` });
    const key = `${textIn(claim, "type")} ${textIn(claim, "claimId")}`;
    const repeated = seen.has(key);
    seen.add(key);
    return repeated
      ? atField(claim, "claimId", "11", { expected: "one record for each claim ID and type" })
      : [];
  });
}

function editRequests(
  requests: readonly MatRecord<"request">[],
  summary: Summary,
  header: Header,
): Finding[] {
  return requests.flatMap((request) => {
    const type = textIn(request, "type");
    if (type === "INTA" && isEmpty(textIn(header, "administrator")))
      return atField(request, "type", "A7", { detail: "the header has no CA ID" });
    return type === "ADMN" && !isApproved(summary, header)
      ? atField(request, "type", "A7", { detail: "no administrator has approved the voucher" })
      : [];
  });
}

function editBySubsidyType(summary: Summary, header: Header, claimsRefused: boolean): Finding[] {
  const mustBeZero = (code: Code, keys: readonly Key[]) =>
    keys
      .filter((key) => numberIn(summary, key))
      .map((key) => atField(summary, key, code, { expected: `zero, for ${subsidyName(header)}` }));
  if (["7", "8"].includes(textIn(header, "subsidyType")))
    return mustBeZero("A9", ["abated", "marketRent"]);
  return takesNoClaims(header) && !claimsRefused
    ? mustBeZero("A8", [...CLAIMS, ...APPROVED_CLAIMS, "claimUnits"]).slice(0, 1)
    : [];
}

/** A traditional administrator has no CA ID, and is told from a mere forwarder by its approving the voucher. */
export function isApproved(summary: Summary, header: Header): boolean {
  return !isEmpty(textIn(header, "administrator")) || (isForwarded(header) && hasApproval(summary));
}

function hasApproval(summary: Summary): boolean {
  return [...ADMINISTRATORS_OWN, "approvedDate" as const].some(
    (key) => !isEmpty(textIn(summary, key)),
  );
}

function editApproval(summary: Summary, header: Header): Finding[] {
  if (!isApproved(summary, header)) {
    const filled = ADMINISTRATORS_OWN.find((key) => numberIn(summary, key));
    return filled
      ? [atField(summary, filled, "2", { expected: "zero or blank, in fields 34 to 46" })]
      : [];
  }
  const expected = "a value, from a contract administrator";
  if (textIn(summary, "approvedRegular") === "" && !hasApproval(summary))
    return [
      atField(summary, "approvedRegular", "S", {
        expected: "the administrator's approval, in fields 34 to 42 and 47",
      }),
    ];
  const missing = [...APPROVED, "approvedTotal" as const]
    .filter((key) => textIn(summary, key) === "")
    .map((key) => atField(summary, key, "S", { expected }));
  const date = textIn(summary, "approvedDate");
  if (isEmpty(date))
    missing.push(atField(summary, "approvedDate", date === "" ? "S" : "Z", { expected }));
  if (missing.length > 0) return missing;

  const parts = numbersIn(summary, APPROVED);
  const findings = addsUp(summary, "approvedTotal", "A6", parts, "fields 34 to 41");
  return findings.length > 0 ? findings : editDistribution(summary);
}

/** Fields 43 to 46 are cents. Field 45 may be left at zero. */
function editDistribution(summary: Summary): Finding[] {
  const [total, paid] = numbersIn(summary, ["approvedTotal", "toProject"]);
  const kept = numbersIn(summary, ["toMortgage", "toDebts", "fromReserves"]);
  if (total === undefined || paid === undefined || kept.includes(undefined)) return [];
  const keptBack = sum(kept.map((amount) => amount ?? 0n));
  const left = total * 100n - keptBack;
  if (keptBack > 0n && left < 0n) {
    const expected = `at least ${dollars(keptBack)}, the sum of fields 43, 44 and 46`;
    return [atField(summary, "approvedTotal", "A6", { expected })];
  }
  return paid && paid !== left
    ? [atField(summary, "toProject", "12", { expected: `${left} cents, or ${dollars(left)}` })]
    : [];
}
