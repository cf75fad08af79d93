import type { Runtime } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Permission } from "./access/visitor.ts";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export interface Console {
  readonly runtime: Runtime;
  /** The processing date of what is submitted. */
  today(): Day;
  /** Books that are not of the present, on which nothing runs by the clock. */
  readonly dateIsHeld?: boolean;
}

/** Scripts branch on these, so none is ever renamed. */
export const ERROR_CODES = [
  "invalid",
  "unknown-parameter",
  "unauthenticated",
  "forbidden",
  "not-found",
  "conflict",
  "key-reused",
  "key-in-use",
  "too-large",
  "unsupported-type",
  "queued",
  "unavailable",
  "internal",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Without a code, an error has its status's. */
export interface Particulars {
  readonly code?: ErrorCode;
  readonly field?: string;
}

export const KEY_REUSED = { code: "key-reused", field: "Idempotency-Key" } as const;

/** An answer other than success, in words for the visitor. */
export class Refusal extends Error {
  readonly statusCode: number;
  readonly particulars: Particulars;

  constructor(statusCode: number, message: string, particulars: Particulars = {}) {
    super(message);
    this.statusCode = statusCode;
    this.particulars = particulars;
  }
}

/** What another office has is not found, so its existence is not given away either. */
export const notFound = (what: string) => new Refusal(404, `There is no such ${what}.`);

/** The options of a page's route. */
export function page<const Schema extends object>(needs: Permission | "nothing", schema: Schema) {
  return { config: { needs }, schema: { ...schema, hide: true } };
}

/** The options of an API route, which is in the OpenAPI document. */
export function api<const Schema extends object>(
  needs: Permission,
  summary: string,
  schema: Schema,
) {
  return {
    config: { needs },
    schema: { ...schema, summary, description: `Needs the permission \`${needs}\`.` },
  };
}
