import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { findInstallation } from "./installations.ts";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "fundline-")));
afterAll(() => rmSync(scratch, { recursive: true }));

function installed(version, programs = ["postgres", "initdb"]) {
  const folder = mkdtempSync(join(scratch, "bin-"));
  const script = `#!/bin/sh\necho "postgres (PostgreSQL) ${version}"\n`;
  for (const name of programs) writeFileSync(join(folder, name), script, { mode: 0o755 });
  return folder;
}

const unfit = [
  installed("17.5"),
  installed("18beta1"),
  installed("18.1", ["postgres"]),
  "",
  "/none",
];

test("the first whole Postgres 18 is taken, through any link", () => {
  const folder = installed("18.1 (Debian 18.1-1)");
  const links = mkdtempSync(join(scratch, "links-"));
  symlinkSync(join(folder, "postgres"), join(links, "postgres"));
  const found = findInstallation(undefined, [...unfit, links, installed("18.2")]);
  expect(found).toEqual({ source: "machine", folder });
});

test("the npm copy is taken only where there is none", () => {
  expect(findInstallation(undefined, unfit).source).toBe("npm");
});

test("a folder that the setting names comes first, and is never passed over in silence", () => {
  const [folder, usual] = [installed("18.0"), [installed("18.2")]];
  expect(findInstallation(folder, usual)).toEqual({ source: "machine", folder });
  expect(() => findInstallation(unfit[0], usual)).toThrow(/_POSTGRES_BIN.*has Postgres 17\./);
  expect(() => findInstallation("/none", usual)).toThrow(/has none that run/);
});
