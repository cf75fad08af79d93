import {
  type Cents,
  counted,
  digits,
  dollars,
  readAmount,
  text,
  toMessage,
  wrap,
  writeRecord,
} from "@fundline/shared";
import { CATALOGUE, classOf, type Finding, isFatal } from "../messages.ts";
import { matDate, textIn } from "../input/records.ts";
import { type FieldKey, USUAL_RELEASE } from "../input/releases.ts";
import type { Notice } from "../rules/notice.ts";
import { headerOf, type Receipt } from "../rules/receipt.ts";

// MAT 6.8 to 6.11. VCHER and VCHTR have labels and no columns; VCHVC has columns and no labels.

const MAILBOX = "@*@";

const VCHVC = {
  literal: text(1, 27),
  address: text(38, 47),
  identifier: text(48, 52),
  release: text(53, 59),
  recordNumber: digits(60, 64),
  originalDate: text(65, 72),
  date: text(73, 80),
  originalsPassed: digits(81, 85),
  correctionsPassed: digits(86, 90),
  deletionsPassed: digits(91, 95),
  originalsSubmitted: digits(96, 100),
  correctionsSubmitted: digits(101, 105),
  deletionsSubmitted: digits(106, 110),
};

/** What a sender wrote comes back as ASCII, so that no column moves. */
const ascii = (value: string) => value.replace(/[^ -~]/g, "?");

const filled = (value: number | undefined, width: number) =>
  value === undefined ? "" : String(value).padStart(width, "0");

/** The response as the sender's software reads it. A warning is no error, and is only in the readable one. */
export function matResponse(receipt: Receipt): string {
  const header = headerOf(receipt);
  const echo = (key: FieldKey<"header">) => ascii(textIn(header, key));
  const errors = receipt.findings.filter(isFatal).slice(0, 99_997);
  const labelled = (
    identifier: string,
    number: number,
    fields: readonly (readonly [string, string])[],
  ) => {
    const opening = [
      ["Record ID", identifier],
      ["Release/Version", USUAL_RELEASE],
      ["Record Number", filled(number, 5)],
      ["Original Date", echo("dateStamp")],
      ["Original Time", echo("timeStamp")],
    ];
    const lines = [
      `${MAILBOX.padEnd(14)}${echo("address")}`,
      ...[...opening, ...fields].map(([label, value]) => `${label}: ${value}`),
    ];
    return lines.map((line) => `${line.trimEnd()}\n`).join("");
  };
  const inClass = (wanted: string) =>
    filled(errors.filter(({ code }) => classOf(code) === wanted).length, 6);

  const trailer = labelled("VCHTR", errors.length + 1, [
    ["Error Date", matDate(receipt.processedOn)],
    ["Error Time", receipt.processedAt],
    ["OA Defined Data", echo("ownerData")],
    ["Sender Name", echo("senderName")],
    ["Sender Address", echo("senderStreet")],
    ["Sender City", echo("senderCity")],
    ["Sender State", echo("senderState")],
    ["Sender Zip", echo("senderZip")],
    ["Total Error Recs", filled(errors.length, 6)],
    ["Total Field Err", inClass("field")],
    ["Total Mandatory Err", inClass("mandatory")],
    ["Total Rec Cnt Err", inClass("count")],
    ["OA Software Vendor", echo("ownerVendor")],
    ["OA Software Rel/Ver", echo("ownerRelease")],
    ["CA Software Vendor", echo("administratorVendor")],
    ["CA Software Rel/Ver", echo("administratorRelease")],
    ["Agency Defined Data", echo("agencyData")],
    ["Sender Name", echo("senderName")],
    ["Response Message", `${errors.length || "NO"} ERRORS DETECTED IN THIS MAT SUBMISSION`],
  ]);
  const { passed, submitted } = receipt;
  const control = writeRecord(
    VCHVC,
    {
      literal: `Processing Mailbox ID: ${MAILBOX}`,
      address: echo("address"),
      identifier: "VCHVC",
      release: USUAL_RELEASE,
      recordNumber: errors.length + 2,
      originalDate: echo("dateStamp"),
      date: matDate(receipt.processedOn),
      originalsPassed: passed.originals,
      correctionsPassed: passed.corrections,
      deletionsPassed: passed.deletions,
      originalsSubmitted: submitted.originals,
      correctionsSubmitted: submitted.corrections,
      deletionsSubmitted: submitted.deletions,
    },
    VCHVC.deletionsSubmitted.last,
  );
  return [
    ...errors.map((error, at) => labelled("VCHER", at + 1, errorFields(error))),
    trailer,
    `${control}\n`,
  ].join("\n");
}

