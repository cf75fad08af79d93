import type { Agency } from "./agency.ts";
import type { Build } from "./builds.ts";

export interface Size {
  readonly cards: number;
  readonly projects: number;
}

export type Scenario = (agency: Agency, size: Size) => Promise<void>;

/** A scenario that sets up several sets of books, and times them turn about. */
export type Comparison = (builds: readonly Build[], size: Size) => Promise<void>;

export function show(name: string, value: string): void {
  process.stdout.write(`  ${name.padEnd(58)} ${value}\n`);
}

export const whole = (value: number) => Math.round(value).toLocaleString("en-US");

export const seconds = (value: number) => `${value.toFixed(2)} s`;

export const megabytes = (bytes: number) => `${whole(bytes / 1e6)} MB`;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
