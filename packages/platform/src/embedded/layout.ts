/** What the embedded database keeps in a home. The keeper runs there and uses these as they are. */
export const dataFolder = "database";
export const logFile = "database.log";
export const claimFolder = "database.keeper";

export const role = "fundline";

/** No port is opened: the number only names the socket. */
export const port = 5432;
export const serverSocket = `${dataFolder}/.s.PGSQL.${port}`;

/** What a keeper tells a command, as one line of JSON. */
export type Notice =
  | { readonly event: "ready" }
  | { readonly event: "released" }
  | { readonly event: "failed"; readonly reason: string };
