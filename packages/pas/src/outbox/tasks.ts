import {
  type Connection,
  type Output,
  select,
  type Submission,
  type System,
} from "@fundline/platform";
import { extensionOf, lastDayOf, type Month, render, type ReportFormat } from "@fundline/shared";
import { readTables } from "../books/store/tables.ts";
import { paymentFile } from "../payments/reports/payment-file.ts";
import { filedPayments } from "../payments/reports/schedules.ts";
import { closedSinceMade } from "../payments/store/closed-funds.ts";
import { doubtAboutFile, itemsInFile } from "../payments/store/restored.ts";
import { cycleRegisters, type RegistersTask } from "../registers/reports/cycle-registers.ts";
import { recipient } from "../registers/reports/registers.ts";
import { openReport } from "../reports/definition.ts";
import { sharedView } from "../reports/sharing.ts";
import { requestedView, viewAt } from "../reports/view.ts";
import { readRequests } from "../requests/store/requests.ts";
import { RULEBOOK } from "../subjects.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import { REPORTS } from "./catalogue.ts";

interface ReportSet {
  readonly type: "reports";
  readonly ids: readonly string[];
  readonly formats: readonly ReportFormat[];
  readonly folder: string;
  /** The period that a close's reports are for. */
  readonly period: Month | undefined;
  readonly trial: boolean;
}

interface FileTask {
  readonly type: "payment-file";
  readonly station: string;
  /** The run or the approval that sends it. */
  readonly run: number | string;
}

/** What the writer asks the reports service for. The payment file is a task of its own, so no report can hold it up. */
export type Task = RegistersTask | { readonly type: "requests" } | FileTask | ReportSet;

export async function* produce(
  tx: Connection,
  task: Task,
  submission: Submission,
): AsyncIterable<Output> {
  const { turn, processingDate } = submission;
  if (task.type === "registers") yield* cycleRegisters(tx, RULEBOOK, task, submission);
  else if (task.type === "requests") yield* requestedReports(tx, submission);
  else if (task.type === "reports") yield* reportSet(tx, task, submission);
  else if (task.type === "payment-file") {
    const view = await viewAt(tx, RULEBOOK, { turn, asOf: processingDate, ofRoutine: true });
    yield {
      path: ["treasury", processingDate, `payments-${task.station}-${task.run}.spr`],
      content: paymentFile(filedPayments(view, task.station), view.tables.agency),
      permanent: true,
    };
  }
}

export const paymentFiles: System["paymentFiles"] = {
  itemsOf: (db, task, submission) => itemsInFile(db, (task as FileTask).station, submission),
  async doubtAbout(db, task, submission, settings) {
    const { station } = task as FileTask;
    // One word from a person lifts both, so both are named.
    const doubts = [
      await doubtAboutFile(db, station, submission),
      await closedSinceMade(db, station, submission, await readTables(db, RULEBOOK), settings),
    ];
    return doubts.filter(Boolean).join("; and ") || undefined;
  },
};

/** Headquarters gets every report whole. A region that has funds gets the regional ones, with its own data only. */
async function* reportSet(
  tx: Connection,
  { ids, formats, folder, period, trial }: ReportSet,
  { turn, processingDate }: Submission,
): AsyncIterable<Output> {
  const asOf = period ? lastDayOf(period.slice(0, 7)) : processingDate;
  const view = await sharedView(
    await viewAt(tx, RULEBOOK, { turn, asOf, period, trial, ofRoutine: true }),
  );
  const funded = await select<{ region: string }>(
    tx,
    `select distinct region from ${view.balances} b`,
  );
  const offices = [...view.tables.offices.values()].filter(
    ({ code, region }) => code === HEADQUARTERS || funded.some((row) => row.region === region),
  );

  for (const office of offices) {
    const whole = office.code === HEADQUARTERS;
    for (const report of REPORTS.filter(
      ({ id, regional }) => ids.includes(id) && (whole || regional),
    )) {
      if (report.onlyIf && !(await report.onlyIf(view))) continue;
      for (const format of report.filedAs ? [report.filedAs] : formats) {
        const content = render(
          await openReport(report, view, whole ? {} : { region: office.region }),
          format,
        );
        yield {
          path: [recipient(office), processingDate, folder, `${report.id}.${extensionOf(format)}`],
          content,
          title: report.title,
        };
      }
    }
  }
}

async function* requestedReports(
  tx: Connection,
  { cycleId, turn, processingDate }: Submission,
): AsyncIterable<Output> {
  const now = await viewAt(tx, RULEBOOK, { turn, asOf: processingDate });
  for (const { batch, line, report: id, filters, asOf, recipients } of await readRequests(
    tx,
    cycleId,
  )) {
    const report = REPORTS.find((candidate) => candidate.id === id);
    const view =
      asOf && asOf < processingDate
        ? await requestedView(tx, RULEBOOK, { asOf, today: processingDate, filters: {} })
        : now;
    for (const office of recipients.flatMap((code) => now.tables.offices.get(code) ?? [])) {
      if (!report) throw new Error(`there is no report ${id}`);
      const path = [
        recipient(office),
        processingDate,
        `cycle-${cycleId}-requests`,
        `${batch}-${line}-${id}.txt`,
      ];
      yield {
        path,
        content: render(await openReport(report, view, filters), "text"),
        title: report.title,
      };
    }
  }
}
