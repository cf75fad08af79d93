import { loadTables, select, selectPages, tableRegister } from "@fundline/platform";
import { type Cells, column, details, grouped, mapPages } from "@fundline/shared";
import { masked } from "../../input/entered.ts";
import type { NameAndAddress } from "../../rules/tacs/addresses.ts";
import { TABLES } from "../../tables/tables.ts";
import type { PasReport } from "../definition.ts";
import { admits, narrowing, PROJECT_FILTERS } from "../filters.ts";
import { placeColumns, placeGroups, placeOrder } from "../places.ts";
import { type RegisterKind } from "../register-page.ts";
import { REGISTERS } from "../registers.ts";
import type { View } from "../view.ts";

function addressRows(
  { tables, maskAccounts }: View,
  { program, project, primary, secondary }: NameAndAddress,
): Cells[] {
  return [primary, secondary].flatMap((address, at) => {
    if (!address) return [];
    const { bank_account, routing, state = "", officer, officer_title } = address;
    return {
      ...address,
      program,
      project,
      region: primary.region,
      area: primary.area,
      kind: at === 0 ? "primary" : "secondary",
      street: [address.address, address.address_2].filter(Boolean).join(", "),
      state_name: tables.states.get(state),
      routing,
      bank_account: maskAccounts && bank_account ? masked(bank_account) : bank_account,
      officer: [officer, officer_title].filter(Boolean).join(", "),
    };
  });
}

export const namesAndAddresses: PasReport = {
  id: "SRCA",
  title: "Name and Address Report",
  paragraph: "6-8",
  due: [],
  regional: true,
  filters: ["appropriation", "program", "region", "area", "project"],
  sections(view, filters) {
    const parts = ["program", "region", "area"] as const;
    const records = selectPages<{ record: NameAndAddress }>(
      view.tx,
      `select record from (
         select *, record->'primary'->>'region' as region, record->'primary'->>'area' as area from pas.address
         where from_turn <= $1 and (until_turn is null or until_turn > $1)) a
       where ${narrowing(filters, [...parts, "project"])} order by ${placeOrder(view.tables, [...parts, "project"])}`,
      [view.turn],
    );
    const wanted = (program: string) =>
      admits(
        { appropriation: filters.appropriation },
        { fund: `${view.tables.programs.get(program)?.appropriation}/X` },
      );
    const columns = [
      ...placeColumns(parts),
      column.code("project", "Project", 15),
      column.text("kind", "Address", 9),
      column.text("name", "Name", 28),
      column.text("street", "Street", 24),
      column.code("locality", "Code", 4),
      column.text("city", "City", 16),
      column.code("state", "St", 2),
      column.text("state_name", "State", 14),
      column.code("zip", "ZIP", 10),
      column.beneath(column.code("routing", "Routing number")),
      column.beneath(column.code("bank_account", "Bank account")),
      column.beneath(column.text("officer", "Responsible officer")),
    ];
    const rows = mapPages(records, ({ record }) =>
      wanted(record.program) ? addressRows(view, record) : [],
    );
    return [{ columns, rows: grouped(rows, placeGroups(view.tables, parts, []).slice(1), []) }];
  },
};

const LINE_WIDTH = 132;

export const tableListing: PasReport = {
  id: "TABLES",
  title: "Table Listings",
  paragraph: "5-3b",
  due: [],
  regional: false,
  filters: [],
  async sections({ tx, tablesTurn }) {
    const stored = await loadTables(tx, TABLES, tablesTurn);
    return TABLES.map(({ name, title, columns }) => {
      const rows = stored[name] ?? [];
      let used = 0;
      const shown = columns.map(({ name: key, digits }) => {
        const width = Math.min(
          rows.reduce((widest, row) => Math.max(widest, row[key]?.length ?? 0), key.length),
          40,
        );
        const own = (digits === undefined ? column.text : column.code)(key, key, width);
        return (used += width + 1) > LINE_WIDTH ? column.beneath(own) : own;
      });
      return { title: `${title}: ${name}`, columns: shown, rows: [details(rows)] };
    });
  },
};

export const tableChanges: PasReport = {
  id: "TABLE-REGISTER",
  title: "Table Maintenance Register",
  paragraph: "5-3b",
  due: [],
  regional: false,
  filters: [],
  sections: ({ tx, asOf, tablesTurn }) => [...tableRegister(tx, TABLES, asOf, tablesTurn).sections],
};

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
