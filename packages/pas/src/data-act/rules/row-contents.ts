import { FIELDS } from "../../cards/fields.ts";
import { isUnlisted, LIST_OF, type Listed, UNKNOWN_CLASS } from "../../tables/attributes.ts";
import { type AmountName, headingOf } from "./layouts.ts";
import { hasAmount, isTransaction, type Line } from "./lines.ts";
import { NO_ACTIVITY } from "./rows.ts";
import type { BrokerRule, Fault, Standard } from "./rule.ts";

// The rules of what a row must hold, and must not.

type Test = (row: Line, standard: Standard) => Fault | string | false | undefined;

/** A rule of File B holds for File C too. */
function ofRows(label: string, holds: string, test: Test, more?: Partial<BrokerRule>): BrokerRule {
  const file = label[0] === "A" ? "A" : "C";
  const isOfBoth = label[0] === "B";
  return {
    label,
    severity: "fatal",
    holds,
    needs: isOfBoth ? [] : [file],
    ...more,
    wants: isOfBoth ? ["B", "C", ...(more?.wants ?? [])] : [],
    watch(object, standard) {
      const look = (row: Line) => {
        const fault = test(row, standard);
        if (fault) object(row, fault);
      };
      return isOfBoth ? { B: look, C: look } : { [file]: look };
    },
  };
}

function whyNotListed(name: Listed, row: Line, { lists }: Standard): string | undefined {
  const [heading, value] = [headingOf(row.file, name), row.texts[name]];
  if (!value) return `${heading} is empty`;
  if (!FIELDS[name].pattern.test(value))
    return `${heading} holds "${value}"; expected ${FIELDS[name].expected}`;
  return lists && isUnlisted(lists, name, value, row.symbol)
    ? `${heading} ${value} is not in the ${LIST_OF[name].name} table${name === "park" ? " for this account" : ""}`
    : undefined;
}

const lacking =
  (...names: AmountName[]): Test =>
  (row) => {
    const empty = isTransaction(row) ? [] : names.filter((name) => row.amounts[name] === undefined);
    return (
      empty.length > 0 && `it has no ${empty.map((name) => headingOf("C", name)).join(" or ")}`
    );
  };

const priorYearAdjustment: BrokerRule = {
  label: "B29",
  severity: "fatal",
  holds: "PriorYearAdjustment is X, B or P. File C may leave it out, but then from every row",
  needs: [],
  wants: ["B", "C"],
  watch(object) {
    const without: number[] = [];
    const accounts: string[] = [];
    let isGiven = false;
    const look = (row: Line) => {
      if (!/^[XBP]$/.test(row.texts.pya))
        object(row, `PriorYearAdjustment holds "${row.texts.pya}"; expected X, B or P`);
    };
    return {
      B: look,
      C(row) {
        if (row.texts.pya) {
          isGiven = true;
          look(row);
        } else if (!isTransaction(row)) {
          without.push(row.line);
          // Neighbours share one text, so that a long file costs little.
          accounts.push(accounts.at(-1) === row.tas ? (accounts.at(-1) ?? "") : row.tas);
        }
      },
      end() {
        for (const [at, line] of isGiven ? without.entries() : [])
          object(
            { file: "C", line, tas: accounts[at] ?? "" },
            "this balance row has no PriorYearAdjustment, and another row has one",
          );
      },
    };
  },
};

export const ROW_CONTENTS: readonly BrokerRule[] = [
  ofRows(
    "A33.3",
    "An allocation agency is the agency that submits",
    ({ symbol: { allocation } }, { agency }) =>
      allocation !== "" &&
      allocation !== agency &&
      `the allocation agency is ${allocation}, and ${agency} submits`,
    { severity: "warning", needs: ["A", "agency"] },
  ),
  ofRows(
    "B11",
    "The object class is in OMB's list, and is not 000 on a row with an amount",
    (row, standard) =>
      row.texts.object_class === UNKNOWN_CLASS
        ? hasAmount(row) && { text: "object class 000 has an amount", severity: "warning" }
        : whyNotListed("object_class", row, standard),
    { wants: ["object_class"] },
  ),
  ofRows("B12", "The funding source is D or R, unless a row of File B is all zeros", (row) => {
    const { funding_source: source } = row.texts;
    const isExcused = source === "" && row.file === "B" && !hasAmount(row);
    return (
      !isExcused &&
      !FIELDS.funding_source.pattern.test(source) &&
      `ByDirectReimbursableFundingSource holds "${source}"; expected D or R`
    );
  }),
  ofRows(
    "B24",
    "The DEFC is in OMB's list",
    (row, standard) => whyNotListed("defc", row, standard),
    { wants: ["defc"] },
  ),
  ofRows(
    "B27",
    "From fiscal 2026 a row has a PARK, and no activity name or code",
    ({ texts }) =>
      texts.park
        ? (texts.activity_name || texts.activity_code) && "it has an activity name or code"
        : "ProgramActivityReportingKey is empty",
    { needs: ["fiscal2026"] },
  ),
  ofRows(
    "B28",
    "The PARK is in OMB's list for the account. A row of zeros in File B may give 0000",
    (row, standard) =>
      row.texts.park !== "" &&
      !(row.texts.park === NO_ACTIVITY && row.file === "B" && !hasAmount(row)) &&
      whyNotListed("park", row, standard),
    { needs: ["park"] },
  ),
  priorYearAdjustment,
  ofRows("C14", "A row has exactly one of FAIN, URI and PIID", ({ texts: { fain, uri, piid } }) => {
    const given = [fain, uri, piid].filter(Boolean).length;
    return given !== 1 && `it has ${given === 0 ? "none" : "more than one"} of FAIN, URI and PIID`;
  }),
  ofRows("C17", "A transaction row has no other amount, not even zero", (row) => {
    const names = isTransaction(row) ? (Object.keys(row.amounts) as AmountName[]) : [];
    const other = names.find((name) => name !== "transaction");
    return other && `this transaction row also has ${headingOf("C", other)}`;
  }),
  ofRows("C25", "A balance row has its gross outlays", lacking("outlays")),
  ofRows(
    "C29",
    "A balance row has no post date",
    (row) => !isTransaction(row) && row.texts.posted && "this balance row has a post date",
  ),
  ofRows("C30", "A balance row has 487200 and 497200", lacking("sgl487200", "sgl497200")),
];
