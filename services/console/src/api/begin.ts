import {
  type AgencyCommand,
  type AgencyResult,
  inquiries,
  type OpenCommand,
  openCommand,
  OPENING_TEMPLATES,
  type OpenResult,
  pas,
} from "@fundline/pas";
import {
  dateRefusal,
  findSubmission,
  readClock,
  submitOrder,
  transaction,
} from "@fundline/platform";
import { type Day, isDay, lastDayOf, monthOf } from "@fundline/shared";
import { z } from "zod";
import { senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId, text, typed } from "../schemas.ts";
import { sentSheet, toNamedBytes, WITH_SHEETS } from "./sheets.ts";
import { resultOf } from "./submitting.ts";

export const naming = z.object({
  name: typed,
  station: typed,
  onePerson: z.boolean().default(false),
});

export const monthsEnd = typed.refine(
  (given) => isDay(given) && given === lastDayOf(monthOf(given)),
  "expected the last day of a month, such as 2025-09-30",
);

const sheets = z.object({ asOf: monthsEnd, funds: sentSheet, awards: sentSheet });

const figures = z.array(z.record(text, text)).readonly();

const opening = z.object({
  id: z.number(),
  asOf: text,
  opened: z.boolean(),
  awaits: z.number().optional(),
  refusal: text.optional(),
  faults: z
    .array(
      z.object({
        file: text,
        line: z.number(),
        column: text.optional(),
        code: text.optional(),
        text,
      }),
    )
    .readonly(),
  warnings: z.array(text).readonly(),
  missing: z.record(text, z.number()).describe("By table, the rows that the opening adds"),
  awards: z.number(),
  funds: figures,
  trialBalance: figures,
});

export interface Opening extends OpenResult {
  readonly id: number;
  readonly asOf: Day;
}

export function beginningOf({ runtime, today }: Console) {
  const { db, settings } = runtime;
  const submit = (visitor: Visitor, day: Day, command: AgencyCommand | OpenCommand) =>
    transaction(db, (tx) => submitOrder(tx, senderOf(visitor, day), { system: pas.name, command }));

  async function nameAgency(
    visitor: Visitor,
    { name, station, onePerson }: z.infer<typeof naming>,
  ) {
    const change = {
      name: name.trim(),
      station: station.trim(),
      "two-person": onePerson ? "off" : "on",
      "yearly-apportionment": "on",
    } as const;
    const { refusal, awaits } = await resultOf<AgencyResult>(
      runtime,
      await submit(visitor, today(), { type: "init", change }),
    );
    if (refusal) throw new Refusal(400, `The agency was not named: ${refusal}.`);
    return { awaits };
  }

  async function read(id: number): Promise<Opening & { readonly command: OpenCommand }> {
    const submission = await findSubmission(db, id);
    if (submission?.command?.type !== "open") throw notFound("opening");
    const result = await resultOf<OpenResult>(runtime, id);
    return {
      ...result,
      id,
      asOf: submission.processingDate,
      command: submission.command as OpenCommand,
    };
  }

  /** The writer keeps a trial's sheets, so what is opened is just what was read. */
  async function tryOpening(visitor: Visitor, { asOf, funds, awards }: z.infer<typeof sheets>) {
    const unread: string[] = [];
    const command = await openCommand(
      toNamedBytes(funds),
      toNamedBytes(awards),
      { final: false, create: true },
      (said) => unread.push(said),
    );
    return { id: await submit(visitor, asOf, command), unread };
  }

  async function open(visitor: Visitor, trial: number): Promise<number> {
    const { asOf, command } = await read(trial);
    const refusal = dateRefusal(asOf, readClock(settings));
    if (refusal) throw new Refusal(409, `The books were not opened: ${refusal}.`);
    return submit(visitor, asOf, { ...command, final: true });
  }

  return { nameAgency, read, tryOpening, open, hasEntries: () => inquiries.hasEntries(db) };
}

export function beginRoutes(app: App, site: Console): void {
  const { nameAgency, read, tryOpening, open } = beginningOf(site);
  const answer = { response: { 200: opening } };

  app.post(
    "/api/agency",
    api("control", "Begin an agency's books, as `fundline init` does", {
      body: naming,
      response: { 200: z.object({ awaits: z.number().optional() }) },
    }),
    ({ visitor, body }) => nameAgency(visitor, body),
  );
  app.get(
    "/api/openings/templates/:sheet",
    api("control", "The headings of one of the two opening sheets", {
      params: z.object({ sheet: z.enum(["funds", "awards"]) }),
    }),
    ({ params: { sheet } }, reply) =>
      reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", `attachment; filename="${sheet}.csv"`)
        .send(`${OPENING_TEMPLATES[sheet]}\n`),
  );
  app.post(
    "/api/openings",
    {
      ...WITH_SHEETS,
      ...api("control", "Make a trial of opening balances", { body: sheets, ...answer }),
    },
    async ({ visitor, body }) => {
      const { id, unread } = await tryOpening(visitor, body);
      const trial = await read(id);
      return { ...trial, warnings: [...unread, ...trial.warnings] };
    },
  );
  app.get(
    "/api/openings/:id",
    api("see-agency", "An opening, or a trial of one", { params: byId, ...answer }),
    ({ params }) => read(params.id),
  );
  app.post(
    "/api/openings/:id/final",
    api("control", "Open the books with a trial's sheets", { params: byId, ...answer }),
    async ({ visitor, params }) => read(await open(visitor, params.id)),
  );
}
