import { contractsTable, voucher } from "../../fixtures/dist/index.js";
import type { Agency } from "./agency.ts";
import { megabytes, type Scenario, seconds, show, whole } from "./figures.ts";
import { batches, cardAt, FIRST_DAY, firstProjects, fund } from "./workload.ts";

async function timeProcess(agency: Agency, name: string, lines: readonly string[]): Promise<void> {
  const file = await agency.write("input.txt", lines.join(""));
  const measured = await agency.run(["process", file, "--date", FIRST_DAY]);
  show(name, `${seconds(measured.seconds)}, ${megabytes(measured.peakBytes)}`);
}

const times = (length: number, line: (n: number) => string) =>
  Array.from({ length }, (_, n) => line(n));

const digits = (n: number, width: number) => String(n).padStart(width, "0");

export const vouchers: Scenario = async (agency, { cards }) => {
  const count = cards / 100;
  await fund(agency, count);
  const opening = await agency.write(
    "opening.txt",
    batches(count, (n) => cardAt(n, count)),
  );
  await agency.run(["process", opening, "--date", FIRST_DAY]);
  const contracts = await agency.write("contracts.csv", contractsTable(firstProjects(count)));
  await agency.run(["tables", "load", "contracts", contracts]);

  await timeProcess(
    agency,
    `${whole(count)} vouchers, with their responses`,
    times(count, (contract) => voucher(FIRST_DAY, { contract, month: "2025-02", dollars: 40_000 })),
  );
  const daily = await agency.run(["run", "daily", "--date", "2025-01-31"]);
  show("  the daily routine that pays them", seconds(daily.seconds));
  show("  export vouchers", seconds((await agency.run(["export", "vouchers"])).seconds));
};

const fileNumber = (n: number) =>
  `${digits((n % 10) + 1, 2)}-24-${digits((Math.floor(n / 10) % 6) + 1, 2)}-${digits(Math.floor(n / 60) + 1, 4)}-1`;

export const cases: Scenario = async (agency, { cards }) => {
  const count = cards / 10;
  await timeProcess(agency, `${whole(count)} adds, with their listings`, [
    "form,action,file_number,received,respondent,state\n",
    ...times(count, (n) => `930.1A,A,${fileNumber(n)},2024-06-03,Firm ${n},IL\n`),
  ]);
  await timeProcess(agency, `${whole(count)} changes`, [
    "form,action,file_number,closed,closing_code\n",
    ...times(count, (n) => `930.1A,C,${fileNumber(n)},2024-12-02,02\n`),
  ]);
};
