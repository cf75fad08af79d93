import type { Cents } from "@fundline/shared";
import { type Balance, BALANCE_NAMES, type FileName, headingOf, type Resource } from "./layouts.ts";
import { activityOf, awardOf, hasAmount, isTransaction, type Line } from "./lines.ts";
import { RECOVERIES } from "./row-sums.ts";
import { NO_ADJUSTMENT } from "./rows.ts";
import { addTo, type BrokerRule, spellTerms, type Term, totalOf } from "./rule.ts";

// The rules that compare one row with others, in its own file or another.

const keyOf = (...parts: string[]) => parts.join("\0");

function attributesOf(row: Line): string {
  const { object_class, funding_source, defc, pya } = row.texts;
  return keyOf(row.tas, activityOf(row), object_class, funding_source, defc, pya);
}

/** Makes a short key for each balance row of File C, since one is kept for every award. */
function balanceKeys(): (row: Line) => string {
  const numbers = new Map<string, number>();
  return (row) => {
    const attributes = attributesOf(row);
    if (!numbers.has(attributes)) numbers.set(attributes, numbers.size);
    return keyOf(`${numbers.get(attributes)}`, awardOf(row));
  };
}

/** One with no number breaks C14, and cannot be told from another. */
const isAwardBalance = (row: Line) =>
  !isTransaction(row) && Boolean(row.texts.fain || row.texts.uri || row.texts.piid);

function unique(
  label: string,
  what: string,
  keys: () => (row: Line) => string,
  counts: (row: Line) => boolean = () => true,
): BrokerRule {
  const file = label[0] as FileName;
  return {
    label,
    severity: "fatal",
    holds: `No two ${file === "C" ? "balance " : ""}rows of File ${file} have one ${what}`,
    needs: [file],
    watch(object) {
      const [seen, key] = [new Map<string, number>(), keys()];
      return {
        [file](row: Line) {
          if (!counts(row)) return;
          const own = key(row);
          const first = seen.get(own);
          if (first) object(row, `line ${first} has the same ${what}`);
          else seen.set(own, row.line);
        },
      };
    },
  };
}

function addsUp(label: string, name: Resource, terms: readonly Term[]): BrokerRule {
  const [left, right] = [headingOf("A", name), `File B's sum of ${spellTerms("B", terms)}`];
  return {
    label,
    severity: "warning",
    holds: `${left} = ${right}`,
    needs: ["A", "B"],
    watch(object) {
      const [accounts, sums] = [[] as Line[], new Map<string, Cents>()];
      return {
        A: (row) => void accounts.push(row),
        B: (row) =>
          addTo(sums, row.tas, row.texts.pya === NO_ADJUSTMENT ? totalOf(row, terms) : 0n),
        end() {
          for (const row of accounts) {
            const [found, expected] = [row.amounts[name] ?? 0n, sums.get(row.tas)];
            if (expected !== undefined && found !== expected)
              object(row, { text: `${left} is not ${right}`, found, expected });
          }
        },
      };
    },
  };
}

const accountsInB: BrokerRule = {
  label: "A30.1",
  severity: "fatal",
  holds: "Each account in File A is in File B",
  needs: ["A", "B"],
  watch(object) {
    const absent = new Map<string, Line>();
    return {
      A: (row) => void absent.set(row.tas, row),
      B: (row) => void absent.delete(row.tas),
      end: () => absent.forEach((row) => object(row, "the account is not in File B")),
    };
  },
};

const accountsInA: BrokerRule = {
  label: "A30.2",
  severity: "fatal",
  holds: "Each account in File B is in File A, unless its row is all zeros",
  needs: ["A", "B"],
  watch(object) {
    const known = new Set<string>();
    return {
      A: (row) => void known.add(row.tas),
      B(row) {
        if (!known.has(row.tas) && hasAmount(row)) object(row, "the account is not in File A");
      },
    };
  },
};

