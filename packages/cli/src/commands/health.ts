import { hostname } from "node:os";
import { describeUntaken, untakenNow } from "@fundline/intake";
import { residentWorkers, type Storage, within } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { complain, print } from "../terminal.ts";
import { noBooksIn, readingAnyBooks } from "./reading-books.ts";

/** From the start of the process, since a monitor is promised an answer within ten seconds. */
const ANSWER_MS = 8000;
const LEAST_MS = 3000;

const unheard = (service: string) => `no ${service} worker on this host has been heard from`;

async function faultsOf(service: string, storage: Storage): Promise<string[]> {
  const workers = await residentWorkers(storage.db);
  if (!workers.some(({ stage, host }) => stage === service && host === hostname()))
    return [unheard(service)];
  const untaken = service === "intake" ? await untakenNow(storage, "this host") : [];
  return untaken.filter(({ failing }) => failing).map(describeUntaken);
}

export async function health(service: string): Promise<ExitStatus> {
  const examining = readingAnyBooks(
    (storage) => faultsOf(service, storage),
    async (settings) => {
      complain(`warning: ${noBooksIn(settings)}`);
      return [unheard(service)];
    },
  );
  const left = Math.max(LEAST_MS, ANSWER_MS - performance.now());
  const faults = await within(left, examining).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ETIMEDOUT" ? new UserError("Postgres did not answer in time") : error;
  });
  await print(...(faults.length > 0 ? faults : [`the ${service} worker is alive`]));
  return faults.length > 0 ? REFUSED : ACCEPTED;
}
