import { randomUUID } from "node:crypto";
import { inquiries } from "@fundline/pas";
import { type Connection, snapshot } from "@fundline/platform";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { digestOf } from "../access/secrets.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { amount, text, typed } from "../schemas.ts";
import { findFile, type ReceivedFile, receivedFile } from "./files.ts";
import { PROJECT_PATH, projectKey } from "./projects.ts";
import { settled } from "./submitting.ts";
import { submitUpload } from "./uploads.ts";

const fault = z.object({ code: text, text, remedy: text.optional(), field: text.optional() });

const question = z.object({
  name: text,
  label: text,
  hint: text.optional(),
  kind: text.describe(
    "`text`, `amount`, `change` (may be negative), `date`, `choice` or `tick` (`yes`)",
  ),
  required: z.boolean().optional(),
  value: text.optional().describe("The answer if the field is left out"),
  choices: z.array(z.array(text).readonly()).readonly().optional(),
});

const trial = z.object({
  title: text,
  about: text,
  barred: text.optional().describe("Why it cannot be used as things stand"),
  questions: z.array(question).readonly(),
  balances: z
    .array(z.object({ of: text, name: text, before: amount, after: amount.optional() }))
    .readonly(),
  faults: z.array(fault).readonly(),
  warnings: z.array(fault).readonly(),
  notes: z.array(text).readonly(),
  steps: z.array(z.object({ says: text, tac: text })).readonly(),
});

const filledIn = z.object({
  fields: z.record(text, typed).default({}).describe("By the names of the form's questions"),
  trial: z.boolean().default(false).describe("Shows what it would do, and enters nothing"),
});

export const GRANT_FORM_PATH = `${PROJECT_PATH}/forms/:form`;
export const FUND_FORM_PATH = "/funds/:appropriation/:year/:program/forms/:form";

export const grantFormKey = projectKey.extend({ form: z.enum(inquiries.GRANT_FORM_NAMES) });
export const fundFormKey = projectKey
  .omit({ project: true })
  .extend({ form: z.enum(inquiries.FUND_FORM_NAMES) });

export type FormKey = z.infer<typeof grantFormKey> | z.infer<typeof fundFormKey>;

export const fundIn = ({ appropriation, year }: Omit<FormKey, "form">) =>
  `${appropriation}/${year}`;

export const clerkOf = (site: Console, { tables, visitor }: FastifyRequest): inquiries.Clerk => ({
  tables,
  today: site.today(),
  office: visitor.office,
});

/** A form as it stands or, given answers, as they would leave the books. */
export async function openForm(
  site: Console,
  request: FastifyRequest,
  key: FormKey,
  answers?: inquiries.Answers,
): Promise<inquiries.Trial> {
  const [clerk, fund] = [clerkOf(site, request), fundIn(key)];
  const filled = answers && { answers, note: `form ${key.form}, reference ${randomUUID()}` };
  const ask = (tx: Connection) =>
    "project" in key
      ? inquiries.grantForm(tx, clerk, { ...key, fund }, key.form, filled)
      : inquiries.fundForm(tx, clerk, { ...key, fund }, key.form, filled);
  const found = await snapshot(site.runtime.db, ask);
  if (!found) throw notFound("project" in key ? "project" : "fund of that program");
  return found;
}

/** Of all that a trial would enter and says of it, but not of the balances, which others' work moves. */
export const digestOfTrial = ({ entry, steps, notes, warnings }: inquiries.Trial) =>
  digestOf(
    JSON.stringify([entry?.rows, steps, notes, warnings.map(({ code }) => code)], (_, value) =>
      typeof value === "bigint" ? `${value}` : value,
    ),
  );

/** Sends the sheet of a trial that posted to the writer, which decides it afresh. */
export async function enterForm(
  site: Console,
  { visitor }: FastifyRequest,
  formKey: FormKey,
  { rows, sheet }: NonNullable<inquiries.Trial["entry"]>,
  key?: string,
): Promise<ReceivedFile> {
  const of = `${rows[0]?.project || formKey.program}`;
  const name = `${formKey.form}-${of.replace(/[^\w-]/g, "_")}.csv`;
  // The key alone says that it is the same form, whose sheet has a new reference each time.
  const sha256 = digestOf(name);
  const id = await submitUpload(site, visitor, { name, key, sha256, content: () => [sheet] });
  await settled(site.runtime, "id", id);
  return findFile(site.runtime.db, visitor, id);
}

export const formsOfGrant = (site: Console, request: FastifyRequest, key: inquiries.ProjectKey) =>
  snapshot(site.runtime.db, (tx) => inquiries.formsOfGrant(tx, clerkOf(site, request), key));

function refusalOf(faults: readonly inquiries.Fault[]): Refusal {
  const [first] = faults;
  const isMistyped = first?.code === "INVALID" || first?.code === "MISSING";
  const said = faults.map((each) => each.text.replace(/\.?$/, ".")).join(" ");
  return new Refusal(isMistyped ? 400 : 409, said, {
    field: first?.field && `fields.${first.field}`,
  });
}

export function formRoutes(app: App, site: Console): void {
  async function fill(
    request: FastifyRequest,
    reply: FastifyReply,
    key: FormKey,
    { fields, trial: isTrial }: z.infer<typeof filledIn>,
  ) {
    const tried = await openForm(site, request, key, fields);
    const { barred, questions, faults, entry } = tried;
    if (barred) throw new Refusal(409, barred);
    const stray = Object.keys(fields).find((name) => !questions.some((own) => own.name === name));
    if (stray !== undefined)
      throw new Refusal(400, `This form has no field "${stray}".`, {
        code: "unknown-parameter",
        field: `fields.${stray}`,
      });
    if (isTrial) return reply.send(tried);
    if (!entry) throw refusalOf(faults);
    return reply.code(202).send({ ...tried, file: await enterForm(site, request, key, entry) });
  }

  app.get(
    `/api${PROJECT_PATH}/forms`,
    api("submit", "The forms that can be used on a grant as it stands", {
      params: projectKey,
      response: { 200: z.array(z.object({ name: text, title: text })) },
    }),
    async (request) => {
      const { params } = request;
      const forms = await formsOfGrant(site, request, { ...params, fund: fundIn(params) });
      if (!forms) throw notFound("project");
      return forms;
    },
  );

  for (const [path, params, whose, does] of [
    [
      GRANT_FORM_PATH,
      grantFormKey,
      "grant",
      "Pay, increase, reduce, bill or otherwise act on a grant",
    ],
    [FUND_FORM_PATH, fundFormKey, "fund", "Award a grant, or distribute funds"],
  ] as const) {
    app.get(
      `/api${path}`,
      api("submit", `What one of a ${whose}'s forms asks`, { params, response: { 200: trial } }),
      (request) => openForm(site, request, request.params),
    );
    const response = { 200: trial, 202: trial.extend({ file: receivedFile }) };
    app.post(
      `/api${path}`,
      api("submit", does, { params, body: filledIn, response }),
      (request, reply) => fill(request, reply, request.params, request.body),
    );
  }
}
