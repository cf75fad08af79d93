import { randomUUID } from "node:crypto";
import { inquiries } from "@fundline/pas";
import { type Queryable, snapshot } from "@fundline/platform";
import { refusedIn } from "@fundline/shared";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import {
  clerkOf,
  digestOfTrial,
  enterForm,
  type FormKey,
  FUND_FORM_PATH,
  fundFormKey,
  fundIn,
  GRANT_FORM_PATH,
  grantFormKey,
  openForm,
} from "../../api/forms.ts";
import { placeQuery } from "../../api/funds.ts";
import { uploadUnder } from "../../api/uploads.ts";
import { type App, type Console, page } from "../../app.ts";
import { link } from "../../markup/links.ts";
import { code, typed } from "../../schemas.ts";
import { projectLink } from "../projects/projects.ts";
import { redirectUnlessTold, redirectWith, sendPage } from "../send.ts";
import { formPage, type FormView } from "./form.ts";
import { fundFormLink, grantFormLink } from "./links.ts";
import { sourcesPage } from "./sources.ts";

const ENTERED_BEFORE =
  "That form had been entered already, as this file. Nothing was entered again.";

const NOT_POSTED =
  "It was entered, but not all of it has posted. What waits on the recycle file will post when it can, so do not enter it again.";

async function addressesOf(
  db: Queryable,
  { tables }: FastifyRequest,
  key: FormKey,
): Promise<Pick<FormView, "path" | "owner">> {
  const fund = fundIn(key);
  if ("project" in key) {
    const grant = { ...key, fund };
    const name = (await inquiries.findProject(db, grant))?.name;
    return {
      path: grantFormLink(grant, key.form),
      owner: [projectLink(grant), `Grant ${key.project}${name ? `, ${name}` : ""}`],
    };
  }
  const name = `${key.program} ${tables.programs.get(key.program)?.name}, ${inquiries.symbolOf(tables, fund)}`;
  return {
    path: fundFormLink({ ...key, fund }, key.form),
    owner: [link("/funds", { fund }), name],
  };
}

export function formPages(app: App, site: Console): void {
  const { db } = site.runtime;

  async function open(
    request: FastifyRequest,
    reply: FastifyReply,
    formKey: FormKey,
    answers: inquiries.Answers,
  ) {
    const trial = await openForm(site, request, formKey);
    const view = {
      trial,
      answers,
      key: randomUUID(),
      ...(await addressesOf(db, request, formKey)),
    };
    return sendPage(site, reply, formPage(request.visitor, view));
  }

  /** Reviews a form, or enters it if it still comes to what its review showed. */
  async function send(
    request: FastifyRequest,
    reply: FastifyReply,
    formKey: FormKey,
    body: Record<string, string>,
  ) {
    const { visitor } = request;
    const { csrf: _csrf, key = randomUUID(), shown, ...answers } = body;
    const earlier = await uploadUnder(db, visitor, key);
    if (earlier) return redirectUnlessTold(site, reply, `/files/${earlier.id}`, ENTERED_BEFORE);

    const trial = await openForm(site, request, formKey, answers);
    const view = { trial, answers, key, ...(await addressesOf(db, request, formKey)) };
    const { entry, steps, notes, warnings } = trial;
    if (!entry || shown !== digestOfTrial(trial))
      return sendPage(site, reply, formPage(visitor, { ...view, hasChanged: shown !== undefined }));

    const file = await enterForm(site, request, formKey, entry, key);
    const sheet = `/files/${file.id}`;
    if (refusedIn(file.tally) > 0) return redirectWith(site, reply, sheet, "warning", NOT_POSTED);
    if (file.tally.posted === 0)
      return redirectWith(
        site,
        reply,
        sheet,
        "info",
        "It was entered. This page shows what becomes of it.",
      );
    const project = formKey.form === "award" && entry.rows[0]?.project;
    const awarded = project && { ...formKey, fund: fundIn(formKey), project: `${project}` };
    return redirectWith(
      site,
      reply,
      awarded ? projectLink(awarded) : view.owner[0],
      warnings.length > 0 ? "warning" : "success",
      `Entered: ${steps.map(({ says }) => says).join(". ")}.`,
      ...notes,
      ...warnings.map(({ text }) => text),
    );
  }

  const body = z.record(z.string(), typed);
  const querystring = z.object({ allotment: code, area: code, payment: code });
  for (const [path, params] of [
    [GRANT_FORM_PATH, grantFormKey],
    [FUND_FORM_PATH, fundFormKey],
  ] as const) {
    app.get(path, page("submit", { params, querystring }), (request, reply) =>
      open(request, reply, request.params, request.query),
    );
    app.post(path, page("submit", { params, body }), (request, reply) =>
      send(request, reply, request.params, request.body),
    );
  }

  app.get(
    "/funds/forms/:form",
    page("submit", { params: fundFormKey.pick({ form: true }), querystring: placeQuery }),
    async (request, reply) => {
      const { params, query, tables } = request;
      const clerk = clerkOf(site, request);
      const sources = await snapshot(db, (tx) =>
        inquiries.sourcesFor(tx, clerk, params.form, query),
      );
      const [only, second] = sources;
      if (!only || second) return sendPage(site, reply, sourcesPage(params.form, sources, tables));
      const area = query.area && `${query.region}-${query.area}`;
      return reply.redirect(
        fundFormLink(only, params.form, { allotment: query.allotment, area }),
        303,
      );
    },
  );
}
