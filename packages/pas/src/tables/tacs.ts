import { matching, oneOf, prose, type TableDefinition, type TableRow } from "@fundline/shared";
import type { FieldName } from "../cards/fields.ts";
import { BATCH_HEADER, CARD_LAYOUTS, type Format } from "../cards/layouts.ts";
import type { RuleName, Standards, StandardTac } from "./standard-tacs.ts";

export interface AccountPair {
  readonly debit: string;
  readonly credit: string;
}

/** The case of a TAC's postings that has no name in the table. */
export const USUAL = "usual";

/** A row of the Transaction Code Table. */
export interface Tac {
  readonly code: string;
  readonly title: string;
  readonly format: Format;
  readonly rule: RuleName;
  readonly suffixes: ReadonlySet<string>;
  readonly required: readonly FieldName[];
  /** The required fields and the optional ones. */
  readonly allowed: ReadonlySet<FieldName>;
  readonly sender: NonNullable<StandardTac["sender"]>;
  /** By case, such as `commitment` or `recovery`. */
  readonly postings: ReadonlyMap<string, readonly AccountPair[]>;
  /** Those of the standard TAC whose rule it has. */
  readonly standardPostings: Tac["postings"];
}

const CASE = String.raw`([a-z-]+ )?\d{6}/\d{6}( \d{6}/\d{6})*`;

const words = (list: string | undefined) => list?.split(/\s+/).filter(Boolean) ?? [];

const fieldNames = matching(/^[a-z_0-9 ]+$/, "field names with blanks between them");

export const tacTable = ({ tacs: standard }: Standards): TableDefinition => ({
  name: "tacs",
  title: "Transaction Code Table (TRC)",
  key: ["tac"],
  columns: [
    {
      name: "tac",
      about: "Three digits; 000 is the batch header and 999 stays unassigned",
      digits: 3,
      schema: matching(/^\d{3}$/, "three digits"),
    },
    { name: "title", about: "What it records", schema: prose(60) },
    {
      name: "rule",
      about: "The behaviour that it has, which also sets its card format",
      schema: oneOf([...new Set(standard.map(({ rule }) => rule))]),
    },
    {
      name: "suffixes",
      about: "The modifiers that it takes, with blanks between them",
      optional: true,
      digits: 0,
      schema: matching(/^[A-Z ]+$/, "suffixes with blanks between them"),
    },
    { name: "required", about: "The fields that it needs", optional: true, schema: fieldNames },
    { name: "optional", about: "The fields that it may have", optional: true, schema: fieldNames },
    {
      name: "sender",
      about: "`headquarters`; `own-region`, which Headquarters may send too; or `system`",
      optional: true,
      schema: oneOf(["headquarters", "own-region", "system"]),
    },
    {
      name: "postings",
      about:
        "Debit/credit pairs. Where a rule has several cases, each is named, with `;` between them",
      optional: true,
      schema: matching(new RegExp(`^${CASE}(; ?${CASE})*$`), "pairs such as 445000/451000"),
    },
  ],
  contradiction: (row) => strayFromRule(row, standard),
  defaults: standard.map(rowOf),
});

export function rowOf({
  format: _format,
  handbook: _handbook,
  yields: _yields,
  inRows: _inRows,
  words: _words,
  ...row
}: StandardTac): TableRow {
  return row;
}

/** The standard TAC whose behaviour a row has: itself, unless the row is a user's own. */
function modelOf(
  { tac, rule }: TableRow,
  standard: readonly StandardTac[],
): StandardTac | undefined {
  return (
    standard.find((model) => model.tac === tac && model.rule === rule) ??
    standard.find((model) => model.rule === rule)
  );
}

/** A row may ask for more than its rule needs, and offer less than its rule can do, but not the reverse. */
function strayFromRule(row: TableRow, models: readonly StandardTac[]): string | undefined {
  const model = modelOf(row, models);
  if (!model || row.tac === BATCH_HEADER || row.tac === "999")
    return `${row.tac} cannot be assigned`;
  const standard = models.find(({ tac }) => tac === row.tac);
  if (standard && standard !== model && !standard.yields)
    return `${row.tac} keeps the rule ${standard.rule}; give the other rule a new number`;
  if ((model.sender === "system") !== (row.sender === "system"))
    return `the sender of the rule ${model.rule} ${model.sender === "system" ? "is" : "is not"} system`;

  const suffix = words(row.suffixes).find((given) => !words(model.suffixes).includes(given));
  if (suffix) return `the rule ${model.rule} has no suffix ${suffix}`;
  const needed = words(model.required).find((field) => !words(row.required).includes(field));
  if (needed) return `the rule ${model.rule} requires ${needed}`;
  const layout = CARD_LAYOUTS[model.format];
  const known = [...words(model.optional), ...words(model.required), ...Object.keys(layout)];
  const field = words(`${row.required ?? ""} ${row.optional ?? ""}`).find(
    (given) => !known.includes(given),
  );
  if (field) return `format ${model.format} has no field ${field}`;

  const cases = (postings: string | undefined) =>
    [...readPostings(postings).keys()].toSorted().join(", ");
  return model.postings && cases(row.postings) !== cases(model.postings)
    ? `the postings of the rule ${model.rule} have the cases: ${cases(model.postings)}`
    : undefined;
}

function readPostings(postings: string | undefined): Tac["postings"] {
  return new Map(
    postings?.split(";").map((part) => {
      const parts = words(part);
      const pairs = parts.filter((word) => word.includes("/"));
      const name = parts.find((word) => !word.includes("/")) ?? USUAL;
      return [name, pairs.map((pair) => ({ debit: pair.slice(0, 6), credit: pair.slice(7) }))];
    }),
  );
}

const SYMBOL_FIELDS = [
  ["year", "fund"],
  ["to_year", "to_fund"],
] as const;

export function toTac(row: TableRow, { tacs }: Standards): Tac {
  const model = modelOf(row, tacs);
  const required = words(row.required) as FieldName[];
  const listed = [...required, ...words(row.optional), ...words(model?.inRows)] as FieldName[];
  // A symbol may stand wherever a year may, but in a request for a report.
  const symbols = SYMBOL_FIELDS.filter(([year]) => model?.format !== "41" && listed.includes(year));
  return {
    code: row.tac ?? "",
    title: row.title ?? "",
    format: model?.format ?? "7",
    rule: row.rule as RuleName,
    suffixes: new Set(["", ...words(row.suffixes)]),
    required,
    allowed: new Set([...listed, ...symbols.map(([, field]) => field)]),
    sender: (row.sender ?? "own-region") as Tac["sender"],
    postings: readPostings(row.postings),
    standardPostings: readPostings(model?.postings),
  };
}

export function accountsOf({ postings }: Tac): string[] {
  return [
    ...new Set([...postings.values()].flat().flatMap(({ debit, credit }) => [debit, credit])),
  ];
}
