/** What the embedded database keeps in a home. The keeper runs there and uses these as they are. */
export const dataFolder = "database";
export const logFile = "database.log";
export const claimFolder = "database.keeper";

/** Part of the data format: it moves only with the embedded-postgres pin in package.json. */
export const majorVersion = "18";

export const role = "fundline";

/** No port is opened: the number only names the socket. */
export const port = 5432;
export const serverSocket = `${dataFolder}/.s.PGSQL.${port}`;

/** A folder of Postgres's programs, and how it came to be here. */
export interface Installation {
  readonly source: "machine" | "npm";
  readonly folder: string;
}

/** What a command tells the keeper that it starts, as one argument of JSON. */
export interface Orders {
  /** The folder of Postgres's programs, where a setting names one. */
  readonly programs?: string;
  /** Nothing in this home need reach the disk, and the keeper removes it as it ends. */
  readonly temporary?: boolean;
}

/** What a keeper tells a command, as one line of JSON. */
export type Notice =
  | { readonly event: "ready"; readonly installation?: Installation }
  | { readonly event: "released" }
  | { readonly event: "failed"; readonly reason: string };
