import { crc32 } from "node:zlib";
import { pas } from "@fundline/pas";
import {
  type Approval,
  type DecideCommand,
  findApproval,
  type Sender,
  submitDecision,
  submitOrder,
  waitingApprovals,
} from "@fundline/platform";
import { OPENING } from "../agency.ts";
import { seededDice } from "../dice.ts";
import { Breach } from "../oracle/breach.ts";
import { scriptText, type Step } from "../script.ts";
import type { Driver, Outcome } from "./driver.ts";
import { type PostgresDriver, submitStep, SYSTEMS } from "./postgres.ts";

type Person = Omit<Sender, "processingDate">;

/** The whole office is one controller, who is an approver too, and who may leave the token off. */
const ALONE: readonly [Person, ...Person[]] = [
  { submittedBy: "clerk", byUser: true },
  { submittedBy: "root" },
];

const COLLEAGUES = ["second", "third"];

/**
 * Books under the two-person control. After each step the clerk tries to approve whatever waits, and at
 * times to switch the control off; no money may leave. Then the colleagues, if there are any, approve.
 */
export async function underTwoPerson(
  books: PostgresDriver,
  hasColleagues: boolean,
): Promise<Driver> {
  const { db, act } = books;
  await db.query(
    "insert into access.account (name, role, office, approver) select unnest($1::text[]), 'controller', 'H', true",
    [["clerk", ...COLLEAGUES]],
  );
  let [isOn, lastTried] = [false, 0];

  const setControl = (sender: Sender, state: "on" | "off") => {
    const command = { type: "change-agency", change: { "two-person": state } };
    return act((tx) => submitOrder(tx, sender, { system: pas.name, command }));
  };
  const decide = (sender: Sender, decision: Omit<DecideCommand, "type">) =>
    act((tx) => submitDecision(tx, SYSTEMS, sender, decision));

  async function* clerksActs(step: Step): AsyncIterable<Outcome> {
    // A step's own text seeds its dice, so that it does the same in a life that has been shrunk.
    const dice = seededDice(crc32(scriptText([step])));
    const someone = () => ({ processingDate: step.day, ...(dice.any(ALONE) ?? ALONE[0]) });
    yield await act((tx) => submitStep(tx, step, someone()));
    if (dice.percent(3)) yield await setControl(someone(), "off");
    for (const { id, content } of await waitingApprovals<{ payments?: { ids: number[] }[] }>(db)) {
      if (id <= lastTried) continue;
      lastTried = id;
      const asAnother = { submittedBy: "second" };
      for (const person of [ALONE[0], asAnother, ALONE[0]])
        yield await decide({ processingDate: step.day, ...person }, { approval: id });
      const payment = dice.any(content.payments ?? [])?.ids[0];
      if (!hasColleagues && payment && dice.percent(30))
        yield await decide(someone(), { approval: id, payment: `${payment}`, reason: "Doubtful" });
    }
  }

  async function* colleaguesActs({ day }: Step): AsyncIterable<Outcome> {
    for (let next: Approval | undefined; (next = (await waitingApprovals(db))[0]);) {
      const decision = { approval: next.id, reason: next.kind === "control" ? "No" : undefined };
      const isWaiting = async () =>
        (await findApproval(db, decision.approval))?.state === "waiting";
      for (const submittedBy of COLLEAGUES)
        if (await isWaiting())
          yield await decide({ processingDate: day, submittedBy, byUser: true }, decision);
      if (await isWaiting()) throw new Breach("liveness", `nobody can approve: ${next.summary}`);
    }
  }

  return {
    ...books,
    paysNothing: !hasColleagues,
    async take(step) {
      if (OPENING.includes(step)) return books.take(step);
      if (!isOn) await setControl({ processingDate: step.day, ...ALONE[0] }, "on");
      isOn = true;
      const outcomes: Outcome[] = [];
      for await (const outcome of clerksActs(step)) outcomes.push(outcome);
      if (outcomes.some(({ paymentFiles }) => paymentFiles.length > 0))
        throw new Breach("rule of two people", "one person's acts made a payment file");
      if (hasColleagues) for await (const outcome of colleaguesActs(step)) outcomes.push(outcome);
      return outcomes.reduce(followedBy);
    },
  };
}

function followedBy(first: Outcome, next: Outcome): Outcome {
  return {
    ...first,
    lines: [...first.lines, ...next.lines],
    journal: [...first.journal, ...next.journal],
    waiting: next.waiting,
    paymentFiles: [...first.paymentFiles, ...next.paymentFiles],
  };
}
