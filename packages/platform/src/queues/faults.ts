import type { Logger } from "pino";

export type ReportFault = (error: Error) => void;

const quietPeriod = 30_000;

/** In an outage every connection fails at every retry; the log gets one line and then a count. */
export function faultReporter(
  log: Logger,
  muted: () => boolean,
  onFault?: ReportFault,
): ReportFault {
  let quietUntil = 0;
  let unreported = 0;
  return (error) => {
    if (!muted()) onFault?.(error);
    if (muted() || performance.now() < quietUntil) {
      unreported++;
      return;
    }
    // Only the message: ioredis attaches the failed command, which may be AUTH and its password.
    log.warn({ reason: reasonOf(error), unreported }, "The queues met a fault and will try again");
    quietUntil = performance.now() + quietPeriod;
    unreported = 0;
  };
}

export function reasonOf(error: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
