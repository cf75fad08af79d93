import { UserError } from "@fundline/shared";
import { recordEvent } from "../audit.ts";
import { type Queryable, select } from "../database.ts";

// A payment file that may have left already is neither sent nor counted as sent until a person says which.

export const WAITS_FOR_PERSON = "it waits for a person";

export interface Ruling {
  readonly send: boolean;
  readonly by: string;
  readonly reason: string;
}

export function waitingPaymentFiles(db: Queryable): Promise<{ path: string; problem: string }[]> {
  return select(
    db,
    "select path, problem from pipeline.output where permanent and delivered_at is null and problem is not null order by id",
  );
}

/** Gives the submission that made the file. */
export async function ruleOn(db: Queryable, path: string, ruling: Ruling): Promise<number> {
  const [ruled] = await select<{ submission_id: number }>(
    db,
    `update pipeline.output o set ruling = $2, problem = null, delivered_at = case when not $3 then now() end
     from pipeline.task t where t.id = task_id and path = $1 and delivered_at is null and starts_with(o.problem, $4)
     returning submission_id`,
    [path, { ...ruling, at: new Date() }, ruling.send, WAITS_FOR_PERSON],
  );
  if (!ruled)
    throw new UserError(
      `${path} is no payment file that waits for a person; \`fundline status\` names those that do`,
    );
  const details = `${ruling.send ? "to be sent" : "counted as sent"}: ${ruling.reason}`;
  await recordEvent(db, { user: ruling.by, action: "released", subject: path, details });
  return ruled.submission_id;
}
