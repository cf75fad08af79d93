import { writeBatch } from "@fundline/pas";
import { csv, projectCard, voucher, voucherDeletion } from "../../tools/fixtures/src/index.ts";

// A small file of each system. `n` makes its batches, projects, contracts and cases its own.

export const DAY = "2025-03-14";

const batch = (n, letter) => `H${(n * 2 + letter).toString(36).toUpperCase().padStart(2, "0")}`;
const linesOf = (text) => text.slice(0, -1).split("\n");

export const cards = (n) =>
  linesOf(
    [0, 1]
      .map((at) => writeBatch(batch(n, at), [projectCard("176N", `C${n}-${at}`, 1250_75n, DAY)]))
      .join(""),
  );

export const rows = (n) => [
  "batch,tac,program,allotment,region,area,project,date,amount".split(","),
  ...["1250.75", "2310.25"].map((amount, at) =>
    `${batch(n, 0)},176N,CDB,A,05,01,R${n}-${at},${DAY},${amount}`.split(","),
  ),
];

export const cases = (n) => [
  "form,action,file_number,received,respondent".split(","),
  ...[0, 1].map((at) =>
    `930.1A,A,05-25-01-${1000 + n * 2 + at}-1,2025-01-06,René Realty`.split(","),
  ),
];

export const vouchers = (n) =>
  linesOf(
    voucher(DAY, { contract: n, month: "2025-04", dollars: 12_500 }) +
      voucher(DAY, { contract: n, month: "2025-05", dollars: 12_600 }),
  );

export const deletions = (n) =>
  linesOf(voucherDeletion(DAY, n, "2025-04", 1) + voucherDeletion(DAY, n, "2025-05", 2));

export const asCsv = ([headings, ...rest]) => csv(headings.join(","), rest);
