import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { printed } from "./books.ts";
import { withBuiltBooks } from "./built-books.ts";
import { type Clerks, clerksOf } from "./clerks.ts";
import { EXPORT_READINGS, type Reading, REPORT_READINGS } from "./readings.ts";
import { keepSoundBooks, SOUND } from "./sound-books.ts";
import { keepUnsoundBooks, UNSOUND } from "./unsound-books.ts";
import { builtInterface } from "./versions.ts";

if (process.argv.length !== 3) {
  console.error("Usage: npm run pin -- BUILT-CHECKOUT");
  process.exit(2);
}
const checkout = resolve(process.argv[2] ?? "");
const { version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const pinned = fileURLToPath(new URL(`../pinned/${version}`, import.meta.url));
if (existsSync(pinned)) {
  console.error(`${version} is already pinned, in ${pinned}`);
  process.exit(2);
}

function pinBooks(
  name: string,
  opened: string,
  story: (clerks: Clerks) => Promise<void>,
  readings: readonly Reading[],
): Promise<string> {
  return withBuiltBooks(checkout, opened, async (books) => {
    await story(clerksOf(books));
    mkdirSync(join(pinned, name), { recursive: true });
    const backup = join(pinned, name, "books.backup");
    await printed(books, ["backup", backup]);
    chmodSync(backup, 0o644);
    for (const [file, words] of readings)
      writeFileSync(join(pinned, name, file), await printed(books, words));
    return backup;
  });
}

const backup = await pinBooks("sound", SOUND.opened, keepSoundBooks, [
  ...EXPORT_READINGS,
  ...REPORT_READINGS,
]);
await withBuiltBooks(checkout, SOUND.backedUp, async (books) => {
  await printed(books, ["restore", backup]);
  await printed(books, ["verify"]);
  const lines = await builtInterface(checkout, books);
  writeFileSync(join(pinned, "interface.txt"), `${lines.join("\n")}\n`);
});
// Later releases refuse these slips.
if (version === "0.1.0")
  await pinBooks("unsound", UNSOUND.opened, keepUnsoundBooks, EXPORT_READINGS);
console.log(`Pinned ${version} in ${pinned}`);
