import {
  type Cell,
  type Cells,
  type Column,
  type Day,
  FieldError,
  readAmount,
  readCode,
  readDate,
} from "@fundline/shared";
import { FIELD_NAMES, fieldNamed, wordsIn } from "../input/fields.ts";
import { dayIn } from "./case-edits.ts";

// CCRS 2-14. A query is read into functions over rows, and no part of it reaches the database.

const TERM =
  /\s*(?<name>\w+)(?:\s+is\s+(?<not>not\s+)?blank\b|\s*(?<operator><=|>=|!=|<>|[=<>~])\s*(?:"(?<double>(?:[^"]|"")*)"|'(?<single>(?:[^']|'')*)'|(?<bare>[^\s"'=<>~].*?)(?=\s+(?:and|or)\s|\s*$)))\s*(?:$|(?<joiner>and|or)\s+(?=\S))/iy;

const LONGEST_WHERE = 2000;

const HOLDS: Readonly<Record<string, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

type Test = (row: Cells) => boolean;

export function columnNamed(columns: readonly Column[], name: string, field: string): Column {
  const found = columns.find(({ key }) => key === name.toLowerCase());
  if (found) return found;
  throw new FieldError(
    field,
    `there is no field "${name}"; there are ${columns.map(({ key }) => key).join(", ")}`,
  );
}

/** Conditions joined by `and` and `or`, of which `and` binds first. */
export function readWhere(where: string, columns: readonly Column[], today: Day): Test {
  if (where.length > LONGEST_WHERE)
    throw new FieldError("where", `where is longer than ${LONGEST_WHERE} characters`);
  const alternatives: Test[][] = [[]];
  for (let at = 0; at < where.length; at = TERM.lastIndex) {
    TERM.lastIndex = at;
    const term = TERM.exec(where)?.groups;
    if (!term) {
      throw new FieldError(
        "where",
        `where cannot be read from "${where.slice(at)}"; write conditions such as state=IL and days_open>30, with quotes round a value that holds "and" or "or"`,
      );
    }
    const { name = "", not, operator, double, single, bare = "", joiner } = term;
    const column = columnNamed(columns, name, "where");
    const text = double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? bare;
    alternatives
      .at(-1)
      ?.push(
        operator
          ? comparison(column, operator, text, today)
          : (row) => (row[column.key] === undefined) === !not,
      );
    if (joiner?.toLowerCase() === "or") alternatives.push([]);
  }
  return (row) => alternatives.some((tests) => tests.every((test) => test(row)));
}

function comparison(column: Column, operator: string, text: string, today: Day): Test {
  const { key, kind } = column;
  if (operator === "~")
    return (row) =>
      String(row[key] ?? "")
        .toLowerCase()
        .includes(text.toLowerCase());
  const list = FIELD_NAMES.filter((name) => name === key)
    .map(fieldNamed)
    .find(({ several }) => several);
  const sought = list && wordsIn(list, text);
  if (list && sought && ["=", "!=", "<>"].includes(operator)) {
    return (row) => {
      const held = wordsIn(list, String(row[key] ?? "")) ?? [];
      return sought.every((word) => held.includes(word)) === (operator === "=");
    };
  }
  const wanted = valueFor(column, text, today);
  const holds = HOLDS[operator];
  // A blank, or data that is not valid for its field, equals nothing and is neither more nor less.
  const comparable = (cell: Cell) =>
    typeof cell === typeof wanted && (kind !== "date" || dayIn(String(cell)) !== undefined);
  if (!holds) return (row) => !comparable(row[key]) || compare(row[key], wanted) !== 0;
  return (row) => comparable(row[key]) && holds(compare(row[key], wanted));
}

function valueFor({ key, kind, width }: Column, text: string, today: Day): Cell {
  if (kind === "text") return text;
  const { value, problem } =
    kind === "date"
      ? readDate(text, today)
      : kind === "amount"
        ? readAmount(text)
        : kind === "code"
          ? readCode(text, width === 2 ? 2 : 0)
          : /^-?\d{1,9}$/.test(text)
            ? { value: Number(text), problem: undefined }
            : { value: undefined, problem: "it is not a whole number" };
  if (value === undefined)
    throw new FieldError("where", `${key} cannot be compared with "${text}": ${problem}`);
  return value;
}

/** Text is compared without regard to case, and a blank comes first. */
function compare(a: Cell, b: Cell): number {
  if (a === undefined || b === undefined) return Number(b === undefined) - Number(a === undefined);
  if (typeof a !== typeof b) return typeof a === "string" ? -1 : 1;
  const left = typeof a === "string" ? a.toLowerCase() : a;
  const right = typeof b === "string" ? b.toLowerCase() : b;
  return left < right ? -1 : Number(left > right);
}

/** Fields with commas between. `-field` and `field desc` put the greatest first. */
export function readSort(sort: string, columns: readonly Column[]): (a: Cells, b: Cells) => number {
  const keys = sort
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean)
    .map((part) => ({
      key: columnNamed(columns, part.replace(/^-|\s(asc|desc)$/gi, "").trim(), "sort").key,
      sign: /^-|\sdesc$/i.test(part) ? -1 : 1,
    }));
  return (a, b) => {
    for (const { key, sign } of keys) {
      const order = compare(a[key], b[key]);
      if (order !== 0) return sign * order;
    }
    return 0;
  };
}
