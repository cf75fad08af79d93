import {
  changedFiles,
  type Connection,
  type LeftPayment,
  type Queryable,
  select,
} from "@fundline/platform";
import { type Cents, dollars } from "@fundline/shared";
import { addressKey, type NameAndAddress } from "../../payees/rules/addresses.ts";
import { type Change, type ChangedFiles, fieldsInDoubt } from "../rules/changed-files.ts";
import { LINES_AHEAD } from "../rules/requests.ts";

/** Undefined where no file had changed by this turn. */
export async function readChangedFiles(
  db: Queryable,
  asOfTurn = Infinity,
): Promise<(ChangedFiles & { payeeProjects: string[] }) | undefined> {
  const files = (await changedFiles(db)).filter(({ noticedTurn }) => noticedTurn <= asOfTurn);
  if (files.length === 0) return undefined;
  const bySubmission = new Map(
    files.flatMap((file) => file.submissions.map((id) => [id, file] as const)),
  );
  const byTurn = new Map(
    files.flatMap((file) => (file.altered ? file.turns.map((turn) => [turn, file] as const) : [])),
  );
  const requests = await select<{ line: string; origin: number }>(
    db,
    `select submission_id || ' ' || n + ${LINES_AHEAD} as line, origin
     from pas.payment_request, unnest(received_in) with ordinality origins (origin, n)
     where received_in && $1 and origin = any($1)`,
    [[...bySubmission.keys()]],
  );
  return {
    bySubmission,
    byTurn,
    byRequest: new Map(
      requests.flatMap(({ line, origin }) => {
        const change = bySubmission.get(origin);
        return change ? [[line, change] as const] : [];
      }),
    ),
    ...(await payeesInDoubt(db, byTurn)),
  };
}

async function payeesInDoubt(db: Queryable, byTurn: ChangedFiles["byTurn"]) {
  const versions = await select<{ turn: number; left: NameAndAddress; now: NameAndAddress }>(
    db,
    `select distinct on (project, program, turn) a.from_turn as turn, a.record as left, standing.record as now
     from pas.address a join pas.address standing using (project, program)
     where a.from_turn = any($1) and standing.until_turn is null order by project, program, turn, a.id desc`,
    [[...byTurn.keys()]],
  );
  const byPayee = new Map<string, Change & { fields: string[] }>();
  const payeeProjects: string[] = [];
  for (const { turn, left, now } of versions) {
    const [change, fields] = [byTurn.get(turn), fieldsInDoubt(turn, left, now)];
    if (!change || fields.length === 0) continue;
    const key = addressKey(now.program, now.project);
    // A release that answers the change which was noticed last answers the others.
    if (change.noticedTurn >= (byPayee.get(key)?.noticedTurn ?? 0))
      byPayee.set(key, { ...change, fields });
    payeeProjects.push(now.project);
  }
  return { byPayee, payeeProjects };
}

/** What these submissions' lines have put on a schedule. */
export async function paidFrom(
  tx: Connection,
  submissions: readonly number[],
): Promise<LeftPayment[]> {
  const rows = await select<{ line: number; project: string; schedule: string; net: Cents }>(
    tx,
    `select line, project, schedule, gross - i.fee as net from pas.payment p join pas.schedule_item i on i.seq = p.id
     where submission_id = any($1) and schedule <> '' order by line`,
    [submissions],
  );
  return rows.map(({ line, project, schedule, net }) => ({
    line,
    what: `${dollars(net)} to project ${project} on schedule ${schedule}`,
  }));
}
