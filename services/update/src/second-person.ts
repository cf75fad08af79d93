import {
  type ApprovalKind,
  askApproval,
  changedCells,
  type Command,
  type CommandResult,
  type DecideCommand,
  type DecisionResult,
  digestOf,
  findApproval,
  findSubmission,
  handOf,
  isLastApproval,
  readAgency,
  recordDecision,
  recordVerdict,
  refusalOfDecision,
  select,
  type System,
  type Writing,
} from "@fundline/platform";
import { AGENCY_TABLE, counted, type TableRow } from "@fundline/shared";
import { askAboutUser, isAdmitCommand } from "./admit-user.ts";
import { isTableCommand } from "./change-table.ts";

// A command that needs a second person is rehearsed and rolled back. Once approved it is run again,
// and kept only if it does just what the approver was shown.

type Perform = (writing: Writing, command: Command) => Promise<CommandResult>;

interface Change {
  readonly table: string;
  readonly key: string;
  readonly before: TableRow | null;
  readonly after: TableRow | null;
}

interface Rehearsed {
  readonly submissionId: number;
  readonly digest: string;
}

/** Every other table steers money, as does any that is added. */
const HARMLESS_TABLES = new Set([
  "routines",
  "states",
  "localities",
  "categories",
  "object-classes",
  "program-activities",
  "defc",
]);

/** Books must be given these before they can hold anything. */
const FIRST_TABLES = new Set(["appropriations", "programs", "areas"]);

function steersMoney({ table, key, before, after }: Change, hasEntries: boolean): boolean {
  if (table === AGENCY_TABLE.name) return key === "station" || after?.value === "off";
  return !HARMLESS_TABLES.has(table) && (hasEntries || before !== null || !FIRST_TABLES.has(table));
}

function describeChange({ table, key, before, after }: Change): string {
  return `${table} ${key}, ${!before ? "added" : after ? "changed" : "deleted"}. ${changedCells(before, after)}`;
}

/** Leaves the savepoint `rehearsal` behind it. */
async function rehearse(writing: Writing, command: Command, perform: Perform) {
  const { tx, submission } = writing;
  await tx.query("savepoint rehearsal");
  const done = await perform(writing, command);
  const changes = await select<Change>(
    tx,
    `select table_name as "table", key, before, after from pipeline.table_change where submission_id = $1 order by id`,
    [submission.id],
  );
  return { done, changes, digest: digestOf([command, changes, done.result]) };
}

/** Performs a command or, if it needs a second person, asks for one. Its result then has `awaits`. */
export async function performOrAsk(
  writing: Writing,
  system: System,
  command: Command,
  perform: Perform,
): Promise<CommandResult> {
  const { tx, submission } = writing;
  const guard = isAdmitCommand(command) ? askAboutUser : system.guarded?.[command.type];
  if ((!guard && !isTableCommand(command)) || !(await readAgency(tx)).controls.has("two-person"))
    return perform(writing, command);

  const hasEntries = (await system.booksDate?.(tx)) !== undefined;
  const { done, changes, digest } = await rehearse(writing, command, perform);
  const own = guard?.(done.result);
  const [first, ...others] = changes.filter((change) => steersMoney(change, hasEntries));
  if (!own && !first) return done;
  await tx.query("rollback to savepoint rehearsal");

  const isAgency = first?.table === AGENCY_TABLE.name;
  const awaits = await askApproval(writing, {
    kind: own?.kind ?? (isAgency ? "control" : "table"),
    subject: own?.subject ?? own?.kind ?? first?.table ?? "",
    ...handOf(submission),
    summary:
      own?.summary ??
      (isAgency
        ? `set ${first.key} to ${first.after?.value}`
        : `${counted(others.length + 1, "change")} to the ${first?.table} table`),
    details: [...(own?.details ?? []), ...changes.map(describeChange)],
    content: { submissionId: submission.id, digest } satisfies Rehearsed,
  });
  const undone = isTableCommand(command) ? { added: 0, changed: 0, deleted: 0 } : own?.undone;
  return { result: { ...(done.result as object), ...undone, awaits } };
}

const rehearsedCommand = (perform: Perform): ApprovalKind => ({
  async decide(writing, approval, decision) {
    const { tx } = writing;
    if (decision.reason === undefined && isLastApproval(approval)) {
      const { submissionId, digest } = approval.content as Rehearsed;
      const asked = { ...writing, askedBy: approval.enteredBy };
      const command = (await findSubmission(tx, submissionId))?.command;
      if (!command || (await rehearse(asked, command, perform)).digest !== digest) {
        if (command) await tx.query("rollback to savepoint rehearsal");
        const reason = "the books have changed, and it would no longer do what was shown";
        await recordDecision(writing, approval, "voided", reason);
        const refusal = `approval ${approval.id} is void: ${reason}. Enter it again`;
        return { result: { refusal, notes: [] } };
      }
    }
    return { result: { notes: [await recordVerdict(writing, approval, decision)] } };
  },
});

export async function decide(
  writing: Writing,
  system: System,
  command: DecideCommand,
  perform: Perform,
): Promise<CommandResult> {
  const approval = await findApproval(writing.tx, command.approval);
  if (approval?.system !== system.name)
    throw new Error(`${system.name} has no approval ${command.approval}`);
  const refusal = await refusalOfDecision(writing, approval, command);
  if (refusal) return { result: { refusal, notes: [] } satisfies DecisionResult };
  const kind = system.approvals?.[approval.kind] ?? rehearsedCommand(perform);
  return kind.decide(writing, approval, command);
}
