import {
  type Approval,
  askApproval,
  type Connection,
  digestOf,
  findApprovals,
  joinHands,
  recordDecision,
  select,
  underTwoPerson,
  type Verification,
  waitingApprovals,
  type Writing,
} from "@fundline/platform";
import { type Cents, groupBy } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { type Address, addressKey } from "../../payees/rules/addresses.ts";
import { symbolOf } from "../../tables/tables.ts";
import {
  describePrepared,
  type Prepared,
  scheduleKey,
  showSchedule,
} from "../rules/certification.ts";
import { netOfCheck } from "../rules/holds.ts";
import type { Gate } from "../rules/payment-run.ts";
import { figuresOf, netOf, type Payment } from "../rules/payment.ts";
import { handsOnPayees, handsOnPayments } from "./hands.ts";

// Under the two-person control a payment stays due until the run in which its schedule is certified.

/** The content of a schedule's approval. `payee` is a digest, and `text` is for the approver. */
export interface Certifiable {
  readonly payments: readonly (Pick<Prepared, "ids" | "digest"> &
    Record<"net" | "payee" | "text", string>)[];
}

export interface Certifying {
  /** The digests of what this run may send. */
  readonly certified: ReadonlySet<string>;
  /** If given, only these payments are prepared. The rest wait for the daily routine. */
  readonly only?: ReadonlySet<number>;
}

export const DAILY: Certifying = { certified: new Set() };

/** A gate for one page of payments, which adds to `prepared` each that it stops for an approver. */
export async function gateFor(
  { tx }: Writing,
  { tables }: Books,
  due: readonly Payment[],
  { certified, only }: Certifying,
  prepared: Prepared[],
): Promise<Gate> {
  const [onPayments, onPayees] = [await handsOnPayments(tx, due), await handsOnPayees(tx, due)];
  return (check, payee) => {
    const [{ id, place, batch, document }] = check;
    if (only && !only.has(id)) return "unprepared";
    const history = onPayees.get(addressKey(place.program, place.project));
    const hands = joinHands([...check.map((each) => onPayments.get(each.id)), history]);
    const office = batch.charAt(0);
    const station = tables.offices.get(office)?.station ?? "";
    const shares = check.map((each) => [
      each.id,
      symbolOf(tables, each.place.fund),
      `${figuresOf(each).gross} ${netOf(each)}`,
    ]);
    const digest = digestOf([shares, station, payee, hands]);
    if (certified.has(digest)) return "certified";
    prepared.push({
      ids: check.map((each) => each.id),
      office,
      station,
      what: `${place.program} ${place.project}, document ${document}`,
      net: netOfCheck(check),
      payee,
      lastPaid: history?.lastPaid,
      ...hands,
      digest,
    });
    return "uncertified";
  };
}

/** Voids each waiting schedule that has changed, asks for the rest of what is prepared, and lists them all. */
export async function askToCertify(
  writing: Writing,
  prepared: readonly Prepared[],
): Promise<string[]> {
  const { tx } = writing;
  const unasked = new Map(prepared.map((each) => [each.digest, each]));
  const notes: string[] = [];
  const note = (id: number, summary: string) =>
    notes.push(`Approval ${id} waits to be certified: ${summary}.`);
  for (const approval of await waitingApprovals<Certifiable>(tx, "schedule")) {
    const { payments } = approval.content;
    if (payments.every(({ digest }) => unasked.has(digest))) {
      for (const { digest } of payments) unasked.delete(digest);
      note(approval.id, approval.summary);
    } else await recordDecision(writing, approval, "voided", "its payments have changed");
  }
  if (unasked.size === 0) return notes;

  const accounts = await select<{ name: string }>(
    tx,
    "select name from access.account where approver",
  );
  const approvers = new Set(accounts.map(({ name }) => name));
  for (const own of groupBy([...unasked.values()], (each) =>
    scheduleKey(each, approvers),
  ).values()) {
    const shown = showSchedule(own);
    const payments = own.map((each) => ({
      ids: each.ids,
      digest: each.digest,
      net: `${each.net}`,
      payee: digestOf(each.payee),
      text: describePrepared(each),
    }));
    const id = await askApproval(writing, {
      kind: "schedule",
      subject: own[0].station,
      office: own[0].office,
      ...joinHands(own),
      ...shown,
      content: { payments } satisfies Certifiable,
    });
    note(id, shown.summary);
  }
  return notes;
}

/** The schedule that was certified in a turn. */
async function certifiedIn(tx: Connection, turn: number) {
  const sql = `kind = 'schedule' and a.id in (select approval_id from pipeline.decision where turn = $1 and closes and verdict = 'approved')`;
  return (await findApprovals<Certifiable>(tx, sql, [turn]))[0];
}

function hadItsApprovers({ approvedBy, enteredBy, needs }: Approval): boolean {
  return new Set(approvedBy.filter((name) => !enteredBy.includes(name))).size >= needs;
}

export async function* verifyCertified(tx: Connection): AsyncIterable<Verification> {
  const runs = await select<{ turn: number }>(
    tx,
    `select turn from (select distinct turn from pas.schedule_item where schedule <> '') r where ${underTwoPerson("r.turn")} order by turn`,
  );
  const lost = await select<{ id: number }>(
    tx,
    "select min(id) as id from pas.commit where decision is not null and decision not in (select hash from pipeline.decision) group by decision",
  );
  if (runs.length + lost.length === 0) return;
  const differences = lost.map(({ id }) => `commit ${id} follows a decision that is not on record`);
  for (const { turn } of runs) {
    const approval = await certifiedIn(tx, turn);
    const certified = new Map(
      approval && hadItsApprovers(approval)
        ? approval.content.payments.map((each) => [each.ids[0], each])
        : [],
    );
    for (const { id, net, payee } of await select<{ id: number; net: Cents; payee: Address }>(
      tx,
      `select payment_id::float8 as id, sum(gross - fee)::bigint as net, (array_agg(payee))[1] as payee
       from pas.schedule_item where turn = $1 and schedule <> '' group by 1 order by 1`,
      [turn],
    )) {
      const shown = certified.get(id);
      if (!shown) differences.push(`payment ${id} was sent with no approval`);
      else if (shown.net !== `${net}` || shown.payee !== digestOf(payee))
        differences.push(`payment ${id} was not sent as it was approved`);
    }
  }
  yield { check: "the approval of every payment sent under the two-person control", differences };
}
