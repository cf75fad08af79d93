import { plainAmount } from "@fundline/shared";
import { HEADQUARTERS } from "../agency.ts";
import type { Line } from "../drivers/driver.ts";
import type { Cells } from "../script.ts";
import { type Desk, newDocument, send, someAmount, type Task, type Tasks } from "./desk.ts";
import { someNumber } from "./grants.ts";

const wordsFor = ({ batch, line }: Pick<Line, "batch" | "line">) => [batch, `${line}`];

const targetOf = ({ batch, line }: Line) => ({ target_batch: batch, target_line: `${line}` });

function someChange(desk: Desk, { cells }: Line): Cells {
  const { dice, daybook, today } = desk;
  const document =
    (dice.percent(50) && dice.recent(daybook.charges.all)?.posted.cells.document) ||
    newDocument(desk);
  const changes: Cells[] = [
    { date: today },
    { amount: plainAmount(someAmount(desk, 3)) },
    { amount: "10.00" },
    { project: someNumber(desk) },
    { document },
  ];
  return (
    dice.any(changes.filter((change) => Object.keys(change).every((field) => field in cells))) ?? {}
  );
}

const change: Task = (desk) => {
  const waiting = desk.dice.recent(desk.daybook.waiting);
  if (!waiting) return undefined;
  const cells = someChange(desk, waiting);
  const [field, value] = Object.entries(cells)[0] ?? [];
  if (!field || !value) return undefined;
  return desk.dice.percent(25)
    ? send(HEADQUARTERS, { tac: "801", ...targetOf(waiting), field, value })
    : { verb: "change", words: wordsFor(waiting), rows: [cells] };
};

/** Deletes the oldest few, which nobody is going to mend. */
export const tidy: Task = ({ daybook: { waiting } }) =>
  waiting.length > 0
    ? send(HEADQUARTERS, ...waiting.slice(0, -2).map((line) => ({ tac: "802", ...targetOf(line) })))
    : undefined;

export const RECYCLE: Tasks = {
  change: [5, change],

  delete: [
    2,
    ({ dice, daybook }) => {
      const waiting = dice.any(daybook.waiting);
      return waiting && { verb: "delete", words: wordsFor(waiting), rows: [] };
    },
  ],

  release: [
    3,
    ({ dice, daybook }) => {
      const waiting = dice.recent(daybook.waiting);
      return waiting && { verb: "release", words: wordsFor(waiting), rows: [] };
    },
  ],

  releasePayment: [
    2,
    ({ dice, daybook, today }) => {
      const late = dice.recent([...daybook.charges.due].filter(({ posted }) => posted.day < today));
      return late && { verb: "release", words: wordsFor(late.posted), rows: [] };
    },
  ],
};
