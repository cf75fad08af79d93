import { select } from "@fundline/platform";
import { column, type ReportRow, type Section } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import type { View } from "../../reports/view.ts";
import { addressKey } from "../rules/addresses.ts";

type Grantees = ReadonlyMap<string, { readonly name: string; readonly region: string }>;

const known = new WeakMap<View, Promise<Grantees>>();

/** Read once for all the reports of a view. */
function granteesOf(view: View) {
  const read = async () => {
    const rows = await select<{ program: string; project: string; name: string; region: string }>(
      view.tx,
      `select program, project, record->'primary'->>'name' as name, record->'primary'->>'region' as region
       from pas.address where from_turn <= $1 and (until_turn is null or until_turn > $1)`,
      [view.turn],
    );
    return new Map(rows.map((row) => [addressKey(row.program, row.project), row]));
  };
  if (!known.has(view)) known.set(view, read());
  return known.get(view);
}

/** One with a TAC lists transactions, and one with a street is of the payees themselves. */
function listsProjects({ columns }: Section): boolean {
  const has = (key: string) => columns.some((own) => own.key === key);
  return has("project") && has("program") && !["tac", "street"].some(has);
}

/** The report, with the grantee's name under each project that it lists. */
export function namingGrantees(report: PasReport): PasReport {
  return {
    ...report,
    async sections(view, filters) {
      const sections = await report.sections(view, filters);
      const grantees = sections.some(listsProjects) ? await granteesOf(view) : undefined;
      return sections.map((section) =>
        grantees && listsProjects(section) ? named(section, grantees) : section,
      );
    },
  };
}

function named(section: Section, grantees: Grantees): Section {
  const { columns, flat } = section;
  let last: string | undefined;
  const withName = (row: ReportRow): ReportRow => {
    if (row.kind !== "detail") return row;
    const { program, project, region } = row.cells;
    const key = addressKey(`${program}`, `${project}`);
    const payee = grantees.get(key);
    // A section that has a flat form prints a project over several lines.
    const isRepeated = flat !== undefined && key === last;
    last = key;
    // Another region's record of the same number is not this project's.
    if (!payee || isRepeated || (region ?? payee.region) !== payee.region) return row;
    return { ...row, cells: { ...row.cells, grantee: payee.name } };
  };
  async function* rows() {
    for await (const page of section.rows) yield page.map(withName);
  }
  return {
    ...section,
    columns: [...columns, column.appended(column.beneath(column.text("grantee", "Grantee")))],
    rows: rows(),
    flat: flat && named(flat, grantees),
  };
}
