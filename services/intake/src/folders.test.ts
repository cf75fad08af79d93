import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { moveToTaken, reject } from "./folders.ts";

let home;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "fundline-test-"));
  for (const folder of ["inbox", "taken"]) mkdirSync(join(home, folder));
});
afterEach(() => rmSync(home, { recursive: true }));

const taken = (name) => readFileSync(join(home, "taken", name), "utf8");

function arrives(name) {
  const path = join(home, "inbox", name);
  writeFileSync(path, "today's");
  return () => moveToTaken({ settings: { home } }, path, name, 7);
}

test("a worker that comes late leaves the file under the name that is watched", async () => {
  const move = arrives("a.csv");
  await move();
  await expect(move()).rejects.toMatchObject({ code: "ENOENT" });
  expect(readdirSync(join(home, "taken"))).toEqual(["7-a.csv"]);
});

test("workers that move a file at once leave it under that name, though an older one had it", async () => {
  for (let round = 0; round < 200; round++) {
    const name = `${round}.csv`;
    if (round % 2) writeFileSync(join(home, "taken", `7-${name}`), "from before a restore");
    const move = arrives(name);
    const after = async (looks) => {
      for (let look = 0; look < looks; look++) await new Promise(setImmediate);
      return move();
    };
    await Promise.allSettled([move(), after(round % 9)]);
    expect(taken(`7-${name}`)).toBe("today's");
    if (round % 2) expect(taken(`7-${round}.earlier-1.csv`)).toBe("from before a restore");
  }
});

test("a rejected file takes no name that has another file, or another file's notice", async () => {
  const rejected = join(home, "rejected");
  mkdirSync(rejected);
  writeFileSync(join(rejected, "a.csv"), "yesterday's");
  writeFileSync(join(rejected, "a-2.csv.reason.txt"), "of a file on its way");
  writeFileSync(join(rejected, "a-3.csv.reason.txt"), "a.csv was not taken in: it is empty\n");
  arrives("a.csv");

  const runtime = { settings: { home }, log: { warn() {} } };
  const name = await reject(runtime, join(home, "inbox", "a.csv"), "a.csv", "it is empty");
  expect(name).toBe("a-3.csv");
  const read = (file) => readFileSync(join(rejected, file), "utf8");
  expect(["a.csv", "a-2.csv.reason.txt", name].map(read)).toEqual([
    "yesterday's",
    "of a file on its way",
    "today's",
  ]);
});
