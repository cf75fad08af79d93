import { type Connection, type Output, select, type Submission } from "@fundline/platform";
import { renderText } from "@fundline/shared";
import { readTables } from "../../books/store/tables.ts";
import { officeOf, type RegisterKind } from "../../recycle/rules/outcomes.ts";
import type { Standards } from "../../tables/standard-tacs.ts";
import { recipient, register, REGISTERS } from "./registers.ts";

/** One office's registers of a cycle. Offices are tasks of their own, so that workers can share them. */
export interface RegistersTask {
  readonly type: "registers";
  readonly office: string;
  readonly kinds: readonly RegisterKind[];
}

/** The registers that a cycle calls for, office by office. */
export async function registersDue(
  tx: Connection,
  standards: Standards,
  { cycleId }: Submission,
): Promise<RegistersTask[]> {
  const tables = await readTables(tx, standards);
  const rows = await select<{ name: string }>(
    tx,
    "select distinct unnest(registers) as name from pas.register_page where cycle_id = $1",
    [cycleId],
  );
  const due = new Set(rows.map(({ name }) => name));
  // PAS 5-3d(2): an office that sent anything is also reminded of its earlier errors.
  const reminded = await select<{ number: string }>(
    tx,
    `select distinct left(number, 1) as number from pas.batch
     where waiting > 0 and left(number, 1) in (
       select left(number, 1) from pas.batch
       where submission_id in (select id from pipeline.submission where cycle_id = $1))`,
    [cycleId],
  );
  for (const { number } of reminded) due.add(`erroneous ${officeOf(number, tables)}`);

  return [...tables.offices.keys()].flatMap((office) => {
    const kinds = (Object.keys(REGISTERS) as RegisterKind[]).filter((kind) =>
      due.has(`${kind} ${office}`),
    );
    return kinds.length > 0 ? [{ type: "registers", office, kinds }] : [];
  });
}

export async function* cycleRegisters(
  tx: Connection,
  standards: Standards,
  { office: code, kinds }: RegistersTask,
  { cycleId, turn, processingDate: asOf }: Submission,
): AsyncIterable<Output> {
  const tables = await readTables(tx, standards, turn);
  const office = tables.offices.get(code);
  if (!office) throw new Error(`there is no office ${code}`);
  const scope = { tx, tables, cycleIds: [cycleId ?? 0], turn, asOf, office, brief: true };
  for (const kind of kinds) {
    const report = register(kind, scope);
    yield {
      path: [recipient(office), asOf, `cycle-${cycleId}-${report.id}.txt`],
      content: renderText(report),
    };
  }
}
