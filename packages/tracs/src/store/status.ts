import { type Queryable, selectOne } from "@fundline/platform";
import { NOW, standing } from "./vouchers.ts";

export function status(db: Queryable): Promise<Record<string, number>> {
  return selectOne(
    db,
    `select count(*)::integer as vouchers,
            count(*) filter (where not exists (select from tracs.sending where version_id = v.id))::integer as "notSentToPas"
     from ${standing()} v`,
    [NOW],
  );
}
