import {
  type Connection,
  type Payer,
  type PaymentState,
  type Queryable,
  select,
  tableHistory,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import { neighbourhood, type Place } from "../rules/same-bill.ts";
import { WHOLLY_SET_OFF } from "../rules/set-off.ts";
import type { SetOffs, Version } from "../rules/voucher-file.ts";
import { type ContractHistory, contractHistory } from "../tables/contract-history.ts";
import { contracts } from "../tables/contracts.ts";

/** Indexed once for each state of the table. */
const indexed = new WeakMap<object, ContractHistory>();

export async function readContracts(db: Queryable): Promise<ContractHistory> {
  const changes = await tableHistory(db, contracts);
  const history = indexed.get(changes) ?? contractHistory(changes);
  indexed.set(changes, history);
  // One step through the index for each contract that has been billed.
  const billed = await select<{ contract: string; revision: number }>(
    db,
    `with recursive first as (
       (select contract, revision from tracs.version order by contract, revision limit 1)
       union all
       select next.* from first, lateral (
         select contract, revision from tracs.version where contract > first.contract order by contract, revision limit 1) next)
     select * from first`,
  );
  return { ...history, firstBilled: new Map(billed.map((row) => [row.contract, row.revision])) };
}

export async function hasVouchers(db: Queryable): Promise<boolean> {
  return (await select(db, "select from tracs.version limit 1")).length > 0;
}

export interface StoredVersion extends Version {
  readonly id: bigint;
  readonly submission_id: number;
  readonly sending: {
    submissionId: number;
    line: number;
    program: string;
    project: string;
    sentOn: Day;
    /** Cents, as text. Null in a sending from before they were kept. */
    amount: string | null;
    keptBack: string | null;
    setOffs: Record<string, string> | null;
  } | null;
}

/** Gives `StoredVersion`s from the versions `v` that meet a condition, each with its last sending up to the date `$1`. */
export function selectVersions(from: string): string {
  return `
    select v.*, (
      select json_build_object('submissionId', submission_id, 'line', line, 'program', program, 'project', project, 'sentOn', sent_on,
                               'amount', amount::text, 'keptBack', kept_back::text, 'setOffs', set_offs)
      from tracs.sending where version_id = v.id and sent_on <= $1::date order by id desc limit 1) as sending
    from ${from} v`;
}

/** The vouchers that stood on the date `$1`, of those that meet a condition. */
export function standing(condition = "true"): string {
  return `(
    select * from tracs.version this
    where booked_on <= $1::date and action <> 'deletion' and ${condition}
      and not exists (select from tracs.version where voucher_id = this.voucher_id and id > this.id and booked_on <= $1::date))`;
}

export const NOW = "infinity";

export type Followed = StoredVersion & {
  readonly payment: PaymentState | undefined;
  readonly setOffs: SetOffs | undefined;
};

/** Each negative voucher's ID, as `debt`, with that of each voucher that was sent less for it, as `bearer`. */
export const SET_OFFS = `(
  select debt, v.voucher_id as bearer
  from tracs.sending s join tracs.version v on v.id = s.version_id, jsonb_object_keys(set_offs) debt
  where set_offs is not null)`;

/** Asks PAS what has become of each version that went to it. */
export async function follow<Stored extends StoredVersion>(
  db: Connection,
  payer: Payer,
  versions: readonly Stored[],
  asOf?: Day,
): Promise<(Stored & Followed)[]> {
  const sent = versions.flatMap(({ sending }) =>
    sending && sending.amount !== "0" ? sending : [],
  );
  const states = await payer.follow(db, sent, asOf);
  const bySending = new Map(sent.map((sending, at) => [sending, states[at]]));
  return versions.map((version) => {
    const { sending } = version;
    const payment = sending?.amount === "0" ? WHOLLY_SET_OFF : sending && bySending.get(sending);
    const parts = sending?.setOffs && Object.entries(sending.setOffs);
    const setOffs = parts && Object.fromEntries(parts.map(([id, cents]) => [id, BigInt(cents)]));
    return { ...version, payment: payment ?? undefined, setOffs: setOffs ?? undefined };
  });
}

/**
 * Every version, oldest first, of each voucher that is at one of these places, is a negative one of their
 * contracts, or may be the same bill as either; and of each that any of those was set against.
 */
export async function readAround(
  db: Connection,
  payer: Payer,
  history: ContractHistory,
  places: readonly Place[],
  asOf?: Day,
): Promise<Followed[]> {
  if (places.length === 0) return [];
  const debts = await select<Place>(
    db,
    `select distinct contract, month, project_number from tracs.version
     where coalesce(approved, requested) < 0 and contract = any($1)`,
    [[...new Set(places.map(({ contract }) => contract))]],
  );
  const near = neighbourhood(history, [...places, ...debts]);
  const wanted = `(
    with found as (
      select voucher_id from tracs.version join unnest($2::text[], $3::text[]) near (contract, month) using (contract, month)
      union
      select voucher_id from tracs.version join unnest($4::text[], $5::text[]) near (project_number, month) using (project_number, month))
    select * from tracs.version where booked_on <= $1::date and voucher_id in (
      select voucher_id from found
      union
      select bearer from ${SET_OFFS} s join found on debt = voucher_id))`;
  const versions = await select<StoredVersion>(db, `${selectVersions(wanted)} order by v.id`, [
    asOf ?? NOW,
    ...[near.contracts, near.projectNumbers].flatMap((pairs) => [
      pairs.map(([number]) => number),
      pairs.map(([, month]) => month),
    ]),
  ]);
  return follow(db, payer, versions, asOf);
}
