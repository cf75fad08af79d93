import type { Cents } from "../money.ts";
import type { Reading } from "./reading.ts";

export function readAmount(text: string, options: { decimalComma?: boolean } = {}): Reading<Cents> {
  const plain = options.decimalComma ? text.replaceAll(".", "").replace(",", ".") : text;
  const parts = /^(-?\d+)(?:\.(\d{1,2}))?$/.exec(plain.replace(/[$,\s]/g, ""));
  if (!parts) return { problem: "it is not an amount in dollars and cents" };
  return { value: BigInt(`${parts[1]}${(parts[2] ?? "").padEnd(2, "0")}`) };
}
