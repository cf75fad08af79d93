import { type Connection, select, selectPages } from "@fundline/platform";
import { type Cents, dollars, runsOf } from "@fundline/shared";
import { disbursingTacs, isSameProject, systemDisbursements } from "../payments/unscheduled.ts";
import {
  type Disbursed,
  netOf,
  type Payable,
  type Payment,
  paymentsFor,
} from "../rules/payments.ts";
import { readTables } from "./tables.ts";

interface Settled extends Disbursed {
  /** The last journal row that had posted when a routine dealt with this one; null until one does. */
  readonly seen: bigint | null;
  /** Its row of pas.payment. */
  readonly kept: {
    id: string;
    fund: string;
    region: string;
    gross: string;
    fee: string;
    sent: boolean;
  } | null;
  /** Whether no routine will look at it again. */
  readonly passed: boolean;
}

/** Works out every system payment again from the journal, and compares it with what was scheduled. */
export async function comparePayments(tx: Connection): Promise<string[]> {
  const tables = await readTables(tx);
  const tacs = disbursingTacs(tables);
  const strays = await select<{ seq: bigint }>(
    tx,
    `select seq from pas.payment p where not exists (
       select from pas.journal j where j.seq = p.seq and j.schedule = '' and tac = any($1) and (modifier = '' or tac = any($2)))
     order by seq`,
    [tacs, tacs.filter((code) => tables.tacs.get(code)?.rule === "disburse-in-group")],
  );
  const differences = strays.map(
    ({ seq }) => `journal row ${seq} has a payment, and is no disbursement for the system to pay`,
  );

  const rows = selectPages<Settled>(
    tx,
    `select j.*, c.seen, j.seq <= (select coalesce(max(scheduled_through), 0) from pas.payment_mark) as passed,
            case when p.seq is not null then json_build_object('id', payment_id::text, 'fund', p.fund, 'region', p.region,
              'gross', gross::text, 'fee', p.fee::text, 'sent', p.schedule <> '') end as kept
     from ${systemDisbursements("pas.journal")} j left join pas.payment p using (seq)
       left join (select turn, max(last_seq) as seen from pas.commit group by turn) c using (turn)
     order by project, program, seq`,
    [tacs],
  );
  for await (const projects of runsOf(rows, isSameProject)) {
    for (const payment of projects.flatMap(byRoutine).flatMap((own) => paymentsFor(own, tables)))
      differences.push(...payment.flatMap((payable) => differenceIn(payment, payable) ?? []));
  }
  return differences;
}

/** A project's rows, parted where a routine settled all that had come before. */
function byRoutine(rows: readonly Settled[]): Settled[][] {
  const parts: Settled[][] = [[]];
  let seen: bigint | null = null;
  for (const row of rows) {
    if (seen !== null && row.seq > seen) {
      parts.push([]);
      seen = null;
    }
    parts.at(-1)?.push(row);
    seen ??= row.seen;
  }
  return parts;
}

function describe({ id, fund, region, gross, fee, sent }: NonNullable<Settled["kept"]>): string {
  const amounts = `${dollars(BigInt(gross))} less ${dollars(BigInt(fee))}`;
  return `${amounts} from fund ${fund}, region ${region}, ${sent ? "sent" : "withdrawn"} as payment ${id}`;
}

function differenceIn(payment: Payment, { row, gross, fee }: Payable): string | undefined {
  const { kept, passed, seq, program, project, fund, region } = row as Settled;
  const where = `journal row ${seq} (${program} ${project})`;
  if (!kept) return passed ? `${where} was passed over, and will never be paid` : undefined;
  const id = `${payment[0].row.seq}`;
  const due = describe({
    id,
    fund,
    region,
    gross: `${gross}`,
    fee: `${fee}`,
    sent: netOf(payment) > 0n,
  });
  return describe(kept) === due
    ? undefined
    : `${where} is stored as ${describe(kept)}, and the journal gives ${due}`;
}

/** Each schedule number's count and amounts, over all the years that used it, against what went on it. */
export async function compareSchedules(tx: Connection): Promise<string[]> {
  const rows = await select<{ number: string; part: string; stored: Cents; found: Cents }>(
    tx,
    `with latest as (select distinct on (fiscal_year, number) number, record from pas.schedule order by fiscal_year, number, id desc),
     items as (
       select schedule, fund, region, disbursed - coalesce((other->>'fees')::bigint, 0) as net, 1 as items
       from pas.journal where schedule <> '' and disbursed is not null and amount > 0
       union all select schedule, fund, region, gross - fee, (seq = payment_id)::integer from pas.payment where schedule <> ''),
     parts as (select schedule, fund || ' ' || region as part, sum(net) as net, sum(items) as items from items group by 1, 2),
     figures (number, part, stored, found) as (
       select number, key collate "C", value::numeric * case when record->>'kind' = 'disbursement' then 1 else -1 end, 0
       from latest, json_each_text(record->'parts')
       union all select number, '', (record->>'count')::numeric, 0 from latest
       union all select schedule, part, 0, net from parts
       union all select schedule, '', 0, items from parts)
     select number, part, sum(stored) as stored, sum(found) as found from figures
     group by 1, 2 having sum(stored) <> sum(found) order by 1, 2`,
  );
  return rows.map(({ number, part, stored, found }) =>
    part
      ? `schedule ${number} is stored as paying ${dollars(stored)} from fund ${part.replace(" ", ", region ")}, and its items come to ${dollars(found)}`
      : `schedule ${number} is stored with a count of ${stored}, and it has ${found}`,
  );
}
