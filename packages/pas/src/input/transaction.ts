import type { Cents, Day } from "@fundline/shared";
import { type Entered, readFields, type ReadFields, readKey } from "../cards/entered.ts";
import { type CardLayout, layoutOf } from "../cards/layouts.ts";
import type { Fund } from "../tables/appropriations.ts";
import type { Office } from "../tables/offices.ts";
import type { Program } from "../tables/programs.ts";
import { findFund, type Tables } from "../tables/tables.ts";
import type { Tac } from "../tables/tacs.ts";

/** A line of a batch, read as far as it can be. Its edits say what is wrong with the rest. */
export interface Transaction extends ReadFields {
  readonly entered: Entered;
  readonly layout: CardLayout;
  readonly batch: string;
  readonly office: Office | undefined;
  readonly tac: Tac;
  readonly modifier: string;
  readonly program: Program | undefined;
  readonly fund: Fund | undefined;
  /** The receiving fund of a transfer, or of a charge that is moved. */
  readonly toFund: Fund | undefined;
  /** Zero where there is none. */
  readonly amount: Cents;
  readonly arrivedOn: Day;
}

/** Undefined if the TAC table has no such code and modifier, for then its format is unknown too. */
export function readTransaction(
  entered: Entered,
  tables: Tables,
  arrivedOn: Day,
): Transaction | undefined {
  const { batch, tac: code, modifier } = readKey(entered);
  const tac = tables.tacs.get(code);
  if (!tac || tac.sender === "system") return undefined;
  // A name and address with a modifier has a message of its own, 135.
  if (!tac.suffixes.has(modifier) && tac.format !== "address") return undefined;

  const layout = layoutOf(tac.format, typeof entered === "string" ? entered : "");
  const { values, unreadable } = readFields(entered, layout, arrivedOn);
  const program = tables.programs.get(values.program ?? "");
  // A charge moves within its program and year, unless it names others.
  const staysHome = values.to_project !== undefined && values.to_program === undefined;
  const toProgram = staysHome ? program : tables.programs.get(values.to_program ?? "");
  const toYear = values.to_year ?? (staysHome ? values.year : undefined);
  return {
    entered,
    layout,
    values,
    unreadable,
    batch,
    office: tables.offices.get(batch.charAt(0)),
    tac,
    modifier,
    program,
    fund: program && findFund(tables, program, values.year, arrivedOn),
    toFund: toProgram && findFund(tables, toProgram, toYear, arrivedOn),
    amount: values.amount ?? 0n,
    arrivedOn,
  };
}

/** Only a financial transaction is kept on the error recycle file (PAS 7-3d). */
export function isFinancial({ format }: Tac): boolean {
  return format !== "address" && format !== "correction" && format !== "41";
}

/** The suffixes that work out their own amounts (Appendix 4). */
export function takesNoAmount(modifier: string): boolean {
  return modifier === "CB" || modifier === "DB" || modifier === "CF" || modifier === "DF";
}
