import {
  type Connection,
  knownOutbox,
  lostFiles,
  type Queryable,
  select,
  selectPages,
  type Submission,
} from "@fundline/platform";
import {
  addToGroup,
  type Cents,
  type Day,
  mapPages,
  type Month,
  type NonEmpty,
  readingAhead,
} from "@fundline/shared";
import { openChange } from "../rules/changed-files.ts";
import { LINES_AHEAD } from "../rules/requests.ts";
import { type Gap, type LostPayment, mayHaveLeft, stillLost } from "../rules/restored.ts";
import { readChangedFiles } from "./changed-files.ts";
import { type PaymentRow, toPayments } from "./register.ts";

/** A payment as a receipt has it. Later releases read these, so fields may only be added. */
interface Item {
  readonly project: string;
  readonly document: string;
  readonly schedule: string;
  readonly on: Day;
  readonly entered: string;
  readonly gross: string;
  readonly requested: boolean;
  /** The month that a voucher billed. */
  readonly month?: Month | undefined;
}

const IN_FILE = `
  from pas.schedule_item i join pas.payment p on p.id = i.seq left join pas.payment_request using (submission_id)
  where i.turn = $1 and station = $2 and schedule <> '' order by p.id`;

/** By "submission line", the months that were billed in the submissions which a query gives. */
async function readMonths(db: Queryable, submissions: string, values: unknown[]) {
  const rows = await select<{ line: string; month: Month }>(
    db,
    `select submission_id || ' ' || n + ${LINES_AHEAD} as line, month
     from pas.payment_request, unnest(months) with ordinality billed (month, n)
     where submission_id in (${submissions})`,
    values,
  );
  return new Map(rows.map(({ line, month }) => [line, month]));
}

export function itemsInFile(
  db: Connection,
  station: string,
  { turn, processingDate }: Submission,
): AsyncIterable<Item[]> {
  const pages = selectPages<Item>(
    db,
    `select project, document, schedule, $3::text as "on", amount::text as entered, gross::text, requested,
            months[line - ${LINES_AHEAD}] as month ${IN_FILE}`,
    [turn, station, processingDate],
  );
  return mapPages(readingAhead(pages), (item) =>
    Object.assign(item, { month: item.month ?? undefined }),
  );
}

/** A file can have been made before the backup, before anyone had read the receipts, or before its input changed. */
export async function doubtAboutFile(db: Queryable, station: string, { turn }: Submission) {
  const [gap, changed] = [await readGap(db), await readChangedFiles(db)];
  if (!gap && !changed) return undefined;
  const rows = await select<PaymentRow>(db, `select p.* ${IN_FILE}`, [turn, station]);
  const ownGap = gap && {
    ...gap,
    months: await readMonths(db, `select submission_id ${IN_FILE}`, [turn, station]),
  };
  for (const payment of await toPayments(db, rows)) {
    const doubt = mayHaveLeft(payment, ownGap) ?? openChange(payment, changed)?.doubt;
    if (doubt) return `it pays batch ${payment.batch}, line ${payment.line}, and ${doubt}`;
  }
  return undefined;
}

/** Undefined for books that no restore has left in doubt. */
export async function readGap(db: Queryable, unread = false): Promise<Gap | undefined> {
  const [lost, blind] = [await readLost(db), await readBlind(db)];
  if (lost.size === 0 && !blind && !unread) return undefined;
  const months = await readMonths(
    db,
    `select submission_id from pas.payment p
     where requested and project = any($1) and not exists (select from pas.schedule_item where seq = p.id)`,
    [[...lost.keys()]],
  );
  return { lost, months, blind, unread };
}

async function readLost(db: Queryable): Promise<Gap["lost"]> {
  const lost = new Map<string, NonEmpty<LostPayment>>();
  const schedules = new Set<string>();
  for (const { path: file, items, noticedTurn } of await lostFiles<Item>(db)) {
    for (const { project, on, entered, gross, ...item } of items) {
      const amounts = [BigInt(entered), BigInt(gross)];
      addToGroup(lost, project, { ...item, file, scheduledOn: on, amounts, noticedTurn });
      schedules.add(item.schedule);
    }
  }
  if (lost.size === 0) return lost;
  type Entry = { project: string; schedule: string; document: string; amount: Cents };
  const byHand = new Map<string, NonEmpty<Entry>>();
  for (const entry of await select<Entry>(
    db,
    "select project, by_hand as schedule, document, amount from pas.payment where project = any($1) and by_hand = any($2)",
    [[...lost.keys()], [...schedules]],
  ))
    addToGroup(byHand, entry.project, entry);
  return new Map([...lost].map(([key, own]) => [key, stillLost(own, byHand.get(key) ?? [])]));
}

async function readBlind(db: Queryable): Promise<Gap["blind"]> {
  const outbox = await knownOutbox(db);
  if (!outbox?.doubted_through) return undefined;
  const requests = await select<{ line: string }>(
    db,
    `select submission_id || ' ' || n + ${LINES_AHEAD} as line
     from pas.payment_request, unnest(received_in) with ordinality origins (origin, n)
     where submission_id > $1 and origin <= $1`,
    [outbox.doubted_through],
  );
  return {
    throughSubmission: outbox.doubted_through,
    requests: new Set(requests.map(({ line }) => line)),
    noticedTurn: outbox.doubted_turn,
  };
}
