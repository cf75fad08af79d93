import { insertRows, type Queryable, select, type Writing } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import type { Request } from "../rules/requests.ts";

export async function readRequests(db: Queryable, cycleId: number | null): Promise<Request[]> {
  const rows = await select<{ request: Request }>(
    db,
    "select request from pas.request where cycle_id = $1 order by id",
    [cycleId],
  );
  return rows.map(({ request }) => request);
}

export function writeRequests({ tx }: Writing, { cycleId, changes }: Books): Promise<void> {
  return insertRows(
    tx,
    "pas.request",
    changes.requests.map((request) => ({ cycle_id: cycleId, request })),
  );
}
