import { writeBatch } from "@fundline/pas";
import type { Day } from "@fundline/shared";
import { projectCard, PROJECTS } from "./sample-agency.ts";
import type { Stage } from "./stage.ts";

/** A day's drawdowns with the usual slips in them, so that the workbench has work on it. */
export async function leaveWorkWaiting(stage: Stage, date: Day): Promise<void> {
  const cards = PROJECTS.filter(({ program }) => program.code === "UDA").map((project, at) => {
    const amount = project.award / 12n;
    const slips = [
      { amount: amount * 10n },
      {},
      { project: project.number.replace("-00", "-0") },
      { tac: "176RF", amount: project.award },
      {},
      { program: "UAD" },
    ];
    const card = { tac: "301", amount, document: "V13", date };
    return projectCard(project, { ...card, ...slips[at % slips.length] });
  });
  await stage.quietly.process(date, { "drawdowns.txt": writeBatch("HC1", cards) });
}
