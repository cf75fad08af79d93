import { type Cells, column, type Column, details, grouped, mapPages } from "@fundline/shared";
import { usesAttributes } from "../../ledger/reports/award-years.ts";
import type { PasExport, PasReport } from "../../reports/definition.ts";
import { oncePerView } from "../../reports/sharing.ts";
import type { View } from "../../reports/view.ts";
import { ATTRIBUTES } from "../../tables/attributes.ts";
import { type AccountSymbol, spellSymbol } from "../../tables/symbols.ts";
import { describeResults, MOST_BREACHES } from "../rules/check.ts";
import {
  type AmountName,
  type FileName,
  headingOf,
  headingsOf,
  LAYOUTS,
  SYMBOL,
  type TextName,
} from "../rules/layouts.ts";
import { ROWS_OF } from "./files.ts";
import { describeGaps, gapsIn, HOW_TO_MEND } from "./gaps.ts";
import { checkOwnFiles } from "./own-check.ts";

const TITLES = {
  A: "Appropriations Account",
  B: "Object Class and Program Activity",
  C: "Award Financial",
};

const AT_MONTH_END = {
  due: ["monthly"],
  onlyIf: oncePerView((view) => usesAttributes(view, ATTRIBUTES)),
  regional: false,
  filters: [],
} as const;

const amount = (name: AmountName, heading: string) => column.amount(name, heading, 19);

const FLOWS = [amount("obligations", "Obligations"), amount("outlays", "Outlays")];

/** What a page has room for, under the short names. */
const PRINTED: Record<FileName, readonly Column[]> = {
  A: [
    amount("resources", "Resources"),
    ...FLOWS,
    amount("recoveries", "Recoveries"),
    amount("unobligated", "Unobligated"),
  ],
  B: [
    column.code("park", "PARK", 15),
    column.code("object_class", "Class", 5),
    column.code("funding_source", "D/R", 3),
    column.code("defc", "DEFC", 4),
    amount("undelivered", "Unpaid"),
    ...FLOWS,
    amount("recoveries", "Recoveries"),
  ],
  C: [
    column.code("fain", "FAIN", 30),
    column.code("defc", "DEFC", 4),
    column.code("posted", "Posted", 8),
    amount("transaction", "Transaction"),
    amount("undelivered", "Unpaid"),
    ...FLOWS,
  ],
};

function printed(file: FileName, cells: Cells): Cells {
  const parts = Object.entries(SYMBOL).map(([name, heading]) => [name, cells[heading]]);
  const shown = PRINTED[file].map(({ key }) => [key, cells[headingOf(file, key as TextName)]]);
  return {
    fund: spellSymbol(Object.fromEntries(parts) as AccountSymbol),
    ...Object.fromEntries(shown),
  };
}

/** As CSV it is the file itself, and in any other format its main columns. */
export const fileReport = (file: FileName): PasReport => ({
  ...AT_MONTH_END,
  id: `DATA-ACT-${file}`,
  title: `DATA Act File ${file}, ${TITLES[file]}`,
  filedAs: "csv",
  sections(view) {
    const { texts, amounts } = LAYOUTS[file];
    const byFund = [{ by: ["fund"], heading: ({ fund }: Cells) => `Account ${fund}` }];
    const flat = {
      columns: [
        ...Object.values(texts).map((heading) => column.code(heading, heading)),
        ...Object.values(amounts).map((heading) => column.amount(heading, heading)),
      ],
      rows: grouped(ROWS_OF[file](view), [], []),
    };
    const rows = mapPages<Cells, Cells>(ROWS_OF[file](view), (cells) => printed(file, cells));
    const columns = [column.inHeading(column.code("fund", "Account")), ...PRINTED[file]];
    return [{ columns, rows: grouped(rows, byFund, []), flat }];
  },
});

export const fileExport = (file: FileName): PasExport => ({
  columns: headingsOf(file),
  ofMonth: ROWS_OF[file],
  gaps: file === "A" ? undefined : (view) => describeGaps(view, file),
});

const RULE = column.code("rule", "Rule", 6);
const FUND = column.code("fund", "Account", 26);

export const checkReport: PasReport = {
  ...AT_MONTH_END,
  id: "DATA-ACT",
  title: "Files A, B and C for the DATA Act, and Their Check",
  goesWith: (["A", "B", "C"] as const).map((file) => ({
    id: `DATA-ACT-${file}`,
    name: `File ${file}`,
  })),
  async sections(view) {
    const results = await checkOwnFiles(view);
    const isCut = results.some(({ count }) => count > MOST_BREACHES);
    const breaches = results.flatMap(({ label, breaches: own }) =>
      own.map(({ found, expected, text, tas, award, ...where }) => ({
        rule: label,
        ...where,
        fund: tas,
        found,
        expected,
        difference: found === undefined || expected === undefined ? undefined : found - expected,
        problem: award ? `award ${award}: ${text}` : text,
      })),
    );
    const rules = results
      .toSorted((a, b) => Number(a.result === "passed") - Number(b.result === "passed"))
      .map(({ label, severity, result, count, holds, because }) => ({
        rule: label,
        severity,
        result,
        breaches: count,
        holds: because ? `${holds} (${because})` : holds,
      }));
    const severity = column.text("severity", "Severity", 8);
    return [
      {
        title: "Result",
        columns: [column.text("summary", "Summary", 120)],
        rows: [details(summaryOf(view, describeResults(results), isCut))],
        flat: null,
      },
      {
        title: "Awards to mend",
        columns: [
          FUND,
          column.code("program", "Program", 12),
          column.code("project", "Project", 30),
          column.text("lacks", "Lacks", 50),
        ],
        rows: grouped(
          mapPages(gapsIn(view, "C"), ({ fund, program, project, lacks }) => ({
            fund,
            program,
            project,
            lacks: project ? lacks : `${lacks}, for its direct entries`,
          })),
          [{ by: [], heading: () => HOW_TO_MEND }],
          [],
        ),
      },
      {
        title: "Breaches",
        columns: [
          RULE,
          severity,
          column.code("file", "File", 4),
          column.count("line", "Line", 9),
          FUND,
          ...["Found", "Expected", "Difference"].map((name) =>
            column.amount(name.toLowerCase(), name, 20),
          ),
          column.beneath(column.text("problem", "Problem")),
        ],
        rows: [details(breaches)],
      },
      {
        title: "Rules",
        columns: [
          RULE,
          severity,
          column.text("result", "Result", 11),
          column.count("breaches", "Breaches", 9),
          column.text("holds", "Holds when", 88),
        ],
        rows: [details(rules)],
      },
    ];
  },
};

function summaryOf({ month }: View, results: string, isCut: boolean): Cells[] {
  return [
    `${results}.`,
    isCut && `Only the first ${MOST_BREACHES} breaches of a rule are listed.`,
    month.endsWith("-10") && "Treasury takes no files for October: November's cover both months.",
    "The SF-133 is our own. Treasury's Broker has further rules, which need Treasury's data.",
  ].flatMap((summary) => (summary ? [{ summary }] : []));
}
