import type { Day } from "@fundline/shared";
import { tracs, writeGroup } from "@fundline/tracs";
import { posted } from "./pas-tour.ts";
import { csv, type SampleAgency } from "./sample-agency.ts";
import { type Stage, tell } from "./stage.ts";

const CONTRACTS = ["IL060000001", "IL060000002"];

function voucher(contractNumber: string, subsidized: number, day: Day): string {
  const sent = {
    dateStamp: day,
    timeStamp: "093000",
    ownerDate: day,
    ownerVendor: "Developed In-house",
    ownerRelease: "N/A",
  };
  return writeGroup({
    header: {
      ...sent,
      senderName: "Example Mgmt",
      senderCity: "Chicago",
      address: "TRACM00042",
      projectName: "Sample Terrace",
      subsidyType: "1",
      contractNumber,
    },
    summary: {
      voucherId: 9_999_999_999,
      voucherDate: `${day.slice(0, 4)}-10-01`,
      units: 100,
      subsidized,
      vacant: 4,
      regularUnits: subsidized,
      regular: 41_280,
      adjusted: -575,
      total: 40_705,
      ownerName: "Sample Terrace LP",
      signedName: "General Partner",
      signedDate: day,
    },
  });
}

/** One good voucher, which the next daily routine pays, and one whose units do not add up. */
export async function receiveVouchers(
  stage: Stage,
  { awards }: SampleAgency,
  day: Day,
): Promise<void> {
  const paying = awards.filter(
    ({ program, office }) => program === "PBRA" && office.state === "IL",
  );
  const contracts = paying.map(({ program, project }, at) => ({
    contract: CONTRACTS[at],
    subsidy_type: "1",
    units: "100",
    program,
    year: "X",
    project,
  }));
  await stage.loadTable(day, tracs.name, "contracts", await csv(contracts));
  const transmission = CONTRACTS.map((contract, at) => voucher(contract, 96 - at, day)).join("");
  const outcomes = await stage.process(day, "vouchers.mat", transmission);
  const accepted = posted(outcomes).length;
  await tell(
    "Vouchers",
    `${accepted} for rental assistance accepted, and ${outcomes.length - accepted} returned to its sender.`,
  );
}
