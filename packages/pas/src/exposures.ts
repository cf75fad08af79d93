import type { Exposure, Queryable } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import { readTables } from "./books/store/tables.ts";
import { holdsAccount } from "./cards/as-entered.ts";
import { type Entered, readKey } from "./cards/entered.ts";
import { isHeader } from "./input/control-totals.ts";
import type { ChunkBody } from "./input/split.ts";
import { readTransaction } from "./input/transaction.ts";
import { numbered } from "./input/unnumbered.ts";
import { RULEBOOK } from "./subjects.ts";

/** No date is looked at. */
const ANY_DAY: Day = "2000-01-01";

export async function exposures(body: ChunkBody, office: string | undefined, db: Queryable) {
  const tables = await readTables(db, RULEBOOK);
  const region = tables.offices.get(office ?? "")?.region;

  function exposureOf(given: Entered): Exposure | [] {
    if (holdsAccount(given)) return "accounts";
    const entered = numbered(given, 1, tables, { senderOffice: office });
    const t = readTransaction(entered, tables, ANY_DAY);
    // A card that is out of its columns could be anything.
    if (!t && typeof entered === "string" && !isHeader(entered)) return "unread";
    const isOwn =
      office === undefined ||
      (readKey(entered).batch.startsWith(office) && (t?.values.region ?? region) === region);
    return isOwn ? [] : "other-office";
  }
  return body.flatMap(([, , entered]) => exposureOf(entered));
}
