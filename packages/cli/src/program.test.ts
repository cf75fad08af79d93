import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { invoke } from "../../../end-to-end/invoke.fixture.ts";

test("--version prints the version of the package that users install", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url)));
  expect(await invoke(["--version"], {})).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.for([
  ["tables load areas.csv", "Usage: fundline tables load [options] <name> <file>"],
  ["tables load areas.csv areas", 'there is no table "areas.csv"'],
  ["backup books.backup", "there are no books in"],
])("`%s` says what is wrong, and makes no books", async ([line, cause]) => {
  const home = mkdtempSync(join(tmpdir(), "fundline-mistake-"));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const { status, stderr } = await invoke(line.split(" "), { FUNDLINE_HOME: home });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(home)).toEqual([]);
});
