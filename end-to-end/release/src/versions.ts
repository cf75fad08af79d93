import { join } from "node:path";
import type { Command } from "commander";
import { type Books, printed } from "./books.ts";
import { describeInterface } from "./interface.ts";
import { SOUND } from "./sound-books.ts";

/** The little that is needed of a version's own modules, whichever checkout they are in. */
export interface Modules {
  readonly library: object;
  defineProgram(): Command;
  readonly variables: { shape: object };
  buildServer(
    site: { runtime: unknown; today(): string },
    onRoute: (route: { method: string | string[]; url: string }) => void,
  ): Promise<{
    inject(request: object): Promise<{ statusCode: number; body: string }>;
    close(): Promise<unknown>;
  }>;
}

/** The interface of the version that has these modules, and `runtime` open on the sound books. */
export async function interfaceOf(
  { library, defineProgram, variables, buildServer }: Modules,
  runtime: unknown,
  books: Books,
): Promise<string[]> {
  const token = (await printed(books, ["users", "token", "controller"])).trim();
  const routes: string[] = [];
  const app = await buildServer({ runtime, today: () => SOUND.backedUp }, ({ method, url }) =>
    routes.push(...[method].flat().map((each) => `${each} ${url}`)),
  );

  async function get(url: string): Promise<string> {
    const headers = { authorization: `Bearer ${token}` };
    const { statusCode, body } = await app.inject({ url, headers });
    return statusCode === 200 ? body : "null";
  }

  try {
    // Routes are all known only once the server has answered.
    await get("/api/today");
    const settings = Object.keys(variables.shape);
    const program = defineProgram();
    return await describeInterface({ books, program, settings, library, routes, get });
  } finally {
    await app.close();
  }
}

export async function builtInterface(checkout: string, books: Books & { home: string }) {
  const load = (folder: string, file = "index") =>
    import(join(checkout, folder, `dist/${file}.js`));
  const { createLog, openRuntime, readSettings } = await load("packages/platform");
  const { variables } = await load("packages/platform", "settings");
  const { SYSTEMS } = await load("packages/cli", "systems");
  const { defineProgram } = await load("packages/cli", "program");
  const { buildServer } = await load("services/console", "server");
  const modules = {
    library: await load("packages/library"),
    defineProgram,
    variables,
    buildServer,
  };
  const settings = readSettings({ FUNDLINE_HOME: books.home });
  const runtime = await openRuntime(settings, createLog("warn"), SYSTEMS);
  return interfaceOf(modules, runtime, books).finally(runtime.close);
}
