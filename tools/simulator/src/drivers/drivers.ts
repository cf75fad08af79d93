import type { OpenDriver } from "./driver.ts";
import { startScratchServer } from "./scratch-server.ts";

export const DRIVERS = ["postgres"] as const;

export type DriverName = (typeof DRIVERS)[number];

export function startDriver(
  name: DriverName,
): Promise<{ open: OpenDriver; stop(): Promise<void> }> {
  return { postgres: startScratchServer }[name]();
}
