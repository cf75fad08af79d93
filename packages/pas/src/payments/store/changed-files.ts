import {
  changedFiles,
  type Connection,
  type LeftPayment,
  type Queryable,
  select,
} from "@fundline/platform";
import { type Cents, dollars } from "@fundline/shared";
import { addressKey } from "../../payees/rules/addresses.ts";
import type { Change, ChangedFiles } from "../rules/changed-files.ts";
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
  const payees = await select<{ program: string; project: string; turn: number }>(
    db,
    "select program, project, from_turn as turn from pas.address where until_turn is null and from_turn = any($1)",
    [[...byTurn.keys()]],
  );
  const known = (pairs: (readonly [string, Change | undefined])[]) =>
    new Map(pairs.flatMap(([key, change]) => (change ? [[key, change] as const] : [])));
  return {
    bySubmission,
    byTurn,
    payeeProjects: payees.map(({ project }) => project),
    byRequest: known(requests.map(({ line, origin }) => [line, bySubmission.get(origin)])),
    byPayee: known(
      payees.map(({ program, project, turn }) => [addressKey(program, project), byTurn.get(turn)]),
    ),
  };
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
