import { select, type Writing } from "@fundline/platform";
import {
  type Cents,
  counted,
  dollars,
  firstDayOf,
  firstMonthOf,
  plainAmount,
  sum,
} from "@fundline/shared";
import { editChunk } from "../input/edit.ts";
import type { ChunkBody } from "../input/split.ts";
import { STAGE_TACS } from "../rules/balances.ts";
import type { Place } from "../rules/records.ts";
import { freeBatchNumber } from "../store/batches.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Program } from "../tables/programs.ts";
import type { Tables } from "../tables/tables.ts";
import { postFile } from "../update/post-file.ts";

/**
 * PAS 5-8b: a recurring program contracts for the same amounts every year. They go in as an ordinary
 * batch dated 1 October, so they wait for the new year and post only where it has funds.
 */
export async function generateRecurringContracts(
  writing: Writing,
  tables: Tables,
  year: number,
): Promise<string[]> {
  const { tx, submission } = writing;
  const contracts = [];
  for (const program of tables.programs.values())
    if (program.recurring) contracts.push(...(await contractsOf(writing, program, year)));
  if (contracts.length === 0) return [];

  const batch = await freeBatchNumber(tx, HEADQUARTERS, submission.processingDate);
  const body: ChunkBody = contracts.map(({ fund, amount, ...place }, at) => {
    const noYear = fund.endsWith("X");
    const tac =
      STAGE_TACS[tables.programs.get(place.program)?.lastStage ?? "contracted"] +
      (noYear ? "F" : "N");
    return [
      at + 1,
      1,
      {
        batch,
        tac,
        ...place,
        year: noYear ? "X" : `${(year + 1) % 10}`,
        amount: plainAmount(amount),
        date: firstDayOf(firstMonthOf(year + 1)),
      },
    ];
  });
  const { findings, summary } = editChunk(body, tables, submission.processingDate);
  const generated = { ...writing, settings: { ...writing.settings, requireControlTotals: false } };
  await postFile(
    generated,
    { name: `recurring contracts for fiscal ${year + 1}`, summaries: [summary] },
    [{ body, findings }],
  );
  const total = dollars(sum(contracts.map(({ amount }) => amount)));
  return [
    `Batch ${batch} holds ${counted(contracts.length, "recurring contract")} for fiscal ${year + 1}, ${total} in all, until October.`,
  ];
}

/** A year's own fund repeats each contract as it stands. A no-year fund repeats what this year added. */
function contractsOf({ tx }: Writing, { code, appropriation, lastStage }: Program, year: number) {
  return select<Place & { amount: Cents }>(
    tx,
    `select fund, p.allotment, program, p.region, p.area, project, sum(j.${lastStage}) as amount
     from pas.project p join pas.journal j using (project, program, fund)
     where program = $1 and p.facts->>'closedOn' is null and p.facts->>'purgedIn' is null
       and (fund = $2 || '/' || $3::text or (fund = $2 || '/X' and j.month >= $4))
     group by fund, p.allotment, program, p.region, p.area, project having sum(j.${lastStage}) > 0 order by project, fund`,
    [code, appropriation, year, firstMonthOf(year)],
  );
}
