import type { Finding } from "../messages.ts";
import { atField, isEmpty, type MatRecord, textIn } from "./records.ts";
import type { FieldKey } from "./releases.ts";

/** Whether a contract administrator, or another entity, has forwarded the transmission. */
export function isForwarded(header: MatRecord<"header">): boolean {
  return (
    ["administrator", "administratorDate", "administratorVendor", "administratorRelease"] as const
  ).some((key) => !isEmpty(textIn(header, key)));
}

const NEEDS_PROJECT_NUMBER = new Set(["2", "3", "7", "8", "9"]);
const NEEDS_CONTRACT_NUMBER = new Set(["1", "7", "8", "9"]);

/** MAT 6.1: what the layout alone cannot say. */
export function editHeader(header: MatRecord<"header">): Finding[] {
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
  if (!isEmpty(textIn(header, "mat35s")))
    findings.push(atField(header, "mat35s", "F", { expected: "zero" }));
  return findings;
}
