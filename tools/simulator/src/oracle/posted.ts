import { type Cents, type Day, readAmount } from "@fundline/shared";
import type { Entry, Line } from "../drivers/driver.ts";
import type { Cells } from "../script.ts";

/** A transaction that the office was told has posted, as it was typed. */
export interface Posted {
  readonly batch: string;
  readonly line: number;
  readonly day: Day;
  readonly cells: Cells;
  readonly office: string;
  readonly tac: string;
  readonly suffix: string;
  readonly amount: Cents;
  /** The amount, negative for a reversal. */
  readonly signed: Cents;
  /** Without its padding. */
  readonly document: string;
  readonly entries: readonly Entry[];
  /** Whether a person let it through, as it stands. */
  readonly released: boolean;
}

export const cents = (dollars = "0") => readAmount(dollars).value ?? 0n;

export const unpadded = (document = "") => document.replace(/(?<!\d)0+(?=\d)/g, "");

export const lineKey = ({ batch, line }: { batch: string; line: number }) => `${batch} ${line}`;

export function toPosted(
  { batch, line, cells }: Line,
  day: Day,
  entries: readonly Entry[],
  released: boolean,
): Posted {
  const [tac, suffix] = [cells.tac?.slice(0, 3) ?? "", cells.tac?.slice(3) ?? ""];
  const amount = cents(cells.amount);
  const signed = suffix.startsWith("R") ? -amount : amount;
  const [office, document] = [batch.charAt(0), unpadded(cells.document)];
  return {
    batch,
    line,
    day,
    cells,
    office,
    tac,
    suffix,
    amount,
    signed,
    document,
    entries,
    released,
  };
}

export function cite({ batch, line, cells }: Pick<Line, "batch" | "line" | "cells">): string {
  return `the ${cells.tac} on line ${line} of batch ${batch}`;
}

export const isDisbursement = (tac: string) => tac === "301" || tac === "302" || tac === "311";

export const isCollection = (tac: string) => tac === "411" || tac === "412";

/** What a funding transaction brings into the fund that it names. */
export function received({ tac, signed, suffix, cells }: Posted): Cents {
  if (tac === "015" || tac === "025") return signed;
  if (tac === "050") return -signed;
  if (tac !== "020" && tac !== "035") return 0n;
  const second = suffix === "R" ? -cents(cells.amount_2) : cents(cells.amount_2);
  return tac === "035" ? second : signed - second;
}
