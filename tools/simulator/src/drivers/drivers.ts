import type { OpenDriver } from "./driver.ts";
import { inMemory } from "./memory/memory.ts";
import { startScratchServer } from "./scratch-server.ts";
import { sideBySide } from "./side-by-side.ts";

export async function startDriver(
  name: string,
): Promise<{ open: OpenDriver; stop(): Promise<void> }> {
  if (name === "memory") return { open: async () => inMemory(), stop: async () => {} };
  const { open, stop } = await startScratchServer();
  return { open: name === "both" ? async () => sideBySide(inMemory(), await open()) : open, stop };
}
