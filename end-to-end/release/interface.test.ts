import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { defineProgram } from "../../packages/cli/src/program.ts";
import * as library from "../../packages/library/src/index.ts";
import { variables } from "../../packages/platform/src/settings.ts";
import { buildServer } from "../../services/console/src/server.ts";
import { PINNED, RELEASES, restoreBooks } from "./pinned.fixture.ts";
import { interfaceOf } from "./src/versions.ts";

test.for(RELEASES)("all that a script could rely on in release %s is there", async (release) => {
  const books = await restoreBooks(release, "sound");
  onTestFinished(books.close);
  const modules = { library, defineProgram, variables, buildServer };
  const offered = new Set(await interfaceOf(modules, books.runtime, books));
  const released = readFileSync(join(PINNED, release, "interface.txt"), "utf8");
  const lines = released.trimEnd().split("\n");
  expect(lines.filter((line) => !offered.has(line))).toEqual([]);
});
