import { createHash } from "node:crypto";
import { open, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dice } from "./dice.ts";

export const SETTLE_SECONDS = 0.2;

/** Long enough for what looks whole to be taken, and far short of the wait for what does not. */
const PAUSE_MS = 3000;

/** Where each of the senders stops, in turn. */
const CUTS = ["at any byte", "at a line's end", "with the length set first"] as const;

/** Writes a file into the inbox under its own name, with a pause. Gives the digest of the whole. */
export async function sendWithPause(home: string, source: string, nth: number, dice: Dice) {
  const whole = await readFile(source);
  const cut = CUTS[nth % CUTS.length];
  const somewhere = dice.below(whole.length);
  const at = cut === "at a line's end" ? whole.lastIndexOf(10, somewhere) + 1 : somewhere;
  const file = await open(join(home, "inbox", basename(source)), "w");
  try {
    if (cut === "with the length set first") await file.truncate(whole.length);
    await file.write(whole, 0, at, 0);
    await sleep(PAUSE_MS);
    await file.write(whole, at, whole.length - at, at);
  } finally {
    await file.close();
  }
  return createHash("sha256").update(whole).digest("hex");
}
