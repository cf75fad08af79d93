import { visibleJson } from "@fundline/shared";
import { destination, type Logger, pino, stdTimeFunctions } from "pino";

export type { Logger };

/** JSON lines on standard error. They carry ids, never the content of a transaction. */
export function createLog(level: string): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      hooks: { streamWrite: visibleJson },
      // A Postgres error's `detail` and `where` can quote a whole row, bank account and all.
      serializers: {
        err: ({ message, code, stack }: NodeJS.ErrnoException) => ({ message, code, stack }),
      },
    },
    destination({ fd: 2, sync: true }),
  );
}
