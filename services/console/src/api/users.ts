import { pas } from "@fundline/pas";
import {
  findApprovals,
  type Queryable,
  select,
  submitOrder,
  transaction,
} from "@fundline/platform";
import type { AdmitCommand, AdmitResult } from "@fundline/update";
import { z } from "zod";
import {
  addAccount,
  changeAccount,
  listAccounts,
  recordChange,
  ROLES,
} from "../access/accounts.ts";
import { consoleAddress, invitationLink } from "../access/invitations.ts";
import { issueSecret } from "../access/secrets.ts";
import { may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, Refusal } from "../app.ts";
import { text, typed } from "../schemas.ts";
import { resultOf } from "./submitting.ts";

const user = z.object({
  name: text,
  role: text,
  office: text,
  seesCases: z.boolean(),
  approver: z.boolean(),
  disabled: z.boolean(),
  awaits: z.number().optional().describe("The approval that the user waits for"),
  yoursToInvite: z.boolean(),
});

export type User = z.infer<typeof user>;

export const newUser = z.object({
  name: typed,
  role: z.enum(ROLES),
  office: typed.default("H"),
  seesCases: z.boolean().default(false),
  approver: z.boolean().default(false),
});

export const byName = z.object({ name: typed });

/**
 * A link is as good as the account, so it goes to whoever let the user in: the approver, if there had
 * to be one. It can be made only until the user has a password or has signed on.
 */
async function invitees(db: Queryable, { name }: Visitor): Promise<Set<string>> {
  const rows = await select<{ name: string }>(
    db,
    `select name from access.account u where password is null and signs_on_as is null and not disabled and (
       exists (select from pipeline.submission where command->>'type' = 'admit-user' and command->>'name' = u.name
               and submitted_by = $1 and state = 'done' and result->'awaits' is null)
       or exists (select from pipeline.approval a join pipeline.decision d on d.approval_id = a.id
                  where kind = 'user' and subject = u.name and closes and verdict = 'approved' and decided_by = $1))`,
    [name],
  );
  return new Set(rows.map((row) => row.name));
}

export function usersOf(site: Console) {
  const { db, settings } = site.runtime;

  async function list(visitor: Visitor): Promise<User[]> {
    const own = settings.passwords ? await invitees(db, visitor) : new Set();
    const waiting = (await findApprovals(db, "kind = 'user'")).filter(
      ({ state }) => state === "waiting",
    );
    return (await listAccounts(db)).map((account) => ({
      ...account,
      awaits: waiting.find(({ subject }) => subject === account.name)?.id,
      yoursToInvite: own.has(account.name),
    }));
  }

  /** The user stays disabled until the writer, which knows whether a second person is needed, lets them in. */
  async function add(visitor: Visitor, wanted: z.infer<typeof newUser>) {
    if ((wanted.seesCases || wanted.role === "case-worker") && !may(visitor, "see-cases"))
      throw new Refusal(403, "Only someone who sees cases may add a user who does.", {
        field: "seesCases",
      });
    const name = wanted.name.trim().toLowerCase();
    const id = await transaction(db, async (tx) => {
      await addAccount(tx, { ...wanted, name }, visitor.name);
      await changeAccount(tx, name, { disabled: true }, visitor.name);
      const command: AdmitCommand = { type: "admit-user", name };
      return submitOrder(tx, senderOf(visitor, site.today()), { system: pas.name, command });
    });
    return { name, awaits: (await resultOf<AdmitResult>(site.runtime, id)).awaits };
  }

  async function invite(visitor: Visitor, name: string): Promise<string> {
    if (!(await list(visitor)).some((each) => each.name === name && each.yoursToInvite))
      throw new Refusal(
        409,
        "A link is made by whoever let the user in, until the user has a password.",
      );
    return transaction(db, async (tx) => {
      await recordChange(tx, name, "invited", visitor.name);
      return invitationLink(
        await consoleAddress(tx, settings),
        await issueSecret(tx, "invitation", name),
      );
    });
  }

  return { list, add, invite };
}

export function userRoutes(app: App, site: Console): void {
  const { list, add, invite } = usersOf(site);
  app.get(
    "/api/users",
    api("see-agency", "The users", { response: { 200: z.array(user) } }),
    ({ visitor }) => list(visitor),
  );
  app.post(
    "/api/users",
    api("control", "Add a user. Under the two-person control, that waits for an approver", {
      body: newUser,
      response: { 200: user.pick({ name: true, awaits: true }) },
    }),
    ({ visitor, body }) => add(visitor, body),
  );
  const inviting = api("see-agency", "Make the one-time link of a user whom you let in", {
    params: byName,
    response: { 200: z.object({ link: text }) },
  });
  app.post(
    "/api/users/:name/invitation",
    { ...inviting, config: { ...inviting.config, answerIsSecret: true } },
    async ({ visitor, params }) => ({ link: await invite(visitor, params.name) }),
  );
}
