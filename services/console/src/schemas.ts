import { isDay, isMonth, plainAmount } from "@fundline/shared";
import { z } from "zod";

/** Text in an answer. */
export const text = z.string();

/** Cents inside, and a plain decimal on the wire. */
export const amount = z.codec(z.string().regex(/^-?\d+\.\d\d$/), z.bigint(), {
  decode: (given) => BigInt(given.replace(".", "")),
  encode: plainAmount,
});

/** Text from a visitor. Postgres takes no NUL. */
export const typed = z
  .string()
  .max(500)
  .regex(/^[^\0]*$/);

/** A field of a form, which sends a blank for one that was left out. */
export const optional = typed.transform((given) => given.trim() || undefined).optional();

export const code = typed.transform((given) => given.trim().toUpperCase() || undefined).optional();

export const optionalDay = optional.refine(
  (given) => given === undefined || isDay(given),
  "expected a date such as 2025-09-30",
);

export const optionalMonth = optional.refine(
  (given) => given === undefined || isMonth(given),
  "expected a month such as 2025-09",
);

export const serial = z.coerce.number().int().min(0).max(2_000_000_000);

export const byId = z.object({ id: serial });

export const paging = {
  offset: serial.default(0),
  limit: z.coerce.number().int().min(1).max(500).default(50),
};

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ total: z.number(), items: z.array(item).readonly() });

/** One page of a long list. */
export interface Found<Item> {
  readonly total: number;
  readonly items: readonly Item[];
}

export const message = z.object({
  code: z.string(),
  severity: z.string(),
  text: z.string(),
  remedy: z.string(),
  field: z.string().optional(),
  columns: z.string().optional(),
  requested: z.string().optional(),
  available: z.string().optional(),
});

export const entry = z.object({ tac: z.string(), amount });

export const keyHeader = z.looseObject({
  "idempotency-key": typed.optional().describe("A request that repeats a key changes nothing more"),
});

/** A box of a form, which sends `yes` or nothing. */
export const ticked = z.literal("yes").optional().transform(Boolean);
