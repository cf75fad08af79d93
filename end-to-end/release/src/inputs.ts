import type { Day } from "@fundline/shared";
import { csv, type Lines, type Row, shorthandSheet } from "../../../tools/fixtures/dist/index.js";

export {
  funding,
  type Lines,
  voucher,
  voucherDeletion,
} from "../../../tools/fixtures/dist/index.js";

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
  return shorthandSheet(batch, lines, (tac) => usualFields(tac, date));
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

export function cases(...rows: string[]): string {
  const headings = "form,action,file_number,received,closed,closing_code,respondent,state,basis";
  return csv(headings, rows);
}
