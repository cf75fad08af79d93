import { select } from "@fundline/platform";
import type { RegisterKind } from "../../recycle/rules/outcomes.ts";
import type { PasReport } from "../../reports/definition.ts";
import { PROJECT_FILTERS } from "../../reports/filters.ts";
import type { View } from "../../reports/view.ts";
import { REGISTERS } from "./registers.ts";

/** The cycles of the last processing date, up to the view's, that have a line for this register. */
async function lastDaysCycles({ tx, turn }: View, kind: RegisterKind): Promise<number[]> {
  const rows = await select<{ cycle_id: number }>(
    tx,
    `with pages as (
       select p.cycle_id, s.turn, s.processing_date from pas.register_page p join pipeline.submission s on s.id = p.submission_id
       where s.turn <= $1 and exists (select from unnest(registers) name where name like $2 || ' _'))
     select distinct cycle_id from pages where processing_date = (select processing_date from pages order by turn desc limit 1) order by 1`,
    [turn, kind],
  );
  return rows.map(({ cycle_id }) => cycle_id);
}

/** Each cycle prints its own registers. Asked for later, one covers the last day that had any. */
export const registerReports: readonly PasReport[] = Object.entries(REGISTERS).map(
  ([kind, { id, title, paragraph, sections }]) => ({
    id,
    title,
    paragraph,
    due: [],
    regional: true,
    filters: PROJECT_FILTERS,
    async sections(view, { region, ...filters }) {
      const office = region === undefined ? undefined : view.tables.regions.get(region);
      return sections({
        ...view,
        cycleIds: await lastDaysCycles(view, kind as RegisterKind),
        office,
        filters: office ? filters : { ...filters, region },
      });
    },
  }),
);
