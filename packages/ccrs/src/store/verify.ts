import { type Connection, select, type Verification } from "@fundline/platform";
import { rebuilt } from "./master.ts";

export async function* verify(tx: Connection): AsyncIterable<Verification> {
  const unlike = await select<{ form: string; file_number: string; fault: string }>(
    tx,
    `select form, file_number,
            case when m.fields is null then 'is missing from its master file'
                 when v.fields is null then 'is in its master file, and has no standing version'
                 else 'differs from its latest version' end as fault
     from ccrs.master m full join ${rebuilt()} v using (form, file_number)
     where (m.fields::text, m.errors::text, m.reportable) is distinct from (v.fields::text, v.errors::text, v.reportable)
     order by 1, 2`,
  );
  yield {
    check: "the master files, rebuilt from the versions",
    differences: unlike.map(({ form, file_number, fault }) => `${form} ${file_number} ${fault}`),
  };

  const unreconciled = await select<Record<"run" | "found" | "net" | "kept", number>>(
    tx,
    `select * from (
       select c.run_id as run, coalesce(net, 0)::integer as net,
              (select coalesce(sum((held->>'records')::integer), 0)::integer from json_array_elements(before) held) as found,
              (select coalesce(sum((held->>'records')::integer), 0)::integer from json_array_elements(after) held) as kept
       from ccrs.census c left join (
         select run_id, count(*) filter (where action = 'A') - count(*) filter (where action = 'D') as net
         from ccrs.transaction where disposition = 'accepted' group by 1) t using (run_id)) runs
     where found + net <> kept order by run`,
  );
  yield {
    check: "each run's master input, adds and deletes against its master output",
    differences: unreconciled.map(
      ({ run, found, net, kept }) =>
        `run ${run} found ${found} records, added a net ${net} and left ${kept}`,
    ),
  };
}
