import { storable, type TableRow } from "@fundline/shared";
import { insertRows } from "./bulk.ts";
import { type Queryable, select, selectOne, selectPages } from "./database.ts";
import type { Export, System, Writing } from "./system.ts";

/** What the trail records, each with its meaning. */
export const ACTIONS = {
  "signed-in": "A user signed in",
  "sign-in-failed": "A sign-in was refused",
  "user-changed": "A user was added, changed, invited or given a token",
  "file-sent": "A file came in, by any route",
  "file-downloaded": "The original of an input file was downloaded",
  attached: "A file was attached to a grant or one of its entries",
  "attachment-withdrawn": "An attachment was withdrawn",
  "table-changed": "A row of a table was added, changed or deleted",
  "control-changed": "A control was switched, or the agency's name or station set",
  "payee-changed": "A payee was filed, changed or deleted",
  corrected: "A waiting transaction was changed",
  deleted: "A waiting transaction was deleted",
  released: "A transaction, a payment or a payment file was let through",
  "approval-asked": "Something began to wait for a second person",
  approved: "It was approved",
  rejected: "It was rejected, or a payment struck from it",
  voided: "It changed before it was decided",
  opened: "Opening balances were entered",
  run: "A routine was started",
  verified: "The books were verified from the console",
  restored: "The books were restored from a backup",
  "complainant-shown": "A complainant's details were shown",
  "cases-exported": "Cases were listed in a report or an export",
} as const;

export type Action = keyof typeof ACTIONS;

export interface AuditEvent {
  readonly user: string;
  readonly action: Action;
  readonly subject: string;
  /** With every account and TIN masked. */
  readonly details?: string;
  /** Only those with this system's rights may read it. */
  readonly system?: string | null;
  /** The same, for a file whose system is not known yet. */
  readonly submissionId?: number;
}

/** Give it the transaction of the act, so that neither is kept without the other. */
function recordEvents(db: Queryable, events: readonly AuditEvent[]): Promise<void> {
  return insertRows(
    db,
    "pipeline.audit",
    events.map(({ user, action, subject, details = "", system = null, submissionId = null }) => ({
      actor: storable(user),
      action,
      subject: storable(subject),
      details: storable(details),
      system,
      submission_id: submissionId,
    })),
  );
}

export const recordEvent = (db: Queryable, event: AuditEvent) => recordEvents(db, [event]);

/** What a writer does is the act of the submission's sender or, once approved, of those who asked for it. */
export function recordActs(
  { tx, submission: { submittedBy, system }, askedBy }: Writing,
  acts: readonly Pick<AuditEvent, "action" | "subject" | "details">[],
): Promise<void> {
  const user = askedBy?.join("; ") ?? submittedBy;
  const approval = askedBy ? `; approved by ${submittedBy}` : "";
  return recordEvents(
    tx,
    acts.map(({ details = "", ...act }) => ({ ...act, user, system, details: details + approval })),
  );
}

/** Records that a report or an export was read, if it is of a system whose readings are recorded. */
export async function recordReading(
  db: Queryable,
  { name, confidential }: Pick<System, "name" | "confidential">,
  user: string,
  subject: string,
): Promise<void> {
  if (confidential)
    await recordEvent(db, { user, action: "cases-exported", subject, system: name });
}

/** The old beside the new, for each cell that differs. A new row has only the new. */
export function changedCells(before?: TableRow | null, after?: TableRow | null): string {
  return Object.keys({ ...before, ...after })
    .filter((name) => before?.[name] !== after?.[name])
    .map(
      (name) =>
        `${name}: ${before ? `${before[name] ?? "(none)"} -> ` : ""}${after?.[name] ?? "(none)"}`,
    )
    .join("; ");
}

export type RecordedEvent = Record<"at" | "user" | "action" | "subject" | "details", string>;

const RECORDED = `to_char(a.at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') as at, actor as "user", action, subject, details`;

export const auditExport: Export = {
  columns: ["at", "user", "action", "subject", "details"],
  rows: (tx) =>
    selectPages<RecordedEvent>(tx, `select ${RECORDED} from pipeline.audit a order by a.at, id`),
};

export interface EventSearch {
  /** Words that must all be in the user, the subject or the details. */
  readonly words?: string;
  readonly user?: string;
  readonly action?: string;
  readonly subject?: string;
  /** Days in UTC. */
  readonly from?: string;
  readonly to?: string;
  readonly barredFrom?: readonly string[];
}

/** Latest first. */
export async function findEvents(
  db: Queryable,
  { words = "", user, action, subject, from, to, barredFrom = [] }: EventSearch,
  slice?: { readonly offset: number; readonly limit: number },
): Promise<{ total: number; items: RecordedEvent[] }> {
  const matching = `from pipeline.audit a left join pipeline.submission s on s.id = a.submission_id
    where ($1::text is null or lower(actor) = lower($1)) and ($2::text is null or action = $2) and ($3::text is null or subject = $3)
      and ($4::date is null or a.at >= $4::date::timestamp at time zone 'UTC')
      and ($5::date is null or a.at < ($5::date + 1)::timestamp at time zone 'UTC')
      and coalesce(a.system, s.system, s.meant_for, '') <> all($6)
      and not exists (select from unnest($7::text[]) word where strpos(lower(concat_ws(' ', actor, subject, details)), lower(word)) = 0)`;
  const values = [user, action, subject, from, to, barredFrom, words.match(/\S+/g) ?? []];
  const { total } = await selectOne<{ total: number }>(
    db,
    `select count(*)::integer as total ${matching}`,
    values,
  );
  const items = await select<RecordedEvent>(
    db,
    `select ${RECORDED} ${matching} order by a.at desc, a.id desc offset $8 limit $9`,
    [...values, slice?.offset, slice?.limit],
  );
  return { total, items };
}
