import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addAccount, invitationLink, issueSecret } from "@fundline/console";
import { readSettings, type Runtime, STAGES, today } from "@fundline/platform";
import { fiscalYearOf, monthOf } from "@fundline/shared";
import { changeAgency } from "../commands/agency.ts";
import {
  nextSignal,
  openConsole,
  readPort,
  type ServeOptions,
  startServices,
} from "../commands/serve.ts";
import { verifyBooks } from "../commands/verify.ts";
import type { ExitStatus } from "../exit-status.ts";
import { withRuntime } from "../home.ts";
import { print } from "../terminal.ts";
import { keepCases } from "./case-tour.ts";
import {
  leaveWorkWaiting,
  openAndFund,
  payAndCloseMonth,
  payAndCloseYear,
  refuseAndCorrect,
} from "./pas-tour.ts";
import { AGENCY, type SampleAgency, sampleAgency } from "./sample-agency.ts";
import { APPROVER, CLERK, SAMPLES, stageOn } from "./stage.ts";
import { receiveVouchers } from "./voucher-tour.ts";

export async function demo(options: ServeOptions & { serve?: boolean }): Promise<ExitStatus> {
  const port = readPort(options);
  const home = await mkdtemp(join(tmpdir(), "fundline-demo-"));
  const settings = { ...readSettings(), home, databaseUrl: undefined, redisUrl: undefined };
  const agency = sampleAgency(fiscalYearOf(monthOf(today(settings))) - 1);
  const lastDay = `${agency.year}-10-01`;
  const status = await withRuntime(async (runtime) => {
    const services = await startServices(runtime, STAGES);
    try {
      const toured = await tour(runtime, agency);
      if (options.serve) {
        const signalled = nextSignal();
        await leaveWorkWaiting(stageOn(runtime), agency, lastDay);
        await print("");
        const { url, stop } = await openConsole(runtime, {
          port,
          processingDate: lastDay,
          invites: true,
        });
        const second = invitationLink(url, await issueSecret(runtime.db, "invitation", APPROVER));
        await print(`To approve your own work, be ${APPROVER} in another browser: ${second}`);
        await signalled.then(stop);
      }
      return toured;
    } finally {
      await services.stop();
    }
  }, settings);
  await print(
    "",
    `The reports and Treasury's files are in ${join(home, "outbox")},`,
    `and the spreadsheets that went in are in ${join(home, SAMPLES)}. To look at the books:`,
    `  FUNDLINE_HOME=${home} npx fundline report SF133`,
  );
  return status;
}

async function tour(runtime: Runtime, agency: SampleAgency): Promise<ExitStatus> {
  const [stage, { year }] = [stageOn(runtime), agency];
  const change = { ...AGENCY, "two-person": "on", "yearly-apportionment": "on" } as const;
  await changeAgency(runtime, { type: "init", change });
  for (const name of [CLERK, APPROVER]) {
    const account = { name, role: "controller", office: "H", seesCases: true } as const;
    await addAccount(runtime.db, { ...account, approver: name === APPROVER }, "the demo");
  }
  await print(
    `${AGENCY.name}, fiscal ${year}. The programs are real; the grantees and amounts are made up.`,
    "",
  );

  await openAndFund(stage, agency);
  for (const month of ["07", "08"]) await payAndCloseMonth(stage, agency, `${year}-${month}`);
  await keepCases(stage, year);
  const day = `${year}-09-28`;
  await receiveVouchers(stage, agency, day);
  await refuseAndCorrect(stage, agency, day);
  await payAndCloseYear(stage, agency, day);
  return verifyBooks(runtime, { brief: "Verified   " });
}
