import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSettings, type Runtime, STAGES } from "@fundline/platform";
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
import { leaveWorkWaiting } from "./morning-batch.ts";
import { payAndClose, postTheYear, refuseAndCorrect } from "./pas-tour.ts";
import { SAMPLES, stageOn } from "./stage.ts";
import { receiveVouchers } from "./voucher-tour.ts";

const LAST_DAY = "1988-10-03";

export async function demo(options: ServeOptions & { serve?: boolean }): Promise<ExitStatus> {
  const port = readPort(options);
  const home = await mkdtemp(join(tmpdir(), "fundline-demo-"));
  const settings = { ...readSettings(), home, databaseUrl: undefined, redisUrl: undefined };
  const status = await withRuntime(async (runtime) => {
    const services = await startServices(runtime, STAGES);
    try {
      const toured = await tour(runtime);
      if (options.serve) {
        const signalled = nextSignal();
        await leaveWorkWaiting(stageOn(runtime), LAST_DAY);
        await print("");
        const { stop } = await openConsole(runtime, { port, processingDate: LAST_DAY });
        await signalled.then(stop);
      }
      return toured;
    } finally {
      await services.stop();
    }
  }, settings);
  await print(
    "",
    `The tables and files shown above are in ${join(home, SAMPLES)}.`,
    "The books are still there to look at:",
    `  FUNDLINE_HOME=${home} npx fundline report CICA`,
  );
  return status;
}

async function tour(runtime: Runtime): Promise<ExitStatus> {
  const stage = stageOn(runtime);
  await postTheYear(stage);
  await keepCases(stage);
  await refuseAndCorrect(stage);
  await receiveVouchers(stage);
  await payAndClose(stage);
  await stage.report("VOUCHERS-PAS", LAST_DAY);

  await stage.heading("The status of funds");
  await stage.report("CHCA", LAST_DAY);
  await stage.echo("verify");
  return verifyBooks(runtime);
}
