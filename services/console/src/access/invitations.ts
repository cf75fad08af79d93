import { type Queryable, residentWorkers, type Settings } from "@fundline/platform";

export const USUAL_PORT = 8470;

export function invitationLink(url: string, secret: string): string {
  return `${url.replace(/\/$/, "")}/welcome?invitation=${secret}`;
}

/** Where a console is running, or else where one would start. */
export async function consoleAddress(
  db: Queryable,
  { consoleUrl, consolePort = USUAL_PORT }: Settings,
): Promise<string> {
  const running = (await residentWorkers(db)).findLast(({ url }) => url);
  return consoleUrl ?? running?.url ?? `http://127.0.0.1:${consolePort}`;
}
