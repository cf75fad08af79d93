import { type Connection, selectOne, selectPages } from "@fundline/platform";
import { runsOf } from "@fundline/shared";
import { type Disbursed, type Payment, paymentsFor } from "../rules/payments.ts";
import type { Tables } from "../tables/tables.ts";

/** The journal and payment rows to look in, as tables or subqueries, as they stood after a turn. */
export interface Unscheduled {
  readonly journal: string;
  readonly payment: string;
  readonly turn: number;
}

export const asTheyStand = (turn: number): Unscheduled => ({
  journal: "pas.journal",
  payment: "pas.payment",
  turn,
});

/** The system payments that have posted and are on no schedule, by project. */
export async function* unscheduledPayments(
  tx: Connection,
  tables: Tables,
  { journal, payment, turn }: Unscheduled,
): AsyncIterable<Payment[]> {
  const { after } = await selectOne<{ after: bigint }>(
    tx,
    "select coalesce(max(scheduled_through), 0) as after from pas.payment_mark where turn <= $1",
    [turn],
  );
  const rows = selectPages<Disbursed>(
    tx,
    `select * from ${systemDisbursements(journal)} j
     where seq > $2 and not exists (select from ${payment} p where p.seq = j.seq and p.seq > $2)
     order by project, program, seq`,
    [disbursingTacs(tables), after],
  );
  for await (const projects of runsOf(rows, isSameProject)) {
    yield projects.flatMap((own) => paymentsFor(own, tables));
  }
}

export function isSameProject(first: Disbursed, next: Disbursed): boolean {
  return first.project === next.project && first.program === next.program;
}

export function disbursingTacs({ tacs }: Tables): string[] {
  return [...tacs.values()]
    .filter(({ rule }) => rule.startsWith("disburse"))
    .map(({ code }) => code);
}

/**
 * A subquery of `Disbursed` rows, for the TACs in $1. A reversal with a schedule number first undoes
 * what was paid by hand on its document, and its amount here is only what that leaves over.
 */
export function systemDisbursements(journal: string): string {
  const leftOver = `
    select least(j.amount, greatest(-sum(by_hand.disbursed), 0))::bigint from pas.journal by_hand
    where (by_hand.project, by_hand.document, by_hand.program) = (j.project, j.document, j.program)
      and by_hand.seq <= j.seq and by_hand.tac = any($1) and by_hand.schedule <> ''`;
  return `(
    select seq, submission_id as "submissionId", batch, tac, modifier, fund, region, program, project, document,
           schedule, month, coalesce((other->>'fees')::bigint, 0) as fee,
           case when schedule = '' then amount else (${leftOver}) end as amount
    from ${journal} j where tac = any($1) and (schedule = '' or modifier = 'R'))`;
}
