import { selectPages, type Writing } from "@fundline/platform";
import { type Cents, counted, dollars, type Month, runsOf, sum } from "@fundline/shared";
import { editChunk } from "../input/edit.ts";
import {
  recurringBatch,
  type RecurringContract,
  recurringContract,
  recurringFile,
  recurringFunds,
} from "../rules/closes/recurring.ts";
import type { Facts, Place } from "../rules/records.ts";
import { freeBatchNumber } from "../store/batches.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Program } from "../tables/programs.ts";
import type { Tables } from "../tables/tables.ts";
import { postFile } from "../update/post-file.ts";

export async function generateRecurringContracts(
  writing: Writing,
  tables: Tables,
  year: number,
): Promise<string[]> {
  const { tx, submission } = writing;
  const contracts = [];
  for (const program of tables.programs.values()) {
    if (!program.recurring) continue;
    for await (const contract of contractsOf(writing, program, year)) contracts.push(contract);
  }
  if (contracts.length === 0) return [];

  const batch = await freeBatchNumber(tx, HEADQUARTERS, submission.processingDate);
  const body = recurringBatch(contracts, batch, year);
  const { findings, summary } = editChunk(body, tables, submission.processingDate);
  const generated = { ...writing, settings: { ...writing.settings, requireControlTotals: false } };
  await postFile(generated, { name: recurringFile(year + 1), summaries: [summary] }, [
    { body, findings },
  ]);
  const total = dollars(sum(contracts.map(({ amount }) => amount)));
  return [
    `Batch ${batch} holds ${counted(contracts.length, "recurring contract")} for fiscal ${year + 1}, ${total} in all, until October.`,
  ];
}

interface GrantRow extends Place {
  readonly facts: Facts | null;
  readonly modifier: string;
  readonly month: Month;
  readonly change: Cents;
  readonly disbursed: Cents;
}

async function* contractsOf(
  { tx }: Writing,
  program: Program,
  year: number,
): AsyncIterable<RecurringContract> {
  const pages = selectPages<GrantRow>(
    tx,
    `select fund, p.allotment, program, p.region, p.area, project, p.facts, modifier, month,
            coalesce(j.${program.lastStage}, 0) as change, coalesce(j.disbursed, 0) as disbursed
     from pas.project p join pas.journal j using (project, program, fund)
     where program = $1 and fund = any($2) order by project, fund, seq`,
    [program.code, recurringFunds(program, year)],
  );
  for await (const projects of runsOf(
    pages,
    (a, b) => a.project === b.project && a.fund === b.fund,
  )) {
    for (const rows of projects) {
      const [{ fund, allotment, region, area, project, facts }] = rows;
      const place = { fund, allotment, program: program.code, region, area, project };
      const entries = rows.map(({ modifier, month, change, disbursed }) => ({
        modifier,
        month,
        movement: { [program.lastStage]: change, disbursed },
      }));
      const contract = recurringContract({ place, facts: facts ?? {} }, entries, program, year);
      if (contract) yield contract;
    }
  }
}
