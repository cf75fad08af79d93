import { extensionOf, render, type ReportFormat } from "@fundline/shared";
import { headed } from "./pipeline/agency.ts";
import type { Connection } from "./database.ts";
import { chosenReports, type RoutineCommand, runFolder } from "./pipeline/runs.ts";
import type { Output, ReportDefinition, Submission } from "./system.ts";

/** The task of making a routine's reports, for a system whose reports need only a date. */
export interface ReportSet {
  readonly type: "reports";
  readonly ids: readonly string[];
  readonly formats: readonly ReportFormat[];
  readonly folder: string;
}

export function reportSet(
  command: RoutineCommand,
  reports: readonly ReportDefinition[],
  usual: readonly string[],
): ReportSet[] {
  const ids = chosenReports(
    command,
    usual,
    reports.map(({ id }) => id),
  );
  return ids.length > 0
    ? [{ type: "reports", ids, formats: command.formats, folder: runFolder(command) }]
    : [];
}

/** One recipient's copies. With `filters`, only the regional reports. */
export async function* reportFiles(
  tx: Connection,
  reports: readonly ReportDefinition[],
  { ids, formats, folder }: ReportSet,
  { processingDate }: Submission,
  recipient: string,
  filters?: Readonly<Record<string, string>>,
): AsyncIterable<Output> {
  for (const { id, title, open } of reports.filter(
    (report) => ids.includes(report.id) && (report.regional || !filters),
  )) {
    for (const format of formats) {
      const report = await open(tx, { today: processingDate, filters: filters ?? {} });
      yield {
        path: [recipient, processingDate, folder, `${id}.${extensionOf(format)}`],
        content: render(await headed(tx, report), format),
        title,
      };
    }
  }
}
