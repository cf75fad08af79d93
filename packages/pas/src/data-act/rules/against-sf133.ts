import type { Cents } from "@fundline/shared";
import type { BudgetLines } from "../../ledger/rules/budget-lines.ts";
import { DIRECT, REIMBURSABLE } from "../../tables/attributes.ts";
import { headingOf, type Resource } from "./layouts.ts";
import type { Line } from "./lines.ts";
import { NO_ADJUSTMENT, ORDINARY_MONEY } from "./rows.ts";
import { addTo, type BrokerRule, type Term, totalOf } from "./rule.ts";

// The Broker holds the files against the SF-133 that Treasury has. These hold them against our own.

type Figure = (lines: BudgetLines) => Cents;

function ofFileA(label: string, name: Resource, lines: string, figure: Figure): BrokerRule {
  const heading = headingOf("A", name);
  return {
    label,
    severity: "fatal",
    holds: `${heading} = the SF-133's ${lines}`,
    needs: ["A", "sf133"],
    watch: (object, { sf133 }) => ({
      A(row) {
        const own = sf133?.get(row.tas);
        const [found, expected] = [row.amounts[name] ?? 0n, own ? figure(own) : 0n];
        if (found !== expected)
          object(row, { text: `${heading} is not the SF-133's ${lines}`, found, expected });
      },
    }),
  };
}

const broughtForward: BrokerRule = {
  label: "A34",
  severity: "fatal",
  holds: `${headingOf("A", "brought")} = last year's line 2490`,
  needs: ["A", "lastYear"],
  watch: (object, { lastYear }) => ({
    A(row) {
      const [found, expected] = [row.amounts.brought ?? 0n, lastYear?.(row.tas)];
      if (expected !== undefined && found !== expected)
        object(row, { text: "what is brought forward is not last year's 2490", found, expected });
    },
  }),
};

// prettier-ignore
const INCURRED: readonly Term[] = [
  "sgl480100", "-sgl480100_fyb", "sgl480200", "-sgl480200_fyb", "sgl490100", "-sgl490100_fyb", "sgl490800",
  "-sgl490800_fyb", "sgl488100", "sgl488200", "sgl490200", "sgl498100", "sgl498200",
];

const incurredAs = (source: string) => (row: Line) =>
  row.texts.funding_source === source ? totalOf(row, INCURRED) : 0n;

/** The Broker goes by TAS and DEFC. Our SF-133 is not split by DEFC, so this goes by TAS. */
function ofFileB(
  label: string,
  [what, amount]: readonly [string, (row: Line) => Cents],
  [lines, figure]: readonly [string, Figure],
): BrokerRule {
  return {
    label,
    severity: "warning",
    holds: `An account's ${what} in File B = ${lines}`,
    needs: ["B", "sf133"],
    watch(object, { sf133 }) {
      const sums = new Map<string, Cents>();
      return {
        B: (row) => addTo(sums, row.tas, row.texts.pya === NO_ADJUSTMENT ? amount(row) : 0n),
        end() {
          for (const [tas, found] of sf133 ? sums : []) {
            const own = sf133?.get(tas);
            const expected = own ? figure(own) : 0n;
            if (found !== expected)
              object({ file: "B", tas }, { text: `its ${what} are not ${lines}`, found, expected });
          }
        },
      };
    },
  };
}

const reimbursed = ofFileB(
  "B15",
  ["reimbursable obligations", incurredAs(REIMBURSABLE)],
  ["minus line 2104", (lines) => -lines[2104]],
);

/** Its second half needs no SF-133. */
const reimbursable: BrokerRule = {
  ...reimbursed,
  holds: `${reimbursed.holds}, and are zero unless the DEFC is Q or QQQ`,
  needs: ["B"],
  wants: ["sf133"],
  watch(object, standard) {
    const whole = reimbursed.watch(object, standard);
    const sums = new Map<string, Cents>();
    return {
      B(row) {
        whole.B?.(row);
        const { defc, pya } = row.texts;
        if (defc && pya === NO_ADJUSTMENT && !ORDINARY_MONEY.some((code) => code === defc))
          addTo(sums, `${row.tas}\0${defc}`, incurredAs(REIMBURSABLE)(row));
      },
      end() {
        whole.end?.();
        for (const [key, found] of sums) {
          const [tas = "", defc] = key.split("\0");
          const text = `it has reimbursable obligations under DEFC ${defc}`;
          if (found !== 0n) object({ file: "B", tas }, { text, found, expected: 0n });
        }
      },
    };
  },
};

const recoveries: Figure = (lines) => lines[1021] + lines[1033];

const column = (name: "outlays" | "obligations" | "recoveries") =>
  [name, ({ amounts }: Line) => amounts[name] ?? 0n] as const;

export const AGAINST_SF133: readonly BrokerRule[] = [
  ofFileA("A6", "resources", "line 1910", (lines) => lines[1910]),
  ofFileA("A7", "brought", "line 1000", (lines) => lines[1000]),
  ofFileA("A8", "appropriated", "line 1160", (lines) => lines[1160]),
  ofFileA("A9", "contract", "contract authority, of which it has none", () => 0n),
  ofFileA("A10", "borrowing", "borrowing authority, of which it has none", () => 0n),
  ofFileA("A11", "collections", "line 1750", (lines) => lines[1750]),
  ofFileA("A12", "adjustments", "lines 1010 to 1033", (lines) => lines[1050] - lines[1000]),
  ofFileA("A14", "outlays", "line 3020", (lines) => lines[3020]),
  ofFileA("A15", "unobligated", "line 2490", (lines) => lines[2490]),
  ofFileA("A22", "obligations", "line 2190", (lines) => lines[2190]),
  ofFileA("A23", "status", "line 2500", (lines) => lines[2500]),
  ofFileA("A29", "recoveries", "lines 1021 + 1033", recoveries),
  broughtForward,
  ofFileB(
    "B14",
    ["direct obligations", incurredAs(DIRECT)],
    ["minus line 2004", (lines) => -lines[2004]],
  ),
  reimbursable,
  ofFileB("B22", column("outlays"), ["line 3020", (lines) => lines[3020]]),
  ofFileB("B25", column("obligations"), ["minus line 2190", (lines) => -lines[2190]]),
  ofFileB("B26", column("recoveries"), ["lines 1021 + 1033", recoveries]),
];