const attributesInB: BrokerRule = {
  label: "B20.2",
  severity: "fatal",
  holds: "Each account, PARK, object class, DEFC and PriorYearAdjustment in File C is in File B",
  needs: ["B", "C"],
  watch(object) {
    const known = new Set<string>();
    const key = (row: Line, pya: string) =>
      keyOf(row.tas, activityOf(row), row.texts.object_class, row.texts.defc, pya);
    return {
      B: (row) => void known.add(key(row, row.texts.pya)).add(key(row, "")),
      C(row) {
        const { object_class, defc, pya } = row.texts;
        if (known.has(key(row, pya))) return;
        object(
          row,
          `File B has no row with PARK "${activityOf(row)}", object class "${object_class}", DEFC "${defc}" and PriorYearAdjustment "${pya}"`,
        );
      },
    };
  },
};

const DEBITS: ReadonlySet<Balance> = new Set([...RECOVERIES, "sgl497210", "recoveries"]);

type Sums = Partial<Record<Balance, Cents>>;

/** Not all that an account spends is on awards, so File C may have less than File B. */
function within(label: string, by: string, groupOf: (row: Line) => string): BrokerRule {
  return {
    label,
    severity: "warning",
    holds: `By account and ${by}, no sum of File C goes further than File B's`,
    needs: ["B", "C"],
    watch(object) {
      const sums = { B: new Map<string, Sums>(), C: new Map<string, Sums>() };
      const adding = (groups: Map<string, Sums>) => (row: Line) => {
        if (isTransaction(row)) return;
        const key = keyOf(row.tas, groupOf(row), row.texts.pya || NO_ADJUSTMENT);
        const own = groups.get(key) ?? {};
        groups.set(key, own);
        for (const name of BALANCE_NAMES) {
          const amount = row.amounts[name];
          if (amount) own[name] = (own[name] ?? 0n) + amount;
        }
      };
      return {
        B: adding(sums.B),
        C: adding(sums.C),
        end() {
          for (const [key, own] of sums.C) {
            const [tas = "", group] = key.split("\0");
            for (const name of BALANCE_NAMES) {
              const [found, expected] = [own[name] ?? 0n, sums.B.get(key)?.[name] ?? 0n];
              if (DEBITS.has(name) ? found <= expected : found >= expected) continue;
              const text = `for ${by} ${group}, ${spellTerms("C", [name])} goes further than in File B`;
              object({ file: "C", tas }, { text, found, expected });
            }
          }
        },
      };
    },
  };
}

const outlaysGoOn: BrokerRule = {
  label: "C27.2",
  severity: "warning",
  holds: "An award's row with outlays is there again in the year's next period",
  needs: ["C", "previous"],
  watch(object) {
    const [reported, key] = [new Set<string>(), balanceKeys()];
    return {
      C(row) {
        if (row.amounts.outlays !== undefined) reported.add(key(row));
      },
      previous(row) {
        const { park, object_class, defc, pya } = row.texts;
        const { outlays } = row.amounts;
        // A row that lacked one of these cannot have been accepted, and has since been mended.
        const wasSent = isAwardBalance(row) && park && object_class && defc;
        if (!outlays || !wasSent || (pya && pya !== NO_ADJUSTMENT) || reported.has(key(row)))
          return;
        const text = `the period before had outlays under PARK ${park}, object class ${object_class} and DEFC ${defc}, and that row is gone`;
        object({ ...row, line: undefined }, { text, found: 0n, expected: outlays });
      },
    };
  },
};

export const ACROSS_ROWS: readonly BrokerRule[] = [
  unique("A32", "account", () => (row) => row.tas),
  unique("B19.2", "account and set of attributes", () => attributesOf),
  unique("C28.2", "account, award and set of attributes", balanceKeys, isAwardBalance),
  addsUp("A18", "outlays", ["outlays"]),
  addsUp("A19", "obligations", ["-obligations"]),
  addsUp("A35", "recoveries", RECOVERIES),
  accountsInB,
  accountsInA,
  attributesInB,
  within(
    "C20",
    "object class and funding source",
    ({ texts }) => `${texts.object_class} ${texts.funding_source}`,
  ),
  within("C21.2", "PARK", activityOf),
  within("C26", "DEFC", ({ texts }) => texts.defc),
  outlaysGoOn,
];
