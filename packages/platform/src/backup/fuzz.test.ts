import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { damaged, resultOrRefusal } from "../../../shared/src/fuzz.fixture.ts";
import { openBackupFile, writeBackupFile } from "./file.ts";
import { readManifest } from "./manifest.ts";

const folder = mkdtempSync(join(tmpdir(), "fundline-fuzz-"));
afterAll(() => rmSync(folder, { recursive: true }));

const MANIFEST = JSON.stringify({
  madeAt: "2025-03-14T00:00:00.000Z",
  postgres: "18.1",
  migrations: ["pipeline/001-pipeline"],
  tables: [{ name: "pipeline.cycle", columns: ["id"] }],
  sequences: [{ name: "pipeline.turn", value: "7", called: true }],
});

const path = join(folder, "backup");

async function read() {
  const file = await openBackupFile(path);
  try {
    for (const _ of (await readManifest(file)).tables) await buffer(file.section());
    return true;
  } finally {
    await file.close();
  }
}

async function backupOf(manifest) {
  // The last input may have left a file that is no backup, which would not be overwritten.
  rmSync(path, { force: true });
  await writeBackupFile(path, [[Buffer.from(manifest)], [Buffer.from("1\n2\n")]], async () => {});
  return readFileSync(path);
}

const SOUND = await backupOf(MANIFEST);

/** The checksum is made right again, or it would refuse them all before anything was parsed. */
function readSealed(content) {
  writeFileSync(path, Buffer.concat([content, createHash("sha256").update(content).digest()]));
  return read();
}

test("a backup with damaged bytes is read or refused", async () => {
  const content = SOUND.subarray(0, -32).toString("latin1");
  const contents = fc.oneof(
    { weight: 9, arbitrary: damaged(content) },
    { weight: 1, arbitrary: fc.string().map((tail) => content + tail) },
  );
  await resultOrRefusal(contents, (text) => readSealed(Buffer.from(text, "latin1")), 100);
});

test("a damaged list of contents is read or refused", async () => {
  await resultOrRefusal(damaged(MANIFEST), (text) => backupOf(text).then(read), 40);
});

test("a block's length is not believed beyond the end of the file", async () => {
  const content = Buffer.from("Fundline backup, format 1\n\xff\xff\xff\xff", "latin1");
  await expect(readSealed(content)).rejects.toThrow("it ends inside the block at byte 30");
});
