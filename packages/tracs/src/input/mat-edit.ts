import { plainAmount, sum } from "@fundline/shared";
import type { Code, Finding } from "../catalogue.ts";
import { editFields } from "./field-edits.ts";
import { atField, isEmpty, type MatRecord, numberIn, readMatDate, textIn } from "./records.ts";
import { type FieldKey, SUBSIDY_TYPES } from "./releases.ts";
import { countFault, isForwarded, type Mat30 } from "./transmission-edit.ts";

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

export function editMat30(
  { payment, summaries, claims, requests }: Mat30,
  header: Header,
): Finding[] {
  const findings = [
    ...[payment, ...summaries, ...claims, ...requests].flatMap(editFields),
    ...(numberIn(payment, "summaries") === 1n
      ? countFault(payment, "summaries", "Q", summaries.length)
      : []),
    ...countFault(payment, "claims", "Q", claims.length),
    ...countFault(payment, "requests", "Q", requests.length),
    ...editClaims(claims, header),
    ...editRequests(requests, header),
  ];
  const [summary] = summaries;
  if (!summary) return findings;

  const own = (...keys: Key[]) => keys.map((key) => numberIn(summary, key));
  const amounts = (records: readonly MatRecord<"claim" | "request">[]) =>
    records.map((record) => numberIn(record, "amount"));
  const claimTypesRead = claims.every((claim) => /^[1-5]$/.test(textIn(claim, "type")));
  return [
    ...findings,
    ...editVoucherDate(summary),
    ...addsUp(
      summary,
      "units",
      "A1",
      own("subsidized", "abated", "vacant", "marketRent"),
      "fields 8 to 11",
    ),
    ...addsUp(
      summary,
      "exceptions",
      "A2",
      own("exceptionsAllocated", "tenantExceptions"),
      "fields 13 and 14",
    ),
    ...(claimTypesRead ? CLAIMS : []).flatMap((key, at) =>
      addsUp(
        summary,
        key,
        "A3",
        amounts(claims.filter((claim) => textIn(claim, "type") === `${at + 1}`)),
        `the section 5 records of type ${at + 1}`,
      ),
    ),
    ...addsUp(summary, "miscellaneous", "A4", amounts(requests), "the section 6 records"),
    ...addsUp(
      summary,
      "total",
      "A5",
      own("regular", "adjusted", ...CLAIMS, "miscellaneous"),
      "fields 18, 20 and 22 to 27",
    ),
    ...editBySubsidyType(summary, header, claims.length > 0),
    ...editApproval(summary, header),
  ];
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

function editRequests(requests: readonly MatRecord<"request">[], header: Header): Finding[] {
  return requests.flatMap((request) => {
    const type = textIn(request, "type");
    if (type === "INTA" && isEmpty(textIn(header, "administrator")))
      return atField(request, "type", "A7", { detail: "the header has no CA ID" });
    return type === "ADMN" && !isForwarded(header)
      ? atField(request, "type", "A7", { detail: "the header names no administrator" })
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
    ? mustBeZero("A8", ["claimUnits", ...CLAIMS, ...APPROVED_CLAIMS])
    : [];
}

/** A traditional administrator has no CA ID, and is told from a mere forwarder by its approving the voucher. */
export function isApproved(summary: Summary, header: Header): boolean {
  if (!isEmpty(textIn(header, "administrator"))) return true;
  return (
    isForwarded(header) &&
    [...ADMINISTRATORS_OWN, "approvedDate" as const].some((key) => !isEmpty(textIn(summary, key)))
  );
}

function editApproval(summary: Summary, header: Header): Finding[] {
  if (!isApproved(summary, header)) {
    return ADMINISTRATORS_OWN.filter((key) => numberIn(summary, key)).map((key) =>
      atField(summary, key, "2", { expected: "zero or blank" }),
    );
  }
  const expected = "a value, from a contract administrator";
  const missing = [...APPROVED, "approvedTotal" as const]
    .filter((key) => textIn(summary, key) === "")
    .map((key) => atField(summary, key, "S", { expected }));
  const date = textIn(summary, "approvedDate");
  if (isEmpty(date))
    missing.push(atField(summary, "approvedDate", date === "" ? "S" : "Z", { expected }));
  if (missing.length > 0) return missing;

  const findings = addsUp(
    summary,
    "approvedTotal",
    "A6",
    APPROVED.map((key) => numberIn(summary, key)),
    "fields 34 to 41",
  );
  const [total = 0n, mortgage = 0n, debts = 0n, reserves = 0n, paid] = (
    ["approvedTotal", "toMortgage", "toDebts", "fromReserves", "toProject"] as const
  ).map((key) => numberIn(summary, key));
  const left = total * 100n - mortgage - debts - reserves;
  return paid && paid !== left
    ? [
        ...findings,
        atField(summary, "toProject", "12", { expected: `${plainAmount(left)} in cents` }),
      ]
    : findings;
}
