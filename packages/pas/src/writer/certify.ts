import {
  type Approval,
  type ApprovalKind,
  findApproval,
  insertRows,
  isLastApproval,
  recordDecision,
  recordVerdict,
  waitingApprovals,
} from "@fundline/platform";
import { readTables } from "../books/store/tables.ts";
import { dueReports } from "../outbox/catalogue.ts";
import type { Task } from "../outbox/tasks.ts";
import type { Certifiable } from "../payments/store/certification.ts";
import { schedulePayments } from "../payments/store/schedule-payments.ts";
import { RULEBOOK } from "../subjects.ts";

const refused = (refusal: string, notes: readonly string[] = []) => ({
  result: { refusal, notes },
});

/**
 * Each decision on a schedule is a payment run, so every hold is looked at again. The run is kept as
 * a certification only if it sends all that the approver was shown, just as it was shown.
 */
export const scheduleApproval: ApprovalKind = {
  onBooksDate: true,
  async decide(turn, given, command) {
    const writing = { ...turn, rulebook: RULEBOOK };
    const { tx, submission } = writing;
    const approval = given as Approval<Certifiable>;
    const { id, content } = approval;
    const tables = await readTables(tx, RULEBOOK);
    const only = new Set(
      (await waitingApprovals<Certifiable>(tx, "schedule")).flatMap((each) =>
        each.content.payments.flatMap(({ ids }) => ids),
      ),
    );
    const run = (digests: readonly string[] = []) =>
      schedulePayments(writing, tables, { certified: new Set(digests), only });

    const { reason, payment } = command;
    if (reason !== undefined) {
      const struck = content.payments.filter(
        ({ ids }) => payment === undefined || ids.some((own) => `${own}` === payment),
      );
      if (struck.length === 0) return refused(`approval ${id} has no payment ${payment}`);
      const strike = { turn: submission.turn, struck_by: submission.submittedBy, reason };
      const rows = struck.flatMap(({ ids }) => ids.map((own) => ({ payment: own, ...strike })));
      await insertRows(tx, "pas.struck", rows);
      const why = payment === undefined ? reason : `payment ${payment} was struck: ${reason}`;
      await recordDecision(writing, approval, "rejected", why);
      const notes = struck.map(({ text }) => `Struck ${text}.`);
      return { result: { notes: [...notes, ...(await run()).waiting] } };
    }

    if (isLastApproval(approval)) {
      await tx.query("savepoint certifying");
      const verdict = await recordVerdict(writing, approval, command);
      const { notes, stations, sent } = await run(content.payments.map(({ digest }) => digest));
      if (sent === content.payments.length)
        return { result: { notes: [verdict, ...notes] }, tasks: outputsOf(id, stations) };
      await tx.query("rollback to savepoint certifying");
    }
    const { waiting } = await run();
    if ((await findApproval(tx, id))?.state !== "waiting")
      return refused(
        `approval ${id} is void: its payments have changed. Nothing was sent`,
        waiting,
      );
    if (isLastApproval(approval))
      return refused(`approval ${id} cannot be sent whole. Nothing was sent`, waiting);
    return { result: { notes: [await recordVerdict(writing, approval, command)] } };
  },
};

function outputsOf(id: number, stations: readonly string[]): Task[] {
  const name = `approval-${id}`;
  const ids = dueReports(["with payments"]);
  return [
    ...stations.map((station): Task => ({ type: "payment-file", station, run: name })),
    { type: "reports", ids, formats: ["text"], folder: name, period: undefined, trial: false },
  ];
}
