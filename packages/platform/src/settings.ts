import { resolve } from "node:path";
import { type Day, dayAt, UserError } from "@fundline/shared";
import { z } from "zod";
import type { Clock } from "./dates-ahead.ts";

const seconds = z.coerce.number("expected a number of seconds").min(0, "expected 0 or more");

const address = (protocol: RegExp, example: string) =>
  z.string().regex(protocol, `expected an address such as ${example}`).optional();

const NETWORK = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]);

const listed = (text = "") => text.split(/[\s,]+/).filter(Boolean);

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(dayAt(new Date(), timeZone));
  } catch {
    return false;
  }
}

/** Every environment variable that Fundline reads. The manual's table is made from this. */
export const variables = z.object({
  FUNDLINE_HOME: z
    .string()
    .default(".fundline")
    .describe("Holds the inbox, the outbox and the embedded database"),
  DATABASE_URL: address(/^postgres(ql)?:\/\//, "postgres://user:password@host/fundline").describe(
    "An external Postgres, 15 or later. Without it Fundline runs its own",
  ),
  FUNDLINE_POSTGRES_BIN: z
    .string()
    .optional()
    .describe(
      "The folder of Postgres 18's programs, for the embedded database. Without it Debian's, then `PATH`, then the npm copy",
    ),
  REDIS_URL: address(/^rediss?:\/\//, "redis://host:6379").describe(
    "A Redis, 6.2 or later, for the queues. Without it they are kept in Postgres",
  ),
  FUNDLINE_TIME_ZONE: z
    .string()
    .refine(isTimeZone, "expected a time zone such as America/New_York")
    .optional()
    .describe("The time zone of processing dates and schedules. Without it, the machine's"),
  FUNDLINE_REQUIRE_CONTROL_TOTALS: z
    .stringbool("expected yes or no")
    .default(false)
    .describe("Refuse a spreadsheet batch that has no header row (104)"),
  FUNDLINE_TRAINING: z
    .stringbool("expected yes or no")
    .default(false)
    .describe("For training books: take any processing date, and close months that have not begun"),
  FUNDLINE_SETTLE_SECONDS: seconds
    .default(2)
    .describe("How long an inbox file must stay unchanged before it is taken"),
  FUNDLINE_UNFINISHED_SECONDS: seconds
    .default(60)
    .describe("The same, for a file that looks unfinished"),
  FUNDLINE_REQUIRE_DONE_MARKER: z
    .stringbool("expected yes or no")
    .default(false)
    .describe("Take an inbox file only once the marker `NAME.done` lies beside it"),
  FUNDLINE_LEASE_SECONDS: seconds
    .default(60)
    .describe("How long a worker may be silent before another takes its work"),
  FUNDLINE_PATIENCE_SECONDS: seconds
    .default(60)
    .describe("How long a command bears with an outage, or a fault that recurs, before it exits"),
  FUNDLINE_CONSOLE_HOST: z
    .string()
    .default("127.0.0.1")
    .describe("The address that the console listens on"),
  FUNDLINE_CONSOLE_PORT: z.coerce
    .number("expected a port")
    .int("expected a port")
    .min(0, "expected a port")
    .max(65_535, "expected a port")
    .optional()
    .describe("Its port. Without it 8470, or any free port if that is taken"),
  FUNDLINE_CONSOLE_URL: address(/^https?:\/\//, "https://fundline.example").describe(
    "Where users reach it, if through a proxy. With https, cookies are marked secure",
  ),
  FUNDLINE_TRUSTED_PROXIES: z
    .string()
    .refine(
      (text) =>
        listed(text).every((each) => NETWORK.safeParse(each).success && !each.endsWith("/0")),
      "expected addresses or ranges, such as 10.0.0.5, 172.18.0.0/16",
    )
    .optional()
    .describe("The proxies whose `X-Forwarded-For` is believed: addresses or ranges, with commas"),
  FUNDLINE_OIDC_ISSUER: address(
    /^(https:\/\/[^/]|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$))/,
    "https://login.example",
  ).describe("The OpenID Connect provider, for single sign-on"),
  FUNDLINE_OIDC_CLIENT_ID: z.string().optional().describe("The console's client ID there"),
  FUNDLINE_OIDC_CLIENT_SECRET: z
    .string()
    .optional()
    .describe("Its secret, unless it is a public client"),
  FUNDLINE_OIDC_CLAIM: z
    .string()
    .default("email")
    .describe("The claim that holds a person's user name in Fundline"),
  FUNDLINE_PASSWORDS: z
    .stringbool("expected yes or no")
    .default(true)
    .describe("With `no`, single sign-on is the only way into the console"),
  FUNDLINE_UPLOAD_MEGABYTES: z.coerce
    .number("expected a number")
    .positive("expected more than 0")
    .default(100)
    .describe("The largest file that the console takes"),
  FUNDLINE_STUCK_SECONDS: seconds
    .default(300)
    .describe("How long work may wait with nothing moving before `/healthz` fails"),
  FUNDLINE_RETENTION_DAYS: z.coerce
    .number("expected a number of days")
    .int("expected whole days")
    .min(1, "expected 1 or more")
    .optional()
    .describe(
      "Dispose of reports and registers this many days old. Without it they are kept for good",
    ),
  FUNDLINE_OUTBOX_MODE: z
    .string()
    .regex(/^0?6[046][046]$/, "expected a mode such as 600, 640 or 660")
    .optional()
    .describe("The mode of files in the outbox. Without it 640, less what the umask takes away"),
  FUNDLINE_LOG_LEVEL: z
    .enum(
      ["debug", "info", "warn", "error", "silent"],
      "expected debug, info, warn, error or silent",
    )
    .optional()
    .describe("Without it, `info` for `serve` and `worker` and `warn` for other commands"),
});

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(environment: NodeJS.ProcessEnv = process.env) {
  const given = Object.entries(environment).filter(([, value]) => value !== "");
  const { data, error } = variables.safeParse(Object.fromEntries(given));
  if (error) {
    throw new UserError(
      error.issues.map(({ path, message }) => `${String(path[0])}: ${message}`).join(". "),
    );
  }
  return {
    home: resolve(data.FUNDLINE_HOME),
    databaseUrl: data.DATABASE_URL,
    postgresPrograms: data.FUNDLINE_POSTGRES_BIN && resolve(data.FUNDLINE_POSTGRES_BIN),
    redisUrl: data.REDIS_URL,
    timeZone: data.FUNDLINE_TIME_ZONE ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
    requireControlTotals: data.FUNDLINE_REQUIRE_CONTROL_TOTALS,
    training: data.FUNDLINE_TRAINING,
    settleSeconds: data.FUNDLINE_SETTLE_SECONDS,
    unfinishedSeconds: data.FUNDLINE_UNFINISHED_SECONDS,
    requireMarker: data.FUNDLINE_REQUIRE_DONE_MARKER,
    leaseSeconds: data.FUNDLINE_LEASE_SECONDS,
    patienceSeconds: data.FUNDLINE_PATIENCE_SECONDS,
    consoleHost: data.FUNDLINE_CONSOLE_HOST,
    consolePort: data.FUNDLINE_CONSOLE_PORT,
    consoleUrl: data.FUNDLINE_CONSOLE_URL,
    trustedProxies: listed(data.FUNDLINE_TRUSTED_PROXIES),
    oidc: {
      issuer: data.FUNDLINE_OIDC_ISSUER,
      clientId: data.FUNDLINE_OIDC_CLIENT_ID,
      clientSecret: data.FUNDLINE_OIDC_CLIENT_SECRET,
      claim: data.FUNDLINE_OIDC_CLAIM,
    },
    passwords: data.FUNDLINE_PASSWORDS,
    uploadBytes: Math.floor(data.FUNDLINE_UPLOAD_MEGABYTES * 1_000_000),
    stuckSeconds: data.FUNDLINE_STUCK_SECONDS,
    retentionDays: data.FUNDLINE_RETENTION_DAYS,
    outboxMode: data.FUNDLINE_OUTBOX_MODE ? parseInt(data.FUNDLINE_OUTBOX_MODE, 8) : undefined,
    logLevel: data.FUNDLINE_LOG_LEVEL,
  };
}

/** It never repeats the address, which holds a password. */
export function unreadableAddress(name: "DATABASE_URL" | "REDIS_URL"): UserError {
  return new UserError(
    `${name} cannot be read as an address: in its password, write % as %25, # as %23, / as %2F and ? as %3F.`,
  );
}

export function today(settings: Settings): Day {
  return dayAt(new Date(), settings.timeZone);
}

export function readClock(settings: Settings): Clock {
  return { today: today(settings), training: settings.training };
}
