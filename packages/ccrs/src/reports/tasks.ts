import {
  type Connection,
  headed,
  type Output,
  type ReportDefinition,
  reportFiles,
  type ReportSet,
  type Submission,
} from "@fundline/platform";
import {
  extensionOf,
  firstDayOf,
  lastDayOf,
  type Month,
  render,
  type ReportFormat,
} from "@fundline/shared";
import { REGIONS } from "../input/file-number.ts";
import { findRun } from "../store/runs.ts";
import { agencies } from "./agencies.ts";
import { aging, lapseTime } from "./aging.ts";
import { editListings, type Scope, updateListings } from "./listings.ts";
import { query } from "./query.ts";
import { repeatedRespondents } from "./repeated-respondents.ts";
import { status } from "./status.ts";
import { workload } from "./workload.ts";

export const REPORTS: readonly ReportDefinition[] = [
  editListings,
  workload,
  status,
  aging,
  lapseTime,
  repeatedRespondents,
  agencies,
  query,
];

interface ListingsTask {
  readonly type: "listings";
  readonly run: number;
  readonly formats: readonly ReportFormat[];
}

export type Task = ListingsTask | (ReportSet & { readonly month?: Month });

export function produce(tx: Connection, task: Task, submission: Submission): AsyncIterable<Output> {
  if (task.type === "listings") return listingFiles(tx, task);
  const period = task.month
    ? { from: firstDayOf(task.month), to: lastDayOf(task.month) }
    : undefined;
  return reportFiles(tx, REPORTS, task, submission, "headquarters", period);
}

/** Every region hears of every run (CCRS 2-6b(1)). Headquarters has the totals, and what no region can. */
async function* listingFiles(
  tx: Connection,
  { run: id, formats }: ListingsTask,
): AsyncIterable<Output> {
  const run = await findRun(tx, { id });
  if (!run) throw new Error(`CCRS has no run ${id}`);
  const copies: [recipient: string, name: string, scope: Scope][] = [
    ["headquarters", editListings.id, { letters: ["D", "E"] }],
    ...REGIONS.map((region): [string, string, Scope] => [
      `region-${region}`,
      editListings.id,
      { region },
    ]),
  ];
  if (run.activity.some(({ region }) => region === ""))
    copies.push(["headquarters", `${editListings.id}-no-region`, { region: "" }]);

  const folder = `cases-${id}${run.final ? "" : "-trial"}`;
  for (const [recipient, name, scope] of copies) {
    for (const format of formats) {
      yield {
        path: [recipient, run.processingDate, folder, `${name}.${extensionOf(format)}`],
        content: render(
          await headed(tx, updateListings(tx, run, run.processingDate, scope)),
          format,
        ),
        title: editListings.title,
      };
    }
  }
}
