import type { AddressInfo } from "node:net";
import { announcing, type Running, type Runtime, today } from "@fundline/platform";
import { type Day, UserError } from "@fundline/shared";
import { listAccounts } from "./access/accounts.ts";
import { invitationLink, USUAL_PORT } from "./access/invitations.ts";
import { issueSecret } from "./access/secrets.ts";

export * from "./access/accounts.ts";
export { consoleAddress, invitationLink } from "./access/invitations.ts";
export { holderOf, issueSecret, revokeSecrets } from "./access/secrets.ts";
export { forgetSignOn } from "./access/signed-on.ts";
export { barredSystems, may } from "./access/visitor.ts";
export { shownApproval } from "./api/approvals.ts";

export interface ConsoleOptions {
  /** Without one, the usual port, or any free one if that is taken. */
  readonly port?: number;
  /** Holds the processing date still, for books that are not of the present. */
  readonly processingDate?: Day;
  /** Whether to offer the way in though there are accounts, as those of sample books are nobody's. */
  readonly invites?: boolean;
}

export interface RunningConsole extends Running {
  readonly url: string;
  /** The one-time way in, for as long as there is no account. */
  readonly firstWayIn: string | undefined;
}

export async function startConsole(
  runtime: Runtime,
  options: ConsoleOptions = {},
): Promise<RunningConsole> {
  const { db, settings } = runtime;
  const { buildServer } = await import("./server.ts");
  const app = await buildServer({
    runtime,
    today: () => options.processingDate ?? today(settings),
    dateIsHeld: options.processingDate !== undefined,
  });
  await app.ready();
  const { consoleHost: host } = settings;
  const chosen = options.port ?? settings.consolePort;
  await app.listen({ host, port: chosen ?? USUAL_PORT }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "EADDRINUSE" && chosen === undefined) return app.listen({ host, port: 0 });
    throw new UserError(
      `the console cannot listen on ${host} port ${chosen ?? USUAL_PORT} (${error.code})`,
    );
  });

  const { port } = app.server.address() as AddressInfo;
  const url =
    settings.consoleUrl ??
    `http://${/^(0\.0\.0\.0|::1?)$/.test(host) ? "localhost" : host}:${port}`;
  const first = options.invites || (await listAccounts(db)).length === 0;
  const presence = announcing(runtime, "console", url);
  return {
    url,
    firstWayIn: first ? invitationLink(url, await issueSecret(db, "invitation", null)) : undefined,
    stop: () => presence.stop().then(() => app.close()),
  };
}
