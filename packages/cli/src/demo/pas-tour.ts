import { writeBatch } from "@fundline/pas";
import { counted, dollars, lastDayOf, shiftMonth, sum } from "@fundline/shared";
import { print } from "../terminal.ts";
import {
  activityCards,
  confirmationCards,
  fundingCards,
  payeeFile,
  projectCard,
  PROJECTS,
  subassignment,
  TABLE_FILES,
} from "./sample-agency.ts";
import type { Stage } from "./stage.ts";

export const LATE_SEPTEMBER = "1988-09-28";

/** October to September: each month's grants are posted and paid, and all but the last month are closed. */
export async function postTheYear(stage: Stage): Promise<void> {
  await stage.heading("The agency's tables, funds and payees");
  await stage.loadTables(TABLE_FILES);
  await stage.process("1987-10-01", {
    "funding.txt": writeBatch("HF1", fundingCards("1987-10-01")),
    "payees.csv": payeeFile("HN1", PROJECTS),
  });

  await stage.heading("Fiscal 1988, month by month");
  let schedules = 0;
  for (let at = 0; at < 12; at++) {
    const month = shiftMonth("1987-10", at);
    const day = `${month}-15`;
    const cards = activityCards(at, day);
    const paid = sum(cards.map(({ tac, amount = 0n }) => (tac === "301" ? amount : 0n)));
    await stage.quietly.process(day, { [`${month}.txt`]: writeBatch("HA1", cards) });
    if (paid > 0n) {
      await stage.quietly.run(day, "daily");
      const schedule = `PHA${String(++schedules).padStart(3, "0")}`;
      await stage.quietly.process(day, {
        [`${month}-treasury.txt`]: writeBatch("HT1", confirmationCards(schedule, paid, day)),
      });
    }
    if (at < 11) await stage.quietly.run(lastDayOf(month), "month-end");
    await print(
      `${month}  ${counted(cards.length, "transaction").padStart(16)}  ${dollars(paid).padStart(16)} paid${at < 11 ? ", closed" : ""}`,
    );
  }
}

export async function refuseAndCorrect(stage: Stage): Promise<void> {
  const [first] = PROJECTS;
  if (!first) throw new Error("the sample has no projects");
  const late = { ...first, number: "CDB-88-MA-004" };
  const date = LATE_SEPTEMBER;

  await stage.heading("Refusals");
  const cards = [
    projectCard(late, { tac: "176N", amount: subassignment(first.program) / 2n, date }),
    projectCard(late, { tac: "301", amount: 50_000_00n, document: "V13", date }),
    projectCard(first, { tac: "301", amount: first.award / 12n, document: "V12", date }),
  ];
  await stage.process(date, { "late.txt": writeBatch("HB1", cards) });

  await stage.heading("Their correction");
  await stage.correct(date, { batch: "HB1", line: 4 });
  await stage.correct(date, { batch: "HB1", line: 2, changes: [["amount", "2160000.00"]] });
  await stage.process(date, { "payee.csv": payeeFile("HN2", [late]) });
}

export async function payAndClose(stage: Stage): Promise<void> {
  await stage.heading("The payment file, the month-end and the year-end");
  await stage.run(LATE_SEPTEMBER, "daily");
  await stage.run("1988-09-30", "month-end", { final: true });
  await stage.run("1988-10-03", "year-end", { final: true });
}
