import { type Hands, joinHands, type Queryable, readHands, select } from "@fundline/platform";
import { groupBy } from "@fundline/shared";
import { type Address, addressKey } from "../../payees/rules/addresses.ts";
import type { Payment } from "../rules/payment.ts";
import { LINES_AHEAD } from "../rules/requests.ts";

/** Who entered, corrected, shrank or released each payment. A voucher was entered by its sender. */
export async function handsOnPayments(db: Queryable, due: readonly Payment[]) {
  const rows = await select<{ id: number; submission: number | null; turn: number | null }>(
    db,
    `with p as (select id, submission_id, line from pas.payment where id = any($1))
     select p.id::float8, coalesce(r.received_in[p.line - ${LINES_AHEAD}], p.submission_id) as submission, null::integer as turn
     from p left join pas.payment_request r using (submission_id)
     union all select p.id, null, a.turn from p join pas.amendment a using (submission_id, line)
     union all select p.id, j.submission_id, null
     from p join pas.payment_move m on m.payment = p.id join pas.journal j using (seq) where m.kind = 'reverse'
     order by 1, 3 nulls first, 2`,
    [due.map(({ id }) => id)],
  );
  const byId = await readHands(
    db,
    "id",
    rows.flatMap(({ submission }) => submission ?? []),
  );
  const byTurn = await readHands(
    db,
    "turn",
    rows.flatMap(({ turn }) => turn ?? []),
  );
  const hands = new Map<number, Hands>();
  for (const [id, own] of groupBy(rows, (row) => row.id))
    hands.set(
      id,
      joinHands(
        own.map(({ submission, turn }) => byId.get(submission ?? 0) ?? byTurn.get(turn ?? 0)),
      ),
    );
  return hands;
}

/** By address key: the payee as it was last paid, and who has filed or changed it since. */
export async function handsOnPayees(db: Queryable, due: readonly Payment[]) {
  const places = [
    ...new Map(due.map(({ place }) => [addressKey(place.program, place.project), place])),
  ];
  const rows = await select<{ key: string; payee: Address | null; turns: number[] }>(
    db,
    `select w.key, paid.payee, array(
              select from_turn from pas.address a
              where a.project = w.project and a.program = w.program and from_turn > coalesce(paid.turn, 0) order by id) as turns
     from unnest($1::text[], $2::text[], $3::text[]) w (key, project, program) left join lateral (
       select i.turn, i.payee from pas.payment p join pas.schedule_item i on i.seq = p.id
       where p.project = w.project and p.program = w.program and i.schedule <> '' order by i.turn desc limit 1) paid on true`,
    [
      places.map(([key]) => key),
      places.map(([, { project }]) => project),
      places.map(([, { program }]) => program),
    ],
  );
  const byTurn = await readHands(
    db,
    "turn",
    rows.flatMap(({ turns }) => turns),
  );
  return new Map(
    rows.map(({ key, payee, turns }) => [
      key,
      { lastPaid: payee ?? undefined, ...joinHands(turns.map((turn) => byTurn.get(turn))) },
    ]),
  );
}

/** Why each payment was struck from a schedule, if nobody has released it since. */
export async function readStruck(db: Queryable): Promise<Map<number, string>> {
  const rows = await select<{ id: number; struck_by: string; reason: string }>(
    db,
    `select payment::float8 as id, struck_by, reason from pas.struck s
     where not exists (select from pas.payment_move m where m.payment = s.payment and kind = 'release' and m.turn > s.turn)
     order by turn`,
  );
  return new Map(
    rows.map(({ id, struck_by, reason }) => [id, `${struck_by} struck it: ${reason}`]),
  );
}
