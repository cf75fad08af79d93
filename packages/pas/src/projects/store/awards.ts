import { type Queryable, select } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import type { Transaction } from "../../input/transaction.ts";

/** Finds who has the FAINs that these transactions give. */
export async function loadFains(
  db: Queryable,
  { fains }: Books,
  transactions: readonly Transaction[],
): Promise<void> {
  const wanted = transactions.flatMap(({ values: { fain } }) =>
    fain && !fains.has(fain) ? [fain] : [],
  );
  if (wanted.length === 0) return;
  const rows = await select<Place & { fain: string }>(
    db,
    `select facts->>'fain' as fain, fund, allotment, program, region, area, project from pas.project
     where facts->>'fain' = any($1) and facts->>'fain' is not null`,
    [wanted],
  );
  for (const { fain, ...place } of rows) fains.set(fain, place);
}
