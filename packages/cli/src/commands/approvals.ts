import { shownApproval } from "@fundline/console";
import { noticeChanges } from "@fundline/intake";
import {
  type DecideCommand,
  type DecisionResult,
  findApproval,
  type Runtime,
  type Sender,
  submitDecision,
  submitOnce,
  waitingApprovals,
} from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED } from "../exit-status.ts";
import { senderFor, withRuntime } from "../home.ts";
import { resultOf } from "../orders.ts";
import { complain, print, printJson } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

type Shown = ReturnType<typeof shownApproval>;

interface Options {
  readonly json?: boolean;
  readonly reason?: string;
  readonly payment?: string;
}

function readId(given: string): number {
  if (!/^\d{1,9}$/.test(given))
    throw new UserError(
      `"${given}" is no approval's number; \`fundline approvals list\` gives them`,
    );
  return Number(given);
}

function linesOf({ id, kind, summary, entered_by, approved_by, needs, details }: Shown): string[] {
  const soFar = approved_by.length > 0 ? `; approved by ${approved_by.join(", ")}` : "";
  return [
    `${id}  ${kind}: ${summary}`,
    `    Entered by ${entered_by.join(", ")}${needs > 1 ? "; needs two approvers" : ""}${soFar}`,
    ...details.map((line) => `    ${line}`),
  ];
}

export async function list({ json }: Options): Promise<ExitStatus> {
  const waiting = (await readingBooks(({ db }) => waitingApprovals(db))).map(shownApproval);
  if (json) await printJson(waiting.map(({ payments: _payments, ...shown }) => shown));
  else if (waiting.length === 0) await print("Nothing waits for approval.");
  else for (const line of waiting.flatMap(linesOf)) await print(line);
  return ACCEPTED;
}

export async function show(id: string, { json }: Options): Promise<ExitStatus> {
  const approval = await readingBooks(({ db }) => findApproval(db, readId(id)));
  if (!approval) throw new UserError(`there is no approval ${id}`);
  const shown = shownApproval(approval);
  if (json) await printJson([shown]);
  else
    for (const line of [
      ...linesOf(shown),
      ...shown.payments.map(({ text }) => `  ${text}`),
      `State: ${shown.state}`,
    ])
      await print(line);
  return ACCEPTED;
}

export function decide(id: string, { reason, payment, json }: Options): Promise<ExitStatus> {
  const decision = { approval: readId(id), reason, payment };
  return withRuntime(async (runtime) => {
    const result = await submitVerdict(runtime, senderFor({}, runtime.settings), decision);
    if (!result) return FAILED;
    if (result.refusal) complain(result.refusal);
    if (json) await printJson([result]);
    else for (const note of result.notes) await print(note);
    return result.refusal ? REFUSED : ACCEPTED;
  });
}

/** Undefined, once it has said why, if the writer could not do the work. */
export async function submitVerdict(
  runtime: Runtime,
  sender: Sender,
  decision: Omit<DecideCommand, "type">,
): Promise<DecisionResult | undefined> {
  // An approval may send payments, and no intake worker need be running.
  await noticeChanges(runtime);
  const submitted = await submitOnce(runtime, (tx) =>
    submitDecision(tx, runtime.systems, sender, decision),
  );
  return resultOf(runtime, submitted);
}
