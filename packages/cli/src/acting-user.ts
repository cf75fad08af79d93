import { barredSystems, holderOf, may } from "@fundline/console";
import { inquiries } from "@fundline/pas";
import { UserError } from "@fundline/shared";
import { actingUser, withStorage } from "./home.ts";

/** Runs a command for the user whose token it was given, held to their role and office. */
export async function asHolderOf<T>(
  token: string,
  command: string,
  work: () => Promise<T>,
): Promise<T> {
  const account = await withStorage(({ db }) => holderOf(db, "token", token));
  if (!account)
    throw new UserError(
      "FUNDLINE_TOKEN is no user's token, or has expired. Nothing was submitted.",
    );
  const atHeadquarters = may(account, "see-agency");
  const allowed = /^(process|reconcile|recycle)/.test(command)
    ? may(account, command === "process" ? "upload" : "submit")
    : (command.startsWith("approvals") && may(account, "read")) ||
      (atHeadquarters && (may(account, "submit") || may(account, "operate")));
  if (!allowed)
    throw new UserError(`${account.name} may not run \`${command}\`. Nothing was submitted.`);
  const user = {
    submittedBy: account.name,
    byUser: true,
    office: account.office === inquiries.HEADQUARTERS ? undefined : account.office,
    barredFrom: barredSystems(account),
  };
  return actingUser.run(user, work);
}
