import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSettings, type Runtime, STAGES } from "@fundline/platform";
import { startServices } from "../commands/serve.ts";
import { verifyBooks } from "../commands/verify.ts";
import type { ExitStatus } from "../exit-status.ts";
import { withRuntime } from "../home.ts";
import { print } from "../terminal.ts";
import { payAndClose, postTheYear, refuseAndCorrect } from "./pas-tour.ts";
import { stageOn } from "./stage.ts";
import { receiveVouchers } from "./voucher-tour.ts";

export async function demo(): Promise<ExitStatus> {
  const home = await mkdtemp(join(tmpdir(), "fundline-demo-"));
  const settings = { ...readSettings(), home, databaseUrl: undefined, redisUrl: undefined };
  const status = await withRuntime(async (runtime) => {
    const services = await startServices(runtime, STAGES);
    return tour(runtime).finally(services.stop);
  }, settings);
  await print(
    "",
    "The books are still there to look at:",
    `  FUNDLINE_HOME=${home} npx fundline report --list`,
  );
  return status;
}

async function tour(runtime: Runtime): Promise<ExitStatus> {
  const stage = stageOn(runtime);
  await postTheYear(stage);
  await refuseAndCorrect(stage);
  await receiveVouchers(stage);
  await payAndClose(stage);
  await stage.report("VOUCHERS-PAS", "1988-10-03");

  await stage.heading("The status of funds");
  await stage.report("CHCA", "1988-10-03");
  await stage.echo("verify");
  return verifyBooks(runtime);
}
