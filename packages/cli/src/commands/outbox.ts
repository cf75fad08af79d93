import { relative, resolve } from "node:path";
import {
  findOutbox,
  knownOutbox,
  ruleOn,
  transaction,
  waitingPaymentFiles,
  wake,
} from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus, FAILED } from "../exit-status.ts";
import { senderFor, withRuntime, withStorage } from "../home.ts";
import { complain, print } from "../terminal.ts";
import { seeThrough } from "../workers.ts";

export function adopt(): Promise<ExitStatus> {
  return withStorage<ExitStatus>(async ({ db, settings }) => {
    const { folder, problem } = await findOutbox(db, settings, "person");
    if (folder === undefined) throw new UserError(`The outbox cannot be used: ${problem}`);
    await print(`Payment files go to ${folder} from now on.`);
    return ACCEPTED;
  });
}

const ruling =
  (send: boolean) =>
  (given: string, options: { readonly reason: string }): Promise<ExitStatus> => {
    const reason = options.reason.trim();
    if (reason === "") throw new UserError("--reason is blank; say how you know");
    return withRuntime<ExitStatus>(async (runtime) => {
      const { db } = runtime;
      const outbox = (await knownOutbox(db))?.folder ?? ".";
      const path = relative(outbox, resolve(outbox, given));
      const submissionId = await transaction(db, (tx) =>
        ruleOn(tx, path, { send, reason, by: senderFor({}).submittedBy }),
      );
      await wake(runtime, "reports");
      await seeThrough(runtime, { submissionId });
      const left = (await waitingPaymentFiles(db)).find((file) => file.path === path);
      if (left) complain(`${path} is not in the outbox yet: ${left.problem}`);
      else await print(send ? `${path} is in the outbox.` : `${path} counts as sent.`);
      return left ? FAILED : ACCEPTED;
    });
  };

export const send = ruling(true);

export const sent = ruling(false);
