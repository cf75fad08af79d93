import { matching, oneOf, prose, type TableDefinition, type TableRow } from "@fundline/shared";
import { appropriationColumn } from "./appropriations.ts";

/** The balance that each stage of a program's table stands for. */
const STAGE_BALANCES = {
  reservation: "reserved",
  obligation: "obligated",
  contract: "contracted",
} as const;

type StageName = keyof typeof STAGE_BALANCES;

export type ProgramStage = (typeof STAGE_BALANCES)[StageName];

const STAGE_NAMES = Object.keys(STAGE_BALANCES);

export interface Program {
  readonly code: string;
  readonly name: string;
  readonly appropriation: string;
  /** The stage whose total uses up the subassignment. */
  readonly consumption: ProgramStage;
  /** The stage at which the ledger records an obligation. */
  readonly obligationPoint: ProgramStage;
  /** The stage that disbursements draw on. */
  readonly lastStage: ProgramStage;
}

export const programs: TableDefinition = {
  name: "programs",
  title: "Program Name Table (PRN)",
  key: ["program"],
  columns: [
    {
      name: "program",
      about: "The program code",
      digits: 3,
      code: "114",
      schema: matching(/^[0-9A-Z]{1,3}$/, "up to three letters or digits"),
    },
    { name: "name", about: "Its name", schema: prose(120) },
    appropriationColumn,
    {
      name: "consumption",
      about:
        "The stage whose total uses up the subassignment: `reservation`, `obligation` or `contract`",
      code: "024",
      schema: oneOf(STAGE_NAMES),
    },
    {
      name: "obligation_point",
      about: "The stage at which the ledger records an obligation: `reservation` or `obligation`",
      code: "024",
      schema: oneOf(["reservation", "obligation"]),
    },
    {
      name: "last_stage",
      about: "The stage that disbursements draw on: `reservation`, `obligation` or `contract`",
      code: "024",
      schema: oneOf(STAGE_NAMES),
    },
  ],
  contradiction(row) {
    const rank = (column: string) => STAGE_NAMES.indexOf(row[column] ?? "");
    const late = ["consumption", "obligation_point"].find(
      (column) => rank(column) > rank("last_stage"),
    );
    return (
      late && `${late} comes after last_stage, so money could be paid without ever reaching it`
    );
  },
};

export function toProgram(row: TableRow): Program {
  const stage = (column: string) => STAGE_BALANCES[row[column] as StageName];
  return {
    code: row.program ?? "",
    name: row.name ?? "",
    appropriation: row.appropriation ?? "",
    consumption: stage("consumption"),
    obligationPoint: stage("obligation_point"),
    lastStage: stage("last_stage"),
  };
}
