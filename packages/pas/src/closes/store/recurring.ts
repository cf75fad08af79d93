import { selectPages, type Writing } from "@fundline/platform";
import { type Cents, counted, dollars, type Month, runsOf, sum } from "@fundline/shared";
import type { Facts, Place } from "../../books/rules/records.ts";
import { OPENING } from "../../books/rules/system-entries.ts";
import type { ChunkBody } from "../../input/split.ts";
import { freeBatchNumber } from "../../recycle/store/batches.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Program } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";
import {
  recurringBatch,
  type RecurringContract,
  recurringContract,
  recurringFile,
  recurs,
} from "../rules/recurring.ts";

/** A batch that a close has made, to be taken in like any other. */
export interface Generated {
  readonly name: string;
  readonly body: ChunkBody;
  readonly note: string;
}

export async function recurringContracts(
  writing: Writing,
  tables: Tables,
  year: number,
): Promise<Generated | undefined> {
  const { tx, submission } = writing;
  const contracts = [];
  for (const program of tables.programs.values()) {
    if (!program.recurring) continue;
    for await (const contract of contractsOf(writing, tables, program, year))
      contracts.push(contract);
  }
  if (contracts.length === 0) return undefined;

  const batch = await freeBatchNumber(tx, HEADQUARTERS, submission.processingDate);
  const body = recurringBatch(contracts, batch, year, tables);
  const total = dollars(sum(contracts.map(({ amount }) => amount)));
  const note = `Batch ${batch} holds ${counted(contracts.length, "recurring contract")} for fiscal ${year + 1}, ${total} in all, until October.`;
  return { name: recurringFile(year + 1), body, note };
}

interface GrantRow extends Place {
  readonly facts: Facts | null;
  readonly modifier: string;
  readonly month: Month;
  readonly is_opening: boolean;
  readonly change: Cents;
  readonly disbursed: Cents;
}

async function* contractsOf(
  { tx }: Writing,
  { fundsOf }: Tables,
  program: Program,
  year: number,
): AsyncIterable<RecurringContract> {
  const pages = selectPages<GrantRow>(
    tx,
    `select fund, p.allotment, program, p.region, p.area, project, p.facts, modifier, month,
            tac = '${OPENING}' and batch = '' as is_opening,
            coalesce(j.${program.lastStage}, 0) as change, coalesce(j.disbursed, 0) as disbursed
     from pas.project p join pas.journal j using (project, program, fund)
     where program = $1 and fund = any($2) order by project, fund, seq`,
    [
      program.code,
      (fundsOf.get(program.appropriation) ?? [])
        .map(({ key }) => key)
        .filter((key) => recurs(key, program, year)),
    ],
  );
  for await (const projects of runsOf(
    pages,
    (a, b) => a.project === b.project && a.fund === b.fund,
  )) {
    for (const rows of projects) {
      const [{ fund, allotment, region, area, project, facts }] = rows;
      const place = { fund, allotment, program: program.code, region, area, project };
      const entries = rows.map(({ modifier, month, is_opening, change, disbursed }) => ({
        modifier,
        isOpening: is_opening,
        month,
        movement: { [program.lastStage]: change, disbursed },
      }));
      const contract = recurringContract({ place, facts: facts ?? {} }, entries, program, year);
      if (contract) yield contract;
    }
  }
}
