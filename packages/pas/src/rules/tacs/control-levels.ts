import { type Cents, sum } from "@fundline/shared";
import type { Code, Finding } from "../../catalogue/index.ts";
import type { ControlLevel, Program } from "../../tables/programs.ts";
import type { BalanceName, Balances } from "../balances.ts";
import type { Books } from "../books.ts";
import { above, balance, below, type ControlRecord, describePlace } from "../records.ts";
import { type Check, NOTHING, shortfall } from "../rule.ts";

// A program may have its projects draw on a level above the subassignment, which it then does not need.

type Raised = Exclude<ControlLevel, "subassignment">;

const CODES = {
  assignment: { prevalidated: "027", consumed: "039" },
  program: { prevalidated: "028", consumed: "040" },
  allotment: { prevalidated: "029", consumed: "041" },
  apportionment: { prevalidated: "030", consumed: "042" },
} as const satisfies Record<Raised, Record<string, Code>>;

const SOURCES = {
  subassignment: ["area", "015"],
  assignment: ["region", "014"],
  program: ["program", "002"],
  allotment: ["allotment", "016"],
  apportionment: ["fund", "016"],
} as const;

/** The refusal of a new project where the level that it would draw on has no record. */
export function nothingToDrawOn(program: Program, project: ControlRecord): Finding | undefined {
  const [level, code] = SOURCES[program.control];
  const source = above(project, level);
  return source.exists
    ? undefined
    : { code, field: "area", detail: `nothing is recorded for ${describePlace(source.place)}` };
}

/** One record's part in a pool of funds: what it adds, less what it has used. */
type Share = (program: Program | undefined, balances: Balances) => Cents;

function shareOf(level: Raised, counted: "prevalidated" | "consumed"): Share {
  return (program, balances) => {
    const of = (name: BalanceName) => balances[name] ?? 0n;
    const used =
      program?.control === level
        ? of(counted === "consumed" ? program.consumption : counted)
        : undefined;
    // What is allotted to a program with tighter control is that program's alone, used or not.
    if (level === "apportionment") return -(used ?? of("allotted"));
    return used === undefined ? 0n : of(level === "assignment" ? "assigned" : "allotted") - used;
  };
}

function members(level: Raised, record: ControlRecord): ControlRecord[] {
  if (level === "assignment") return [above(record, "region")];
  if (level === "program") return [above(record, "program")];
  return below(above(record, level === "allotment" ? "allotment" : "fund"), "program");
}

/** The apportionment that is backed by money in hand. */
function usable(balances: Balances, movement: Balances = {}): Cents {
  const of = (...names: BalanceName[]) =>
    sum(names.map((name) => (balances[name] ?? 0n) + (movement[name] ?? 0n)));
  const [apportioned, inHand] = [
    of("apportioned") - of("unfunded"),
    of("realized", "resolution", "transferred", "reimbursed"),
  ];
  return apportioned < inHand ? apportioned : inHand;
}

function poolFindings(
  level: Raised,
  program: Program,
  record: ControlRecord,
  movement: Balances,
  books: Books,
): Finding[] {
  const fund = above(record, "fund").balances;
  const [ceiling, newCeiling] =
    level === "apportionment" ? [usable(fund), usable(fund, movement)] : [0n, 0n];
  return (["prevalidated", "consumed"] as const).flatMap((counted) => {
    const share = shareOf(level, counted);
    const requested = ceiling - newCeiling - share(program, movement);
    const drawing =
      program.control === level &&
      (movement[counted === "consumed" ? program.consumption : counted] ?? 0n) > 0n;
    if (requested <= 0n || (counted === "prevalidated" && !drawing)) return [];
    const shares = members(level, record).map((member) =>
      share(books.tables.programs.get(member.place.program), member.balances),
    );
    const available = ceiling + sum(shares);
    const code = drawing ? CODES[level][counted] : (movement.allotted ?? 0n) > 0n ? "010" : "012";
    return requested > available ? [shortfall(code, requested, available)] : [];
  });
}

export const checkControlLevel: Check = ({ program }, { record, movement }, books) => {
  const { control } = program;
  const findings =
    control === "subassignment" || control === "apportionment"
      ? NOTHING
      : poolFindings(control, program, record, movement, books);
  const pooled =
    control === "apportionment" ||
    (record.depth <= 2 && drawsOnApportionment(above(record, "fund"), books));
  return pooled
    ? [...findings, ...poolFindings("apportionment", program, record, movement, books)]
    : findings;
};

function drawsOnApportionment(fund: ControlRecord, { tables }: Books): boolean {
  return below(fund, "program").some((record) => {
    const program = tables.programs.get(record.place.program);
    return program?.control === "apportionment" && balance(record, program.consumption) > 0n;
  });
}
