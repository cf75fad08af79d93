import { statSync } from "node:fs";
import { join } from "node:path";
import { lastDayOf, monthOf } from "@fundline/shared";
import type { Measured } from "./agency.ts";
import { routine } from "./agency-years.ts";
import { megabytes, type Scenario, seconds, show, whole } from "./figures.ts";
import { settle } from "./settle.ts";
import { batches, cardAt, FIRST_DAY, fund, projectNumber } from "./workload.ts";

function showCost(name: string, { processorSeconds, peakBytes }: Measured, more = ""): void {
  show(name, `processor ${seconds(processorSeconds)}, ${megabytes(peakBytes)}${more}`);
}

/** The DATA Act files, their check and the hledger journal, of one month that has all the cards. */
export const outsideReaders: Scenario = async (agency, { cards, projects }) => {
  const month = monthOf(FIRST_DAY);
  await fund(agency, projects);
  await agency.run("tables set programs program=CDB object_class=410 park=5ZD1 defc=Q".split(" "));
  const posted = await agency.write(
    "cards.txt",
    batches(cards, (at) => cardAt(at, projects)),
  );
  const fains = await agency.write("fains.csv", [
    "office,tac,program,project,date,fain\n",
    ...Array.from(
      { length: projects },
      (_, n) => `HQ,describe,CDB,${projectNumber(n)},${FIRST_DAY},B-25-${n}\n`,
    ),
  ]);
  await agency.run(["process", posted, fains, "--date", FIRST_DAY]);
  await routine(agency, lastDayOf(month), "month-end", "--final", "--omit", "reports,adjustments");
  await settle(agency);
  show(`${whole(cards)} cards on ${whole(projects)} awards`, "");

  async function save(name: string, ...words: string[]): Promise<string> {
    const path = join(agency.home, name);
    const measured = await agency.runInto(path, ["export", name, ...words]);
    showCost(`  export ${name}`, measured, `; it wrote ${megabytes(statSync(path).size)}`);
    return path;
  }
  const files: string[] = [];
  for (const file of "abc") files.push(await save(`data-act-${file}`, "--month", month));
  showCost("  report DATA-ACT", await agency.run(["report", "DATA-ACT", "--month", month]));
  showCost("  check, of the three files", await agency.run(["check", ...files, "--month", month]));
  await save("hledger");
};
