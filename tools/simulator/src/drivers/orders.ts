import type { Correction } from "@fundline/pas";
import type { Routine, RunOrders } from "@fundline/platform";
import { writeGroup } from "@fundline/tracs";
import type { TableCommand } from "@fundline/update";
import { cents } from "../oracle/posted.ts";
import { type Cells, FIRST_LINE, type Step } from "../script.ts";

// A step, in the forms in which the product takes it.

export function sheetRows({ words: [batch = ""], rows }: Step): Cells[] {
  return rows.map((row) => ({ batch, ...row }));
}

export function correctionOf({ verb, words: [batch = "", line], rows: [cells] }: Step): Correction {
  return {
    batch,
    line: Number(line),
    ...(verb === "change" && { changes: Object.entries(cells ?? {}) }),
    ...(verb === "release" && { reason: "It is as it should be" }),
  };
}

export function runOrders({ words: [routine, ...rest] }: Step): RunOrders {
  return {
    routine: routine as Routine,
    final: !rest.includes("trial"),
    omit: ["reports", ...rest.filter((word) => word !== "trial")],
    reports: [],
    formats: [],
  };
}

export function tableCommand({ verb, words: [table = ""], rows }: Step): TableCommand {
  return {
    type: verb === "load" ? "load-table" : "delete-from-table",
    table,
    rows: rows.map((cells, at) => ({ line: FIRST_LINE + at, cells })),
  };
}

/** A voucher with no `amount` is a deletion, and one with `approved` is an administrator's. */
export function transmission({ day, rows: [voucher = {}] }: Step): string {
  const { amount, approved, offsets, reserves } = voucher;
  const vendor = { ownerDate: day, ownerVendor: "In-house", ownerRelease: "1" };
  const header = {
    ...vendor,
    dateStamp: day,
    timeStamp: "120000",
    senderName: "Example Agent",
    senderCity: "Chicago",
    projectName: "Example Court",
    address: voucher.from,
    subsidyType: voucher.subsidy_type,
    contractNumber: voucher.contract,
    projectNumber: voucher.project_number,
    ...(approved && {
      administrator: "IL800",
      administratorDate: day,
      administratorVendor: "In-house",
      administratorRelease: "1",
    }),
  };
  const signed = {
    voucherId: Number(voucher.id ?? 9_999_999_999),
    voucherDate: `${voucher.month}-01`,
    ownerName: "Example Owner",
    signedName: "A Signer",
  };
  if (amount === undefined) return writeGroup({ header, deletions: [signed] });
  const summary = {
    ...signed,
    signedDate: day,
    units: 40,
    subsidized: 40,
    regularUnits: 40,
    regular: cents(amount) / 100n,
    total: cents(amount) / 100n,
    ...(approved && {
      approvedRegular: cents(approved) / 100n,
      approvedTotal: cents(approved) / 100n,
      approvedDate: day,
      toMortgage: cents(offsets),
      fromReserves: cents(reserves),
    }),
  };
  return writeGroup({ header, summary });
}
