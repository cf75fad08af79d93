import { selectPages } from "@fundline/platform";
import { type Cells, column, grouped, mapPages } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { admits, narrowing } from "../../reports/filters.ts";
import { placeColumns, placeGroups, placeOrder } from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";
import { type NameAndAddress, withSecretsMasked } from "../rules/addresses.ts";

function addressRows(
  { tables, maskAccounts }: View,
  { program, project, primary, secondary }: NameAndAddress,
): Cells[] {
  return [primary, secondary].flatMap((address, at) => {
    if (!address) return [];
    const { state = "", officer, officer_title } = address;
    return {
      ...(maskAccounts ? withSecretsMasked(address) : address),
      program,
      project,
      region: primary.region,
      area: primary.area,
      kind: at === 0 ? "primary" : "secondary",
      street: [address.address, address.address_2].filter(Boolean).join(", "),
      state_name: tables.states.get(state),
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
      column.beneath(column.code("uei", "UEI")),
      column.beneath(column.code("tin", "TIN")),
    ];
    const rows = mapPages(records, ({ record }) =>
      wanted(record.program) ? addressRows(view, record) : [],
    );
    return [{ columns, rows: grouped(rows, placeGroups(view.tables, parts, []).slice(1), []) }];
  },
};
