import type { AmountName, FileName } from "./layouts.ts";
import type { Line } from "./lines.ts";
import { NO_ADJUSTMENT } from "./rows.ts";
import { type BrokerRule, spellTerms, type Term, totalOf } from "./rule.ts";

// The rules that one amount of a row is the sum of others.

function rowSum(
  label: string,
  total: AmountName,
  terms: readonly Term[],
  applies: (row: Line) => boolean = () => true,
): BrokerRule {
  const file = label[0] as FileName;
  const [left, right] = [spellTerms(file, [total]), spellTerms(file, terms)];
  return {
    label,
    severity: file === "A" ? "fatal" : "warning",
    holds: `${left} = ${right}`,
    needs: [file],
    watch: (object) => ({
      [file](row: Line) {
        const [found, expected] = [row.amounts[total] ?? 0n, totalOf(row, terms)];
        if (found !== expected && (file !== "B" || row.texts.pya === NO_ADJUSTMENT) && applies(row))
          object(row, { text: `${left} is not ${right}`, found, expected });
      },
    }),
  };
}

export const RECOVERIES = ["sgl487100", "sgl487200", "sgl497100", "sgl497200"] as const;

const OUTLAYS = ["prepaid", "paid", "-prepaid_fyb", "-paid_fyb"] as const;

/** An agency may give an award's outlays without the totals that make them up. */
const givesTotals = ({ file, amounts }: Line) =>
  file === "B" ||
  Boolean(amounts.prepaid || amounts.paid || amounts.prepaid_fyb || amounts.paid_fyb);

const ofBalances = (file: "B" | "C") => [
  rowSum(`${file}3.1`, "undelivered_fyb", ["sgl480100_fyb"]),
  rowSum(`${file}3.2`, "undelivered", ["sgl480100", "sgl480110", "sgl483100", "sgl488100"]),
  rowSum(`${file}4.1`, "delivered_fyb", ["sgl490100_fyb"]),
  rowSum(`${file}4.2`, "delivered", ["sgl490100", "sgl490110", "sgl493100", "sgl498100"]),
  rowSum(`${file}5.1`, "outlays_fyb", ["prepaid_fyb", "paid_fyb"]),
  rowSum(`${file}5.2`, "outlays", OUTLAYS, givesTotals),
  rowSum(`${file}6.1`, "prepaid_fyb", ["sgl480200_fyb"]),
  rowSum(`${file}6.2`, "prepaid", ["sgl480200", "sgl480210", "sgl483200", "sgl488200"]),
  rowSum(`${file}7.1`, "paid_fyb", ["sgl490800_fyb"]),
  rowSum(`${file}7.2`, "paid", ["sgl490200", "sgl490800", "sgl498200"]),
  rowSum(file === "B" ? "B13" : "C18", "recoveries", [...RECOVERIES, "sgl497210"]),
];

export const ROW_SUMS: readonly BrokerRule[] = [
  rowSum("A2", "resources", ["brought", "adjustments", "appropriated", "other"]),
  rowSum("A3", "other", ["borrowing", "contract", "collections"]),
  rowSum("A4", "status", ["obligations", "unobligated"]),
  rowSum("A24", "status", ["resources"]),
  ...ofBalances("B"),
  ...ofBalances("C"),
];
