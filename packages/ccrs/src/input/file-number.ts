import { type Day, fiscalYearOf, readCode } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import { AUTHORITIES } from "./forms.ts";

export const REGIONS = ["01", "02", "03", "04", "05", "06", "07", "08", "09", "10"];

const REGION = /^(0[1-9]|10)(?=-|$)/;

const FIRST_YEAR = 1969;
const LAST_YEAR_IN_HANDBOOK = 1985;
const TRANSITION_QUARTER = "TQ";

/** Enough of a wrong one to find it by. */
const LONGEST_KEPT = 40;

const WIDTHS = [2, 2, 2, 4, 1];
const USUAL = /^\d\d-\d\d-\d\d-\d{4}-\d$/;

/** With no hyphens it is a number, which loses the region's leading zero in a spreadsheet. */
const RUN_TOGETHER = /^(\d?\d)(\d\d|TQ)(\d\d)(\d{4})(\d)$/;

/** `RR-YY-MM-SSSS-A`, as far as the text has those parts. */
export function spellFileNumber(text: string): string {
  if (USUAL.test(text)) return text;
  const code = readCode(text).value ?? text;
  const parts =
    RUN_TOGETHER.exec(code)?.slice(1) ?? code.split(/\s*[-/.\u2010-\u2015\u2212]\s*|\s+/);
  const spelt = parts.map((part, at) =>
    /^\d+$/.test(part) ? part.padStart(WIDTHS[at] ?? 0, "0") : part,
  );
  return [...(parts.length === WIDTHS.length ? spelt.join("-") : code)]
    .slice(0, LONGEST_KEPT)
    .join("");
}

/** The region that is to hear of this file number, or "" if it names none. */
export function regionOf(fileNumber: string): string {
  return REGION.exec(fileNumber)?.[0] ?? "";
}

export const authorityOf = (fileNumber: string) => fileNumber.slice(-1);

/** CCRS 2-6a(3). */
export function editFileNumber(fileNumber: string, today: Day): Finding[] {
  const [region = "", year = "", month = "", serial = "", ...rest] = fileNumber.split("-");
  const lastYear = Math.max(LAST_YEAR_IN_HANDBOOK, fiscalYearOf(today));
  const fullYear = Number(year) + (Number(year) < FIRST_YEAR % 100 ? 2000 : 1900);
  const findings: Finding[] = [];
  const refuse = (code: Code, expected: string) =>
    findings.push({
      code,
      field: "file_number",
      found: fileNumber,
      expected,
      detail: readCode(fileNumber).problem,
    });

  if (!REGIONS.includes(region)) refuse("01", "RR-YY-MM-SSSS-A with RR from 01 to 10");
  if (year !== TRANSITION_QUARTER && !(/^\d\d$/.test(year) && fullYear <= lastYear))
    refuse("02", `a fiscal year from 69 to ${String(lastYear).slice(2)}, or TQ`);
  if (!/^(0[1-9]|1[0-2])$/.test(month)) refuse("03", "a month from 01 to 12");
  if (!/^(?!0000)\d{4}$/.test(serial)) refuse("04", "a serial from 0001 to 9999");
  if (!AUTHORITIES.has(rest.join("-"))) refuse("05", "an authority from 1 to 7");
  return findings;
}

/** An office is H for Headquarters, which speaks for every region, or a region's last digit. */
export function regionOfOffice(office: string | null | undefined): string | undefined {
  if (!office || office === "H") return undefined;
  return REGIONS.find((region) => region.endsWith(office)) ?? "";
}
