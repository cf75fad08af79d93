import type { Finding } from "../catalogue.ts";
import { editFields } from "./field-edits.ts";
import {
  atField,
  atRecord,
  isEmpty,
  type MatRecord,
  numberIn,
  textIn,
  toRecord,
} from "./records.ts";
import { type FieldKey, type Kind, releaseOf, RELEASES } from "./releases.ts";
import type { Group } from "./split.ts";

/** A MAT30 with its sections. */
export interface Mat30 {
  readonly payment: MatRecord<"payment">;
  readonly summaries: MatRecord<"summary">[];
  readonly claims: MatRecord<"claim">[];
  readonly requests: MatRecord<"request">[];
}

/** A group with its records sorted out. */
export interface Transmission {
  readonly header: MatRecord<"header"> | undefined;
  /** In the order that they were sent. */
  readonly items: readonly (Mat30 | MatRecord<"deletion">)[];
  /** The first stage's findings. With any, nothing goes on to the second. */
  readonly findings: readonly Finding[];
}

const is = <Of extends Kind>(record: MatRecord | undefined, kind: Of): record is MatRecord<Of> =>
  record?.kind === kind;

/** The first stage: the header, the trailer, and the order and number of the records between them. */
export function editTransmission(group: Group): Transmission {
  const releaseName = group[0].text.slice(5, 12).trim();
  const records = group.map((line, at) => toRecord(line, at + 1, releaseOf(releaseName)));
  const [header] = records;
  if (!is(header, "header")) {
    return {
      header: undefined,
      items: [],
      findings: [
        atRecord(header ?? { ...group[0], position: 1 }, "VO", {
          detail: "no VCHHR comes before it",
        }),
      ],
    };
  }
  if (!Object.hasOwn(RELEASES, releaseName)) {
    return {
      header,
      items: [],
      findings: [atField(header, "release", "V", { expected: Object.keys(RELEASES).join(" or ") })],
    };
  }

  const findings = [...editFields(header), ...editHeader(header)];
  const items: (Mat30 | MatRecord<"deletion">)[] = [];
  let inSequence = true;
  for (const [at, record] of records.entries()) {
    const open = items.at(-1);
    const mat30 = open && "payment" in open ? open : undefined;
    if (!record)
      findings.push(
        atRecord({ line: group[at]?.line ?? 0, position: at + 1 }, "W", {
          detail: "it is no record that a voucher transmission has",
        }),
      );
    else if (is(record, "payment"))
      items.push({ payment: record, summaries: [], claims: [], requests: [] });
    else if (is(record, "deletion")) items.push(record);
    else if (is(record, "trailer")) findings.push(...editFields(record));
    else if (mat30 && is(record, "summary") && mat30.claims.length + mat30.requests.length === 0)
      mat30.summaries.push(record);
    else if (mat30 && is(record, "claim")) mat30.claims.push(record);
    else if (mat30 && is(record, "request")) mat30.requests.push(record);
    else if (at > 0)
      findings.push(
        atRecord(record, "W", {
          detail: mat30
            ? "section 2 comes before sections 5 and 6"
            : "no MAT30 section 1 comes before it",
        }),
      );
    if (!record) continue;

    // One record too many or too few puts all the later numbers out, so only the first is reported.
    const number = numberIn(record, "recordNumber");
    if (inSequence && number && number !== BigInt(record.position)) {
      findings.push(
        atField(record, "recordNumber", "R", {
          expected: String(record.position).padStart(5, "0"),
        }),
      );
      inSequence = false;
    }
    const versioned = record as MatRecord<"trailer">;
    if (
      "release" in record.layout.fields &&
      ![releaseName, ""].includes(textIn(versioned, "release"))
    ) {
      findings.push(atField(versioned, "release", "V", { expected: releaseName }));
    }
  }
  if (!is(records.at(-1), "trailer"))
    findings.push(atRecord(header, "VO", { detail: "its VCHND is missing" }));
  return { header, items, findings: [...findings, ...editCounts(header, items, group.length)] };
}

/** Whether a contract administrator, or another entity, has forwarded the transmission. */
export function isForwarded(header: MatRecord<"header">): boolean {
  return (
    ["administrator", "administratorDate", "administratorVendor", "administratorRelease"] as const
  ).some((key) => !isEmpty(textIn(header, key)));
}

const NEEDS_PROJECT_NUMBER = new Set(["2", "3", "7", "8", "9"]);
const NEEDS_CONTRACT_NUMBER = new Set(["1", "7", "8", "9"]);

function editHeader(header: MatRecord<"header">): Finding[] {
  const subsidyType = textIn(header, "subsidyType");
  const needed: [FieldKey<"header">, boolean, string][] = [
    ["projectNumber", NEEDS_PROJECT_NUMBER.has(subsidyType), `subsidy type ${subsidyType}`],
    ["contractNumber", NEEDS_CONTRACT_NUMBER.has(subsidyType), `subsidy type ${subsidyType}`],
    ["administratorDate", isForwarded(header), "a forwarded transmission"],
    ["administratorVendor", isForwarded(header), "a forwarded transmission"],
    ["administratorRelease", isForwarded(header), "a forwarded transmission"],
  ];
  const findings = needed
    .filter(([key, applies]) => applies && isEmpty(textIn(header, key)))
    .map(([key, , why]) =>
      atField(header, key, textIn(header, key) === "" ? "S" : "Z", {
        expected: `a value, for ${why}`,
      }),
    );
  if (!/^(TRACM\d{5}|0*)$/.test(textIn(header, "address")))
    findings.push(atField(header, "address", "K", { expected: "TRACM and five digits" }));
  if (numberIn(header, "mat35s"))
    findings.push(atField(header, "mat35s", "F", { expected: "zero" }));
  return findings;
}

/** E or Q, if a count differs from the records that are there. */
export function countFault<Of extends Kind>(
  record: MatRecord<Of>,
  key: FieldKey<Of>,
  code: "E" | "Q",
  calculated: number,
): Finding[] {
  const reported = numberIn(record, key);
  if (reported === undefined || reported === BigInt(calculated)) return [];
  return [
    atField(record, key, code, {
      expected: `${calculated}`,
      reported: Number(reported),
      calculated,
    }),
  ];
}

function editCounts(
  header: MatRecord<"header">,
  items: Transmission["items"],
  records: number,
): Finding[] {
  const mat30s = items.filter((item) => "payment" in item).length;
  const wrong =
    mat30s > 1
      ? `it covers ${mat30s} MAT30s`
      : items.length === 0
        ? "it covers nothing"
        : undefined;
  return [
    ...countFault(header, "mat30s", "E", mat30s),
    ...countFault(header, "mat31s", "E", items.length - mat30s),
    ...countFault(header, "totalRecords", "E", records),
    ...(wrong ? [atRecord(header, "V7", { detail: wrong })] : []),
  ];
}
