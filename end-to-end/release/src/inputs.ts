import type { Day, Month } from "@fundline/shared";
import { writeGroup } from "@fundline/tracs";

type Row = Readonly<Record<string, string>>;

/** Transactions written as "301 400 project=P1 document=V1". An underscore stands for a blank. */
export type Lines = readonly (string | readonly string[])[];

/** The fields that a TAC cannot do without. */
function usualFields(tac: string, date: Day): Row {
  const program = "CDB";
  const office = { region: "05", area: "01" };
  if (tac === "701")
    return { program, ...office, address: "1 Main St", city: "Gary", state: "IN", zip: "46402" };
  if (tac > "701") return { program };
  if (/^4[78]/.test(tac)) return { date };
  if (tac < "040" || tac === "310" || tac === "599") return { program, date };
  if (tac === "040") return { program, allotment: "A", date };
  if (tac === "080") return { program, allotment: "A", region: "05", date };
  if (tac === "276" || tac === "376") return { program, ...office, date };
  return { program, allotment: "A", ...office, date };
}

/** A PAS spreadsheet, for program CDB in area 05-01 unless a line says otherwise. */
export function sheet(batch: string, date: Day, lines: Lines): string {
  const rows = lines.flat().map((line): Row => {
    const [code = "", ...words] = line.trim().split(/\s+/);
    const given = words.map((word) => {
      const [name, value] = word.split("=");
      return value === undefined ? ["amount", word] : [name, value.replaceAll("_", " ")];
    });
    const tac = code.slice(0, 3);
    const usual = usualFields(tac, date);
    return { batch, tac, modifier: code.slice(3), ...usual, ...Object.fromEntries(given) };
  });
  const names = [...new Set(rows.flatMap(Object.keys))];
  return [names, ...rows.map((row) => names.map((name) => row[name] ?? "")), []].join("\n");
}

/** Every level funded with the same amount, down to area 05-01. */
export function funding(amount: number, fields = ""): string[] {
  return ["010", "020", "030", "040", "080", "082"].map((tac) => `${tac} ${amount} ${fields}`);
}

/** A new project with a payee, who is paid by check unless `payee` gives a bank account. */
export function grant(project: string, amount: number, fields = "", payee = ""): string[] {
  const key = fields.replace(/year=\S+/, "");
  return [
    `701 project=${project} name=Grantee_${project} ${key} ${payee}`,
    `176N ${amount} project=${project} ${fields}`,
  ];
}

export const bank = (account: string) => `routing=123456780 bank_account=${account}`;

export interface Voucher {
  /** The last digit of its contract's number. */
  readonly contract: number;
  readonly month: Month;
  readonly dollars: number;
  /** Of the voucher that this one replaces. */
  readonly id?: number;
  /** An administrator approved it, and keeps this many dollars back for debts. */
  readonly offset?: number;
}

const SIGNED = { ownerName: "Lakeview Terrace LP", signedName: "General Partner" };

function header(day: Day, contract: number) {
  return {
    dateStamp: day,
    timeStamp: "093000",
    ownerDate: day,
    ownerVendor: "Developed In-house",
    ownerRelease: "N/A",
    senderName: "Lakeview Mgmt",
    senderCity: "Chicago",
    address: "TRACM00042",
    projectName: "Lakeview Terrace",
    subsidyType: "1",
    contractNumber: `IL06000000${contract}`,
  };
}

export function voucher(day: Day, { contract, month, dollars, id, offset = 0 }: Voucher): string {
  const administrator = {
    administratorDate: day,
    administratorVendor: "CA System",
    administratorRelease: "4.1",
  };
  const approval = {
    approvedRegular: dollars,
    approvedTotal: dollars,
    toDebts: offset * 100,
    toProject: (dollars - offset) * 100,
    approvedDate: day,
  };
  return writeGroup({
    header: { ...header(day, contract), ...(offset ? administrator : {}) },
    summary: {
      voucherId: id ?? 9_999_999_999,
      voucherDate: `${month}-01`,
      units: 100,
      subsidized: 96,
      vacant: 4,
      regularUnits: 96,
      regular: dollars,
      total: dollars,
      signedDate: day,
      ...SIGNED,
      ...(offset ? approval : {}),
    },
  });
}

export function voucherDeletion(day: Day, contract: number, month: Month, id: number): string {
  return writeGroup({
    header: header(day, contract),
    deletions: [{ voucherId: id, voucherDate: `${month}-01`, ...SIGNED }],
  });
}

export function cases(...rows: string[]): string {
  const headings = "form,action,file_number,received,closed,closing_code,respondent,state,basis";
  return [headings, ...rows, ""].join("\n");
}
