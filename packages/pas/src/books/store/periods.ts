import { type Queryable, select, type Writing } from "@fundline/platform";
import type { Day, Month } from "@fundline/shared";
import { lastCommit } from "./journal.ts";

export interface Close {
  readonly period: Month;
  readonly turn: number;
  readonly last_seq: bigint;
  readonly closed_on: Day;
}

export async function findClose(db: Queryable, period: Month): Promise<Close | undefined> {
  return (await select<Close>(db, "select * from pas.close where period = $1", [period]))[0];
}

export async function readClosedOn(db: Queryable): Promise<Map<Month, Day>> {
  const closes = await select<Close>(db, "select * from pas.close");
  return new Map(closes.map(({ period, closed_on }) => [period, closed_on]));
}

export async function recordClose({ tx, submission }: Writing, period: Month): Promise<void> {
  const lastSeq = (await lastCommit(tx))?.last_seq ?? 0n;
  await tx.query("insert into pas.close values ($1, $2, $3, $4)", [
    period,
    submission.turn,
    lastSeq,
    submission.processingDate,
  ]);
}
