import type { Driver, OpenDriver } from "./driver.ts";
import { inMemory } from "./memory/memory.ts";
import type { PostgresDriver } from "./postgres.ts";
import { startScratchServer } from "./scratch-server.ts";
import { sideBySide } from "./side-by-side.ts";
import { underTwoPerson } from "./two-person.ts";

const ON_POSTGRES: Readonly<Record<string, (books: PostgresDriver) => Driver | Promise<Driver>>> = {
  both: (books) => sideBySide(inMemory(), books),
  "two-person": (books) => underTwoPerson(books, true),
  "one-person": (books) => underTwoPerson(books, false),
};

export async function startDriver(
  name: string,
): Promise<{ open: OpenDriver; stop(): Promise<void> }> {
  if (name === "memory") return { open: async () => inMemory(), stop: async () => {} };
  const { open, stop } = await startScratchServer();
  const wrap = ON_POSTGRES[name];
  return { open: wrap ? async () => wrap(await open()) : open, stop };
}
