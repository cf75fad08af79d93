import {
  type CommandResult,
  type Payer,
  type ReportDefinition,
  reportSet,
  type Routine,
  type RoutineCommand,
  type System,
  type Writing,
} from "@fundline/platform";
import type { Task } from "../reports/tasks.ts";
import { hasVouchers } from "../store/vouchers.ts";
import { noteStatuses } from "./note-statuses.ts";
import { sendForPayment } from "./send-for-payment.ts";

export const ROUTINES: System["routines"] = {
  daily: { steps: ["prepare", "report"], parts: ["vouchers"] },
  weekly: { steps: ["report"], parts: [] },
  "month-end": { steps: ["report"], parts: [] },
};

const USUAL_REPORTS: Partial<Record<Routine, readonly string[]>> = {
  daily: ["VOUCHERS", "VOUCHERS-PAS"],
  "month-end": ["VOUCHERS-PAS"],
};

export async function runRoutine(
  payer: Payer,
  reports: readonly ReportDefinition[],
  writing: Writing,
  command: RoutineCommand,
): Promise<CommandResult> {
  if (command.step === "prepare")
    return command.omit.includes("vouchers")
      ? {}
      : { result: await sendForPayment(payer, writing, command.final) };
  const usual = (await hasVouchers(writing.tx)) ? (USUAL_REPORTS[command.routine] ?? []) : [];
  const notes = command.routine === "daily" && command.final && !command.omit.includes("vouchers");
  const notices: Task[] =
    notes && (await noteStatuses(payer, writing)) ? [{ type: "notices" }] : [];
  return { tasks: [...notices, ...reportSet(command, reports, usual)] };
}
