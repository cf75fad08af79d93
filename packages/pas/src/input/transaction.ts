import { type Cents, type Day, readCode } from "@fundline/shared";
import {
  type Entered,
  type Key,
  readFields,
  type ReadFields,
  readKey,
  type SheetRow,
} from "../cards/entered.ts";
import type { FieldName } from "../cards/fields.ts";
import { type CardLayout, layoutOf } from "../cards/layouts.ts";
import type { Fund } from "../tables/appropriations.ts";
import { LOCCS, type Office } from "../tables/offices.ts";
import type { Program } from "../tables/programs.ts";
import { type FundNamed, fundsNamed, type Tables } from "../tables/tables.ts";
import type { Tac } from "../tables/tacs.ts";

/** A line of a batch, read as far as it can be. Its edits say what is wrong with the rest. */
export interface Transaction extends ReadFields {
  readonly entered: Entered;
  readonly layout: CardLayout;
  readonly batch: string;
  readonly office: Office | undefined;
  readonly tac: Tac;
  readonly modifier: string;
  /** For the words `reduce` and `cancel`, C or CF: the project's history settles the suffix. */
  readonly wanted?: string;
  readonly program: Program | undefined;
  readonly fund: Fund | undefined;
  /** The receiving fund of a transfer, or of a charge that is moved. */
  readonly toFund: Fund | undefined;
  /** Zero where there is none. */
  readonly amount: Cents;
  readonly arrivedOn: Day;
  /** Whether it was done elsewhere. Only the writer knows. */
  readonly history?: boolean;
}

/** Undefined if the TAC table has no such code and modifier, for then its format is unknown too. */
export function readTransaction(
  entered: Entered,
  tables: Tables,
  arrivedOn: Day,
): Transaction | undefined {
  const key = readKey(entered);
  const word = typeof entered === "string" ? undefined : wordIn(entered, key, tables);
  const { batch } = key;
  const { tac: code, modifier } = word ?? key;
  const tac = tables.tacs.get(code);
  if (!tac || tac.sender === "system") return undefined;
  // A name and address with a modifier has a message of its own, 135.
  if (!tac.suffixes.has(modifier) && tac.format !== "address") return undefined;

  const layout = layoutOf(tac.format, typeof entered === "string" ? entered : "");
  const { values, unreadable } = readFields(entered, layout, arrivedOn);
  const program = tables.programs.get(values.program ?? "");
  // A charge moves within its program and year, unless it names others.
  const staysHome = tac.format === "charge" && values.to_program === undefined;
  const toProgram = staysHome ? program : tables.programs.get(values.to_program ?? "");
  const from = { year: values.year, symbol: values.fund };
  const to = { year: values.to_year, symbol: values.to_fund };
  const only = (of: Program | undefined, named: FundNamed) => {
    const funds = of && fundsNamed(tables, of, named, arrivedOn);
    return funds?.length === 1 ? funds[0] : undefined;
  };
  return {
    entered,
    layout,
    values,
    unreadable,
    batch,
    office: tables.offices.get(batch.charAt(0)),
    tac,
    modifier,
    wanted: word?.modifier.startsWith("C") ? word.modifier : undefined,
    program,
    fund: only(program, from),
    toFund: only(toProgram, staysHome && !(to.year ?? to.symbol) ? from : to),
    amount: values.amount ?? 0n,
    arrivedOn,
  };
}

const LAST_STAGE_TACS = { reserved: "126", obligated: "153", contracted: "176" };

/** The TAC and suffix that a plain word stands for. An award is made at its program's last stage. */
function wordIn(row: SheetRow, { tac: typed, modifier }: Key, tables: Tables) {
  const word = tables.words.get(typed.replace(/[\s_-]+/g, " "));
  if (!word || (modifier !== "" && word.suffix !== "")) return undefined;
  const lastStage = tables.programs.get(readCode(row.program ?? "", 3).value ?? "")?.lastStage;
  const tac =
    word.tac === LAST_STAGE_TACS.contracted ? LAST_STAGE_TACS[lastStage ?? "contracted"] : word.tac;
  return { tac, modifier: word.suffix || modifier };
}

/** Whether it is a row about a project that exists already, which may leave its fund and office to be looked up. */
export function isByNumber({ entered, tac, modifier, values }: Transaction): boolean {
  return (
    typeof entered !== "string" &&
    values.project !== undefined &&
    isFinancial(tac) &&
    tac.allowed.has("year") &&
    !modifier.startsWith("N")
  );
}

/** A voucher's blank year is X, as its contract's is. */
export function namesNoFund(t: Transaction): boolean {
  const isGiven = (field: FieldName) =>
    t.values[field] !== undefined || t.unreadable.some((bad) => bad.field === field);
  return !isGiven("year") && !isGiven("fund") && t.office?.code !== LOCCS;
}

/** Only a financial transaction is kept on the error recycle file (PAS 7-3d). */
export function isFinancial({ format }: Tac): boolean {
  return format !== "address" && format !== "correction" && format !== "41";
}

/** The suffixes that work out their own amounts (Appendix 4). */
export function takesNoAmount(modifier: string): boolean {
  return modifier === "CB" || modifier === "DB" || modifier === "CF" || modifier === "DF";
}
