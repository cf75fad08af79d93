import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Correction } from "@fundline/pas";
import type { Routine, Runtime } from "@fundline/platform";
import { bytesOf, type Day } from "@fundline/shared";
import { runCycle } from "../commands/process.ts";
import { runCorrections } from "../commands/recycle.ts";
import { renderReport, reportNamed } from "../commands/report.ts";
import { type RunOptions, runRoutine, submitRoutine } from "../commands/run.ts";
import { changeTable, readTableFile } from "../commands/tables.ts";
import { printCycle } from "../cycle-results.ts";
import { print, writeAll } from "../terminal.ts";

/** The folder of the home that keeps the files which the demo shows, for a user to start from. */
export const SAMPLES = "samples";

export type Stage = ReturnType<typeof stageOn>;

/** The commands that the demo gives. Each is shown with its output, unless it is given `quietly`. */
export function stageOn(runtime: Runtime) {
  const on = (processingDate: Day) => ({ processingDate, submittedBy: "demo" });
  const post = (day: Day, files: Readonly<Record<string, string>>) =>
    runCycle(
      runtime,
      on(day),
      Object.entries(files).map(([name, text]) => ({ name, bytes: bytesOf(text) })),
    );
  const echo = (words: string) => print("", `$ fundline ${words}`);
  async function keepSample(name: string, text: string) {
    const folder = join(runtime.settings.home, SAMPLES);
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, name), text);
  }

  return {
    echo,
    heading: (title: string) => print("", "", `== ${title} `.padEnd(100, "=")),

    async loadTables(tables: Readonly<Record<string, string>>) {
      for (const [name, text] of Object.entries(tables)) {
        await keepSample(`${name}.csv`, text);
        await changeTable(runtime, await readTableFile(name, { name, bytes: bytesOf(text) }));
      }
    },
    async process(day: Day, files: Readonly<Record<string, string>>) {
      for (const [name, text] of Object.entries(files)) await keepSample(name, text);
      await echo(`process ${Object.keys(files).join(" ")} --date ${day}`);
      await printCycle(runtime, await post(day, files), false);
    },
    async run(day: Day, routine: Routine, options: RunOptions = {}) {
      await echo(`run ${routine}${options.final ? " --final" : ""} --date ${day}`);
      await runRoutine(runtime, on(day), routine, options);
    },
    async correct(day: Day, correction: Correction) {
      const { batch, line, changes } = correction;
      await echo(
        [
          "recycle",
          changes ? "change" : "delete",
          batch,
          line,
          ...(changes ?? []).map((change) => change.join("=")),
        ].join(" "),
      );
      await printCycle(runtime, await runCorrections(runtime, on(day), [correction]), false);
    },
    async report(id: string, day: Day) {
      await echo(`report ${id}`);
      await renderReport(runtime, reportNamed(id), { today: day, filters: {} }, "text", writeAll);
    },
    quietly: {
      process: post,
      run: (day: Day, routine: Routine) =>
        submitRoutine(runtime, on(day), routine, { final: true, omit: "reports" }),
    },
  };
}
