import { AGENCY_TABLE } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";
import type { Sender } from "../system.ts";
import type { Hands } from "./terms.ts";

export function handOf({ submittedBy, byUser }: Sender): Hands {
  return { enteredBy: [submittedBy], needs: byUser ? 1 : 2 };
}

export function joinHands(all: readonly (Hands | undefined)[]): Hands {
  return {
    enteredBy: [...new Set(all.flatMap((hands) => hands?.enteredBy ?? []))],
    needs: all.some((hands) => hands?.needs === 2) ? 2 : 1,
  };
}

/** SQL for whether the two-person control was on in a turn. */
export const underTwoPerson = (turn: string) => `coalesce((
  select c.after->>'value' = 'on' from pipeline.table_change c join pipeline.submission switch on switch.id = c.submission_id
  where c.table_name = '${AGENCY_TABLE.name}' and c.key = 'two-person' and switch.turn <= ${turn} order by c.id desc limit 1), false)`;

/**
 * The hands behind some submissions, by their ids or by the turns in which they wrote. What an
 * approval carried out is the work of those who asked for it, and not of its approver.
 */
export async function readHands(
  db: Queryable,
  by: "id" | "turn",
  keys: readonly number[],
): Promise<Map<number, Hands>> {
  const rows = await select<Hands & { key: number }>(
    db,
    `select k.${by} as key, coalesce(a.entered_by, array[s.submitted_by]) as "enteredBy",
            case when not s.by_user and ${underTwoPerson("s.turn")} then 2 else 1 end as needs
     from (select id, turn from pipeline.submission where ${by} = any($1)
           ${by === "turn" ? "union select submission_id, turn from pipeline.commit where turn = any($1)" : ""}) k
       join pipeline.submission s on s.id = k.id
       left join pipeline.approval a on a.id =
         (select approval_id from pipeline.decision where turn = s.turn and verdict <> 'voided' limit 1)`,
    [[...new Set(keys)]],
  );
  return new Map(rows.map(({ key, ...hands }) => [key, hands]));
}
