export const ACCEPTED = 0;

/** Something was refused, or `verify` found a difference. */
export const REFUSED = 1;

/** The command could not run, or a file could not be read. */
export const FAILED = 2;

export type ExitStatus = typeof ACCEPTED | typeof REFUSED | typeof FAILED;

export function worst(...statuses: ExitStatus[]): ExitStatus {
  return Math.max(ACCEPTED, ...statuses) as ExitStatus;
}