function errorFields({
  code,
  recordType,
  section,
  recordNumber,
  fieldNumber,
  found,
  expected,
  detail,
  reported,
  calculated,
}: Finding) {
  const inClass = (wanted: string) => (classOf(code) === wanted ? code : "");
  return [
    ["Tenant Number", ""],
    ["Record Type Error", recordType],
    ["Record Section Error", section],
    ["Record in Error", filled(recordNumber, 5)],
    ["Field Number in Err", filled(fieldNumber, 4)],
    ["Field Content in Err", ascii(found ?? `MSG ${detail ?? ""}`).slice(0, 50)],
    ["Type Field Error", inClass("field")],
    ["Type Mandatory Err", inClass("mandatory")],
    ["Trans Rec Cnt Err", inClass("count")],
    ["Site Rptd Count", filled(reported, 6)],
    ["MAT Calculated Count", filled(calculated, 6)],
    [
      "Error Message",
      ascii(CATALOGUE[code].text + (expected ? `; expected ${expected}` : "")).slice(0, 78),
    ],
  ] as const;
}

const VERDICTS = {
  posted: "was accepted",
  rejected: "was refused, and nothing was changed",
  recycled: "is held",
  dropped: "had been received before, and nothing was changed",
};

const inFavour = (payable: Cents) =>
  payable < 0n ? `${dollars(-payable)} owed by the owner` : `${dollars(payable)} payable`;

/** The same for a person, with the voucher IDs that a correction will need. */
export function readableResponse(receipt: Receipt): string {
  const header = headerOf(receipt);
  const { file, line, status, findings, vouchers, processedOn } = receipt;
  const about = [
    textIn(header, "contractNumber"),
    textIn(header, "projectNumber"),
    textIn(header, "projectName"),
  ]
    .filter(Boolean)
    .join(", ");
  const paragraphs = [
    `The transmission at line ${line} of ${file}${about && ` (${about})`} ${VERDICTS[status]}. It was processed on ${processedOn}.`,
    ...vouchers.map(({ voucher_id, action, month, payable }) =>
      action === "deletion"
        ? `Voucher ${voucher_id} for ${month} was deleted.`
        : `Voucher ${voucher_id} for ${month} was ${action === "original" ? "recorded" : "replaced"}: ${inFavour(readAmount(payable).value ?? 0n)}. Give this ID in any correction or deletion.`,
    ),
    ...(findings.length > 0 ? [`${counted(findings.length, "message")}:`] : []),
    ...findings
      .map((finding) => toMessage(CATALOGUE, finding))
      .map(
        ({ code, severity, text: said, remedy }) =>
          `${severity === "warning" ? "Warning" : "Error"} ${code}. ${said}. ${remedy}`,
      ),
  ];
  return letter(paragraphs);
}

export function readableNotice({ voucher_id, contract, month, news, reason, on }: Notice): string {
  return letter([
    `Voucher ${voucher_id} of contract ${contract} for ${month} ${news}.`,
    ...(reason ? [`${reason.charAt(0).toUpperCase()}${reason.slice(1)}.`] : []),
    `This is how it stood on ${on}.`,
  ]);
}

function letter(paragraphs: readonly string[]): string {
  return paragraphs.map((paragraph) => `${wrap(paragraph, 96).join("\n")}\n`).join("\n");
}
