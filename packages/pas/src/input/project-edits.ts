import type { FieldName } from "../cards/fields.ts";
import type { Code } from "../cards/findings.ts";
import type { Tables } from "../tables/tables.ts";
import type { Transaction } from "./transaction.ts";

export type RefuseField = (field: FieldName, code: Code, detail: string) => void;

export function editCategories(
  { values, program, tac }: Transaction,
  { categories }: Tables,
  refuse: RefuseField,
): void {
  // On a letter of credit, category A is the subprogram, which the letter itself defines.
  if (values.category_a === undefined || categories.size === 0 || tac.format === "14") return;
  const category = categories.get(values.category_a);
  if (!category) return refuse("category_a", "035", "it is not in the categories table");

  const excludes = (column: string, value: string | undefined) =>
    value !== undefined && category[column]?.split(" ").includes(value) === false;
  const only = (column: string) => `category ${values.category_a} allows ${category[column]}`;
  if (excludes("category_b", values.category_b)) refuse("category_b", "031", only("category_b"));
  if (excludes("regions", values.region)) refuse("category_a", "146", only("regions"));
  if (excludes("appropriations", program?.appropriation))
    refuse("category_a", "147", only("appropriations"));
  if (excludes("federal", values.federal)) refuse("federal", "148", only("federal"));
}

/** Appendix 23, "Project Invalid": the project type in position 13, by the letters of the program code. */
const PROJECT_TYPES = [
  { program: /^.{0,2}M/, type: /[W-Z]/, expected: "W to Z" },
  { program: /^.?P/, type: /[ACDEFZ]/, expected: "A, C, D, E, F or Z" },
  { program: /^.?I/, type: /[G-NQ-Y]/, expected: "G to N or Q to Y" },
];

export function editProjectPattern(
  { values: { project }, program }: Transaction,
  refuse: RefuseField,
): void {
  if (!program?.housingNumbers || project === undefined) return;
  const rule = PROJECT_TYPES.find((candidate) => candidate.program.test(program.code));
  if (project.charAt(11) !== "-") refuse("project", "115", "position 12 must be a dash");
  else if (rule && !rule.type.test(project.charAt(12)))
    refuse("project", "115", `position 13 must be ${rule.expected}`);
}
