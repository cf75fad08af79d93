import { preview } from "@fundline/cli/preview";
import { readSettings } from "@fundline/platform";
import { bytesOf } from "@fundline/shared";
import { asInputError, contentOf, processingDateOf } from "./arguments.ts";
import type { Severity } from "./explain.ts";

export interface CheckOptions {
  /** The processing date, as `YYYY-MM-DD`. Without it, today. */
  readonly date?: string | undefined;
  /** Refuse a PAS spreadsheet batch that has no header row (104). */
  readonly requireControlTotals?: boolean | undefined;
}

export interface CheckResult {
  /** Whether every transaction passed, warnings included, and there is no notice. */
  readonly passed: boolean;
  /** One for each transaction, in order. For TRACS, one for each VCHHR to VCHND group. */
  readonly outcomes: Outcome[];
  /** Faults that belong to no transaction, such as a batch header with nothing after it. */
  readonly notices: string[];
  /** What a person sees in the file that was not read, such as another worksheet. Absent if there is nothing. */
  readonly unread?: string[];
}

export interface Outcome {
  /** `pas`, `tracs` or `ccrs`. */
  readonly system: string;
  /** Counts from 1. */
  readonly line: number;
  /** What would become of it if nothing but the edits stood in its way. */
  readonly status: "posted" | "recycled" | "rejected" | "dropped";
  readonly messages: readonly Message[];
}

export interface Message {
  readonly code: string;
  readonly severity: Severity;
  readonly text: string;
  readonly remedy: string;
  readonly field?: string;
}

/** Makes the edits of `fundline check` on the content of a PAS, TRACS or CCRS file, with no books. */
export async function check(
  content: string | Uint8Array,
  { date, requireControlTotals = false }: CheckOptions = {},
): Promise<CheckResult> {
  const file = { name: "", bytes: bytesOf(contentOf(content)) };
  const sender = { processingDate: processingDateOf(date), submittedBy: "" };
  const settings = { ...readSettings({}), requireControlTotals };
  const outcomes: Outcome[] = [];
  const notices: string[] = [];
  const unread: string[] = [];
  try {
    for await (const page of preview(undefined, sender, file, settings)) {
      for (const outcome of page.outcomes) outcomes.push(publicPart(outcome));
      for (const notice of page.notices) notices.push(notice);
      unread.push(...(page.unread ?? []));
    }
  } catch (error) {
    throw asInputError(error);
  }
  const passed = notices.length === 0 && outcomes.every(({ status }) => status === "posted");
  return { passed, outcomes, notices, ...(unread.length > 0 && { unread }) };
}

/** Callers come to depend on whatever they are given, declared or not. */
function publicPart({ system, line, status, messages }: Outcome): Outcome {
  return {
    system,
    line,
    status,
    messages: messages.map(({ code, severity, text, remedy, field }) => ({
      code,
      severity,
      text,
      remedy,
      ...(field !== undefined && { field }),
    })),
  };
}
