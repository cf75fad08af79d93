import { type Cents, lesser, sum } from "@fundline/shared";
import type { BalanceName, Balances } from "../../books/rules/balances.ts";
import type { Check } from "../../books/rules/contract.ts";
import {
  above,
  balance,
  below,
  type ControlRecord,
  describePlace,
} from "../../books/rules/records.ts";
import { NOTHING, shortfall } from "../../books/rules/rule.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import type { ControlLevel, Program } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";

// A program may have its projects draw on a level above the subassignment, which it then does not need.

export type Pool = Exclude<ControlLevel, "subassignment">;

const CODES = {
  assignment: { prevalidated: "027", consumed: "039" },
  program: { prevalidated: "028", consumed: "040" },
  allotment: { prevalidated: "029", consumed: "041" },
  apportionment: { prevalidated: "030", consumed: "042" },
} as const satisfies Record<Pool, Record<string, Code>>;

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

type Counted = "prevalidated" | "consumed" | "obligated";

/** The pool that bounds a program's obligations: its own allotment, unless it draws on one higher up. */
export function obligatesFrom({ control }: Program): Pool {
  return control === "subassignment" || control === "assignment" ? "program" : control;
}

function stageOf({ consumption, obligationPoint }: Program, counted: Counted): BalanceName {
  return counted === "consumed" ? consumption : counted === "obligated" ? obligationPoint : counted;
}

function shareOf(level: Pool, counted: Counted): Share {
  return (program, balances) => {
    const of = (name: BalanceName) => balances[name] ?? 0n;
    const used =
      program && (counted === "obligated" ? obligatesFrom(program) : program.control) === level
        ? of(stageOf(program, counted))
        : undefined;
    // What is allotted to a program with tighter control is that program's alone, used or not.
    if (level === "apportionment") return -(used ?? of("allotted"));
    return used === undefined ? 0n : of(level === "assignment" ? "assigned" : "allotted") - used;
  };
}

function members(level: Pool, record: ControlRecord): ControlRecord[] {
  if (level === "assignment") return [above(record, "region")];
  if (level === "program") return [above(record, "program")];
  return below(above(record, level === "allotment" ? "allotment" : "fund"), "program");
}

/** What a fund has received, less what went back when it was cancelled. */
export function inHand(balances: Balances): Cents {
  const { realized = 0n, resolution = 0n, transferred = 0n, reimbursed = 0n } = balances;
  return realized + resolution + transferred + reimbursed + (balances.cancelled ?? 0n);
}

/** The apportionment that is backed by money in hand. */
function usable(balances: Balances, movement: Balances = {}): Cents {
  const funded = ({ apportioned = 0n, unfunded = 0n }: Balances) => apportioned - unfunded;
  return lesser(funded(balances) + funded(movement), inHand(balances) + inHand(movement));
}

/** What is left in the pool that a record is in. */
export function roomIn(
  level: Pool,
  counted: Counted,
  record: ControlRecord,
  { programs }: Tables,
): Cents {
  const share = shareOf(level, counted);
  const shares = members(level, record).map((member) =>
    share(programs.get(member.place.program), member.balances),
  );
  return sum(shares) + (level === "apportionment" ? usable(above(record, "fund").balances) : 0n);
}

/** By how much a movement lowers that. */
export function drawnFrom(
  level: Pool,
  counted: Counted,
  program: Program,
  record: ControlRecord,
  movement: Balances,
): Cents {
  const fund = above(record, "fund").balances;
  const lowered = level === "apportionment" ? usable(fund) - usable(fund, movement) : 0n;
  return lowered - shareOf(level, counted)(program, movement);
}

function poolFindings(
  level: Pool,
  program: Program,
  record: ControlRecord,
  movement: Balances,
  tables: Tables,
): Finding[] {
  return (["prevalidated", "consumed"] as const).flatMap((counted) => {
    const requested = drawnFrom(level, counted, program, record, movement);
    const drawing = program.control === level && (movement[stageOf(program, counted)] ?? 0n) > 0n;
    if (requested <= 0n || (counted === "prevalidated" && !drawing)) return [];
    const available = roomIn(level, counted, record, tables);
    const code = drawing ? CODES[level][counted] : (movement.allotted ?? 0n) > 0n ? "010" : "012";
    return requested > available ? [shortfall(code, requested, available)] : [];
  });
}

export const checkControlLevel: Check = ({ program, tac }, { record, movement }, { tables }) => {
  if (tac.rule === "adjust-upward") return NOTHING;
  const { control } = program;
  const findings =
    control === "subassignment" || control === "apportionment"
      ? NOTHING
      : poolFindings(control, program, record, movement, tables);
  const pooled =
    control === "apportionment" || (record.depth <= 2 && drawsOnApportionment(record, tables));
  return pooled
    ? [...findings, ...poolFindings("apportionment", program, record, movement, tables)]
    : findings;
};

/** Whether any program of a record's fund has drawn straight on the apportionment. */
export function drawsOnApportionment(record: ControlRecord, { programs }: Tables): boolean {
  return below(above(record, "fund"), "program").some(
    (own) =>
      programs.get(own.place.program)?.control === "apportionment" && balance(own, "reserved") > 0n,
  );
}
