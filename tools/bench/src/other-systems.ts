import { writeGroup } from "@fundline/tracs";
import type { Agency } from "./agency.ts";
import { megabytes, type Scenario, seconds, show, whole } from "./figures.ts";
import { batches, cardAt, FIRST_DAY, fund, projectNumber } from "./workload.ts";

async function timeProcess(agency: Agency, name: string, lines: readonly string[]): Promise<void> {
  const file = await agency.write("input.txt", lines.join(""));
  const measured = await agency.run(["process", file, "--date", FIRST_DAY]);
  show(name, `${seconds(measured.seconds)}, ${megabytes(measured.peakBytes)}`);
}

const times = (length: number, line: (n: number) => string) =>
  Array.from({ length }, (_, n) => line(n));

const digits = (n: number, width: number) => String(n).padStart(width, "0");

const contractNumber = (n: number) => `IL06${digits(n, 7)}`;

function voucher(n: number): string {
  return writeGroup({
    header: {
      dateStamp: FIRST_DAY,
      timeStamp: "093000",
      ownerDate: FIRST_DAY,
      ownerVendor: "Benchmark",
      ownerRelease: "1",
      senderName: "Agent",
      senderCity: "Chicago",
      address: "TRACM00001",
      projectName: `Project ${n}`,
      subsidyType: "1",
      contractNumber: contractNumber(n),
    },
    summary: {
      voucherId: 9_999_999_999,
      voucherDate: "2025-02-01",
      units: 100,
      subsidized: 100,
      regularUnits: 100,
      regular: 40_000,
      total: 40_000,
      ownerName: `Owner ${n}`,
      signedName: "General Partner",
      signedDate: FIRST_DAY,
    },
  });
}

export const vouchers: Scenario = async (agency, { cards }) => {
  const count = cards / 100;
  await fund(agency, count);
  const opening = await agency.write(
    "opening.txt",
    batches(count, (n) => cardAt(n, count)),
  );
  await agency.run(["process", opening, "--date", FIRST_DAY]);
  const contracts = await agency.write("contracts.csv", [
    "contract,project_number,subsidy_type,units,program,year,project\n",
    ...times(count, (n) => `${contractNumber(n)},,1,100,BEN,X,${projectNumber(n)}\n`),
  ]);
  await agency.run(["tables", "load", "contracts", contracts]);

  await timeProcess(
    agency,
    `${whole(count)} vouchers, with their responses`,
    times(count, voucher),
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
