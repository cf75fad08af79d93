import { writeGroup } from "@fundline/tracs";
import { LATE_SEPTEMBER } from "./pas-tour.ts";
import { csv, PROJECTS } from "./sample-agency.ts";
import type { Stage } from "./stage.ts";

const CONTRACTS = ["IL060000001", "IL060000002"];

function voucher(contractNumber: string, subsidized: number): string {
  const sent = {
    dateStamp: LATE_SEPTEMBER,
    timeStamp: "093000",
    ownerDate: LATE_SEPTEMBER,
    ownerVendor: "Developed In-house",
    ownerRelease: "N/A",
  };
  return writeGroup({
    header: {
      ...sent,
      senderName: "Lakeview Mgmt",
      senderCity: "Chicago",
      address: "TRACM00042",
      projectName: "Lakeview Terrace",
      subsidyType: "1",
      contractNumber,
    },
    summary: {
      voucherId: 9_999_999_999,
      voucherDate: "1988-10-01",
      units: 100,
      subsidized,
      vacant: 4,
      regularUnits: subsidized,
      regular: 41_280,
      adjusted: -575,
      total: 40_705,
      ownerName: "Lakeview Terrace LP",
      signedName: "General Partner",
      signedDate: LATE_SEPTEMBER,
    },
  });
}

/** One good voucher, which the next daily routine pays, and one whose units do not add up. */
export async function receiveVouchers(stage: Stage): Promise<void> {
  await stage.heading("Rental-assistance vouchers");
  const paying = PROJECTS.filter(
    ({ program, office }) => program.code === "SUP" && office.state === "IL",
  );
  const rows = CONTRACTS.map((contract, at) => [
    contract,
    "",
    "1",
    "100",
    "SUP",
    "X",
    paying[at]?.number ?? "",
  ]);
  await stage.loadTables({
    contracts: csv("contract,project_number,subsidy_type,units,program,year,project", rows),
  });
  await stage.process(LATE_SEPTEMBER, {
    "vouchers.mat": CONTRACTS.map((contract, at) => voucher(contract, 96 - at)).join(""),
  });
}
