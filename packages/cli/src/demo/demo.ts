import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { readSettings, type Runtime, snapshot, STAGES } from "@fundline/platform";
import { bytesOf, type Cells, column, grouped, renderText, shiftMonth } from "@fundline/shared";
import { runCycle } from "../commands/process.ts";
import { startServices } from "../commands/serve.ts";
import { changeTable, readTableFile } from "../commands/tables.ts";
import { verifyBooks } from "../commands/verify.ts";
import { printCycle } from "../cycle-results.ts";
import type { ExitStatus } from "../exit-status.ts";
import { withRuntime } from "../home.ts";
import { print, write } from "../terminal.ts";
import {
  activityCards,
  fundingCards,
  payeeFile,
  projectCard,
  PROJECTS,
  subassignment,
  TABLE_FILES,
} from "./sample-agency.ts";

const YEAR_END = "1988-09-30";

export async function demo(): Promise<ExitStatus> {
  const home = await mkdtemp(join(tmpdir(), "fundline-demo-"));
  const settings = { ...readSettings(), home, databaseUrl: undefined, redisUrl: undefined };
  const status = await withRuntime(async (runtime) => {
    const services = await startServices(runtime, STAGES);
    return tour(runtime).finally(services.stop);
  }, settings);
  await print(
    "",
    "The books are still there to look at:",
    `  FUNDLINE_HOME=${home} npx fundline export projects`,
  );
  return status;
}

async function tour(runtime: Runtime): Promise<ExitStatus> {
  const post = async (files: Record<string, string>) => {
    const inputs = Object.entries(files).map(([name, text]) => ({ name, bytes: bytesOf(text) }));
    await printCycle(
      runtime,
      await runCycle(runtime, { processingDate: YEAR_END, submittedBy: "demo" }, inputs),
      false,
    );
  };
  await print("== Tables");
  for (const [name, text] of Object.entries(TABLE_FILES))
    await changeTable(runtime, await readTableFile(name, { name, bytes: bytesOf(text) }));

  await print("", "== Fiscal 1988");
  const months = Array.from({ length: 12 }, (_, at) =>
    writeBatch(`HA${at.toString(12)}`, activityCards(at, `${shiftMonth("1987-10", at)}-15`)),
  );
  await post({
    "funding.txt": writeBatch("HF1", fundingCards("1987-10-01")),
    "payees.csv": payeeFile("HN1", PROJECTS),
    "activity.txt": months.join(""),
  });

  await print("", "== Refusals");
  const [first] = PROJECTS;
  if (!first) throw new Error("the sample has no projects");
  const late = { ...first, number: "CDB-88-MA-004" };
  const amount = subassignment(first.program) / 2n;
  await post({
    "late.txt": writeBatch("HB1", [
      projectCard(late, { tac: "176N", amount, date: YEAR_END }),
      projectCard(late, { tac: "301", amount: 50_000_00n, document: "V13", date: YEAR_END }),
    ]),
  });

  await print("", "== Their correction: more funds for the area, and a payee");
  const more = { ...projectCard(late, { tac: "082", amount, date: YEAR_END }), project: undefined };
  await post({
    "more.txt": writeBatch("HB2", [{ ...more, tac: "080", area: undefined }, more]),
    "payee.csv": payeeFile("HN2", [late]),
  });

  await print("");
  await snapshot(runtime.db, async (tx) => {
    const stages = ["reserved", "obligated", "contracted", "disbursed"];
    const projects = runtime.systems[0]?.exports.projects?.rows(tx) ?? [];
    const totals: Cells[] = [];
    for await (const rows of grouped(
      projects,
      [{ by: ["program"], total: ({ program }) => `${program}` }],
      stages,
    )) {
      for (const row of rows)
        if (row.kind === "total") totals.push({ program: row.label, ...row.cells });
    }
    const columns = [
      column.code("program", "Program"),
      ...stages.map((stage) => column.amount(stage, stage)),
    ];
    const sections = [
      { columns, rows: grouped([totals], [{ by: [], total: () => "Total" }], stages) },
    ];
    for await (const text of renderText({
      id: "Demo",
      title: "Status of Funds",
      asOf: YEAR_END,
      notes: [],
      sections,
    }))
      await write(text);
  });
  await print("");
  return verifyBooks(runtime);
}
