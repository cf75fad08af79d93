import type { Cents } from "@fundline/shared";

// A Standard Payment Request, read by the columns of Treasury's specification.

export interface Check {
  readonly id: string;
  readonly schedule: string;
  readonly project: string;
  readonly amount: Cents;
  /** The name, with the street of a check or the bank account of a credit. */
  readonly payee: Readonly<Record<string, string>>;
  readonly shares: { readonly fund: string; readonly amount: Cents }[];
}

export function readPaymentFile(text: string): { checks: Check[]; statedTotal: Cents } {
  const checks: Check[] = [];
  let [schedule, statedTotal] = ["", 0n];
  for (const record of text.split("\n")) {
    const field = (start: number, length: number) =>
      record.slice(start - 1, start - 1 + length).trim();
    const code = field(1, 2);
    if (code === "01" || code === "11") schedule = field(code === "01" ? 7 : 3, 14).slice(-6);
    else if (code === "02" || code === "12") {
      const name = field(31, 35);
      checks.push({
        id: field(code === "02" ? 259 : 469, 20),
        schedule,
        project: field(3, 16),
        amount: BigInt(field(19, 10)),
        payee:
          code === "02" ? { name, bank_account: field(196, 17) } : { name, address: field(66, 35) },
        shares: [],
      });
    } else if (code === "G") {
      checks.at(-1)?.shares.push({
        fund: `${field(40, 4)}/${field(39, 1) || field(31, 4)}`,
        amount: BigInt(field(55, 10)) * (field(65, 1) === "1" ? -1n : 1n),
      });
    } else if (code === "E") statedTotal = BigInt(field(39, 18));
  }
  return { checks, statedTotal };
}
