import {
  type FieldName,
  fieldNamed,
  type Fields,
  type Form,
  loadClosingCodes,
} from "@fundline/ccrs";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import {
  caseKeeper,
  type Entered,
  type Fault,
  formNumbered,
  standingCase,
} from "../../api/case-entry.ts";
import { oneCase, openCase } from "../../api/cases.ts";
import { type App, type Console, page } from "../../app.ts";
import type { Page } from "../../markup/layout.ts";
import { code, optional, serial, typed } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import {
  addPage,
  changePage,
  closePage,
  COMPLAINANT,
  kindsPage,
  type Sheet,
} from "./case-forms.ts";
import { caseLink } from "./cases.ts";

const posted = z.record(z.string(), z.union([typed, z.array(typed).max(20)]));
const numbered = z.object({ file_number: optional, region: code, authority: code });
const versioned = z.object({ version: serial.catch(0) });

type Standing = Awaited<ReturnType<typeof standingCase>>;

/** A browser sends nothing for boxes of which none is ticked, so `withLists` says that they were offered. */
function valuesIn(body: z.infer<typeof posted>, form: Form, withLists: boolean): Fields {
  const sent = form.fields.filter(
    (name) => name in body || (withLists && fieldNamed(name).several),
  );
  return Object.fromEntries(
    sent.map((name) => [name, [body[name] ?? []].flat().join(", ").trim()]),
  );
}

/** Only what this person altered, so that what another changed meanwhile stands. */
function altered(values: Fields, { versions, fields }: Standing, version: number): Fields {
  const shown = versions[version - 1]?.fields ?? fields;
  // A control of one line drops line ends.
  const asShown = (name: string) => (shown[name as FieldName] ?? "").replace(/[\r\n]/g, "");
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => value !== asShown(name)),
  );
}

const placeOf = ({ form, fileNumber, versions }: Standing, version = versions.length) => ({
  path: caseLink({ form: form.number, fileNumber }),
  fileNumber,
  version,
});

export function caseFormPages(app: App, site: Console): void {
  const { db } = site.runtime;
  const { add, change, close } = caseKeeper(site);

  async function show(
    reply: FastifyReply,
    form: Form,
    values: Fields,
    draw: (sheet: Sheet) => Page,
    faults: readonly Fault[] = [],
  ) {
    const closingCodes = [...(await loadClosingCodes(db))].map(
      ([number, { title }]) => [number, `${title} (${number})`] as const,
    );
    const { visitor } = reply.request;
    return sendPage(
      site,
      reply.code(faults.length > 0 ? 400 : 200),
      draw({ visitor, form, values, faults, closingCodes }),
    );
  }

  function tell(reply: FastifyReply, entered: Exclude<Entered, { faults: unknown }>, done: string) {
    return entered.finished
      ? redirectWith(
          site,
          reply,
          caseLink(entered),
          "success",
          `Case ${entered.fileNumber} was ${done}.`,
        )
      : redirectWith(
          site,
          reply,
          `/files/${entered.file}`,
          "info",
          "It is queued, and is entered in its turn.",
        );
  }

  app.get(
    "/cases/new",
    page("keep-cases", { querystring: z.object({ form: optional }) }),
    ({ query }, reply) =>
      query.form
        ? show(reply, formNumbered(query.form), {}, (sheet) => addPage(sheet, {}))
        : sendPage(site, reply, kindsPage()),
  );

  app.post(
    "/cases/new",
    page("keep-cases", {
      querystring: z.object({ form: typed }),
      body: numbered.catchall(posted.valueType),
    }),
    async (
      { visitor, query, body: { file_number: fileNumber, region, authority, ...body } },
      reply,
    ) => {
      const form = formNumbered(query.form);
      const given = { fileNumber, region, authority, fields: valuesIn(body, form, true) };
      const entered = await add(visitor, form, given);
      return "faults" in entered
        ? show(reply, form, given.fields, (sheet) => addPage(sheet, given), entered.faults)
        : tell(reply, entered, "added");
    },
  );

  const CHANGE = "/cases/:form/:fileNumber/change";
  const CLOSE = "/cases/:form/:fileNumber/close";
  const sent = page("keep-cases", { params: oneCase.params, body: posted });

  app.get(CHANGE, page("keep-cases", oneCase), async (request, reply) => {
    const standing = await standingCase(db, request.visitor, request.params);
    // This is what withholds the complainant, or records that they were shown.
    const { latest, versions } = await openCase(db, request);
    const withheld =
      request.query.complainant !== "shown" && COMPLAINANT.some((name) => latest.fields[name]);
    return show(reply, standing.form, latest.fields, (sheet) =>
      changePage(sheet, placeOf(standing, versions.length), withheld),
    );
  });

  app.post(CHANGE, sent, async ({ visitor, params, body }, reply) => {
    const standing = await standingCase(db, visitor, params);
    const place = placeOf(standing, versioned.parse(body).version);
    const values = valuesIn(body, standing.form, true);
    const changes = altered(values, standing, place.version);
    if (Object.keys(changes).length === 0)
      return redirectWith(site, reply, place.path, "info", "Nothing was changed.");
    const entered = await change(visitor, standing, changes);
    const withheld = standing.form.fields.includes("complainant") && !("complainant" in body);
    return "faults" in entered
      ? show(
          reply,
          standing.form,
          values,
          (sheet) => changePage(sheet, place, withheld),
          entered.faults,
        )
      : tell(reply, entered, "changed");
  });

  app.get(
    CLOSE,
    page("keep-cases", { params: oneCase.params }),
    async ({ visitor, params }, reply) => {
      const standing = await standingCase(db, visitor, params);
      const { closed = site.today(), closing_code, compensation } = standing.fields;
      return show(reply, standing.form, { closed, closing_code, compensation }, (sheet) =>
        closePage(sheet, placeOf(standing)),
      );
    },
  );

  app.post(CLOSE, sent, async ({ visitor, params, body }, reply) => {
    const standing = await standingCase(db, visitor, params);
    const place = placeOf(standing, versioned.parse(body).version);
    const values = valuesIn(body, standing.form, false);
    const entered = await close(visitor, standing, altered(values, standing, place.version));
    return "faults" in entered
      ? show(reply, standing.form, values, (sheet) => closePage(sheet, place), entered.faults)
      : tell(reply, entered, "closed");
  });
}
