import { select } from "@fundline/platform";
import { column, mapPages, type Passage, type ReportRow, type Section } from "@fundline/shared";
import type { PasReport } from "../../reports/definition.ts";
import { oncePerView } from "../../reports/sharing.ts";
import { addressKey } from "../rules/addresses.ts";

type Grantees = ReadonlyMap<string, { readonly name: string; readonly region: string }>;

const granteesOf = oncePerView(async ({ tx, turn }): Promise<Grantees> => {
  const rows = await select<{ program: string; project: string; name: string; region: string }>(
    tx,
    `select program, project, record->'primary'->>'name' as name, record->'primary'->>'region' as region
     from pas.address where from_turn <= $1 and (until_turn is null or until_turn > $1)`,
    [turn],
  );
  return new Map(rows.map((row) => [addressKey(row.program, row.project), row]));
});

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
  const { columns, flat, inPassages } = section;
  /** A section that has a flat form prints a project over several lines, of which the first is named. */
  const naming = () => {
    let last: string | undefined;
    return (row: ReportRow): ReportRow => {
      if (row.kind !== "detail") {
        last = undefined;
        return row;
      }
      const { program, project, region } = row.cells;
      const key = addressKey(`${program}`, `${project}`);
      const payee = grantees.get(key);
      const isRepeated = flat !== undefined && key === last;
      last = key;
      // Another region's record of the same number is not this project's.
      if (!payee || isRepeated || (region ?? payee.region) !== payee.region) return row;
      return { ...row, cells: { ...row.cells, grantee: payee.name } };
    };
  };
  const inPassage = ({ key, rows }: Passage) => ({ key, rows: () => rows().map(naming()) });
  return {
    ...section,
    columns: [...columns, column.appended(column.beneath(column.text("grantee", "Grantee")))],
    rows: mapPages(section.rows, naming()),
    flat: flat && named(flat, grantees),
    inPassages: inPassages && { ...inPassages, pages: mapPages(inPassages.pages, inPassage) },
  };
}
