import {
  type Connection,
  loadTables,
  type Payer,
  type PaymentState,
  type Queryable,
  select,
} from "@fundline/platform";
import type { Day, TableRow } from "@fundline/shared";
import type { Version } from "../rules/vouchers.ts";
import { contracts, indexContracts } from "../tables/contracts.ts";

export async function readContracts(db: Queryable): Promise<ReadonlyMap<string, TableRow>> {
  return indexContracts((await loadTables(db, [contracts]))[contracts.name] ?? []);
}

export async function hasVouchers(db: Queryable): Promise<boolean> {
  return (await select(db, "select from tracs.version limit 1")).length > 0;
}

export interface StoredVersion extends Version {
  readonly id: bigint;
  readonly booked_on: Day;
  readonly sending: {
    submissionId: number;
    line: number;
    program: string;
    project: string;
    sentOn: Day;
  } | null;
}

/** Gives `StoredVersion`s from the versions `v` that meet a condition, each with its last sending up to the date `$1`. */
export function selectVersions(from: string): string {
  return `
    select v.*, (
      select json_build_object('submissionId', submission_id, 'line', line, 'program', program, 'project', project, 'sentOn', sent_on)
      from tracs.sending where version_id = v.id and sent_on <= $1::date order by id desc limit 1) as sending
    from ${from} v`;
}

/** The vouchers that stood on the date `$1`, of those that meet a condition. */
export function standing(condition = "true"): string {
  return `(
    select * from (
      select distinct on (voucher_id) * from tracs.version where booked_on <= $1::date and ${condition} order by voucher_id, id desc
    ) latest where action <> 'deletion')`;
}

export const NOW = "infinity";

export type Followed = StoredVersion & { readonly payment: PaymentState | undefined };

/** Whether PAS has paid it or still may. */
export function isWithPayer(payment: PaymentState | undefined): boolean {
  return payment !== undefined && payment.state !== "withdrawn" && payment.state !== "dropped";
}

/** Asks PAS what has become of each version that went to it. */
export async function follow(
  db: Connection,
  payer: Payer,
  versions: readonly StoredVersion[],
  asOf?: Day,
): Promise<Followed[]> {
  const sent = versions.flatMap(({ sending }) => sending ?? []);
  const states = await payer.follow(db, sent, asOf);
  const bySending = new Map(sent.map((sending, at) => [sending, states[at]]));
  return versions.map((version) => ({
    ...version,
    payment: version.sending ? bySending.get(version.sending) : undefined,
  }));
}

export async function readStanding(
  db: Connection,
  payer: Payer,
  keys: readonly (readonly [contract: string, month: string])[],
): Promise<Followed[]> {
  const wanted = "(contract, month) in (select * from unnest($2::text[], $3::text[]))";
  const versions = await select<StoredVersion>(db, selectVersions(standing(wanted)), [
    NOW,
    keys.map(([contract]) => contract),
    keys.map(([, month]) => month),
  ]);
  return follow(db, payer, versions);
}
