import { type Connection, selectOne, selectPages } from "@fundline/platform";
import { type Disbursed, type Payment, paymentsFor } from "../rules/payments.ts";
import { runsOf } from "../store/runs-of.ts";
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
  const tacs = [...tables.tacs.values()]
    .filter(({ rule }) => rule.startsWith("disburse"))
    .map(({ code }) => code);
  const rows = selectPages<Disbursed>(
    tx,
    `select seq, submission_id as "submissionId", batch, tac, modifier, fund, region, program, project, document,
            schedule, amount, coalesce((other->>'fees')::bigint, 0) as fee
     from ${journal} j
     where seq > $1 and tac = any($2) and (schedule = '' or modifier = 'R')
       and not exists (select from ${payment} p where p.seq = j.seq and p.seq > $1)
     order by project, program, seq`,
    [after, tacs],
  );
  for await (const projects of runsOf(
    rows,
    (first, next) => first.project === next.project && first.program === next.program,
  )) {
    yield projects.flatMap((own) => paymentsFor(own, tables));
  }
}
