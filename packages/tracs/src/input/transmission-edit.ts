import type { Finding } from "../messages.ts";
import { editFields } from "./field-edits.ts";
import { editHeader } from "./header-edits.ts";
import { atField, atRecord, type MatRecord, numberIn, textIn, toRecord } from "./records.ts";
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
  /** In the order that they were sent. None if records are lost or out of place. */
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
    const first = header ?? { ...group[0], position: 1 };
    const unpaired = atRecord(first, "VO", { detail: "no VCHHR comes before it" });
    return { header: undefined, items: [], findings: [unpaired] };
  }
  if (!Object.hasOwn(RELEASES, releaseName)) {
    const expected = Object.keys(RELEASES).join(" or ");
    return { header, items: [], findings: [atField(header, "release", "V", { expected })] };
  }

  const own = [...editFields(header), ...editHeader(header)];
  // Where records are lost or out of place, the counts and sums would only repeat the fault.
  const broken = (fault: Finding) => ({ header, items: [], findings: [...own, fault] });
  const trailer = records.at(-1);
  const { items, misplaced } = sortOut(group, records);
  if (misplaced) return broken(misplaced);
  if (!is(trailer, "trailer"))
    return broken(atRecord(header, "VO", { detail: "its VCHND is missing" }));

  const known = records.filter((record) => record !== undefined);
  const outOfSequence = editSequence(known);
  const [total] = countFault(header, "totalRecords", "E", group.length);
  if (total && outOfSequence && numberIn(trailer, "recordNumber") === BigInt(total.reported ?? 0))
    return broken({ ...total, detail: `the numbering breaks at line ${outOfSequence.line}` });

  const findings = [
    ...own,
    ...editFields(trailer),
    ...editReleases(known, releaseName),
    ...editCounts(header, items),
    ...[total, outOfSequence].filter((finding) => finding !== undefined),
  ];
  return { header, items, findings };
}

/** Puts each section with its MAT30, as far as the first record that has no place. */
function sortOut(
  group: Group,
  records: readonly (MatRecord | undefined)[],
): Pick<Transmission, "items"> & { misplaced?: Finding } {
  const items: (Mat30 | MatRecord<"deletion">)[] = [];
  for (const [at, { line }] of group.entries()) {
    const record = records[at];
    const open = items.at(-1);
    const mat30 = open && "payment" in open ? open : undefined;
    const stop = (detail: string) => ({
      items,
      misplaced: atRecord(records[at] ?? { line, position: at + 1 }, "W", { detail }),
    });
    if (!record) return stop("it is no record that a voucher transmission has");
    if (record.kind === "header" || record.kind === "trailer") continue;
    if (is(record, "payment"))
      items.push({ payment: record, summaries: [], claims: [], requests: [] });
    else if (is(record, "deletion")) items.push(record);
    else if (!mat30) return stop("no MAT30 section 1 comes before it");
    else if (is(record, "claim")) mat30.claims.push(record);
    else if (is(record, "request")) mat30.requests.push(record);
    else if (mat30.claims.length + mat30.requests.length > 0)
      return stop("section 2 comes before sections 5 and 6");
    else if (is(record, "summary")) mat30.summaries.push(record);
  }
  return { items };
}

/** One record too many or too few puts all the later numbers out, so only the first is reported. */
function editSequence(records: readonly MatRecord[]): Finding | undefined {
  const first = records.find((record) => {
    const number = numberIn(record, "recordNumber");
    return number !== undefined && number !== BigInt(record.position);
  });
  const expected = String(first?.position).padStart(5, "0");
  return first && atField(first, "recordNumber", "R", { expected });
}

function editReleases(records: readonly MatRecord[], expected: string): Finding[] {
  return records
    .filter((record): record is MatRecord<"trailer"> => "release" in record.layout.fields)
    .filter((record) => ![expected, ""].includes(textIn(record, "release")))
    .map((record) => atField(record, "release", "V", { expected }));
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

function editCounts(header: MatRecord<"header">, items: Transmission["items"]): Finding[] {
  const mat30s = items.filter((item) => "payment" in item).length;
  const miscounted = [
    ...countFault(header, "mat30s", "E", mat30s),
    ...countFault(header, "mat31s", "E", items.length - mat30s),
  ];
  if (miscounted.length > 0) return miscounted;
  if (mat30s > 1) return [atRecord(header, "V7", { detail: `it covers ${mat30s} MAT30s` })];
  return items.length === 0 ? [atRecord(header, "V7", { detail: "it covers nothing" })] : [];
}
