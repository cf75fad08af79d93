import { randomUUID } from "node:crypto";
import {
  AGENCY_REPORTS,
  ccrs,
  type Draft,
  FIELD_NAMES,
  type Fields,
  findCase,
  type Form,
  FORMS,
  nextFileNumber,
  previewDraft,
  readForm,
  REGIONS,
} from "@fundline/ccrs";
import { findSubmission, type Queryable, snapshot } from "@fundline/platform";
import { csvRows, type Message, readDate } from "@fundline/shared";
import { z } from "zod";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { code, message, optional, text, typed } from "../schemas.ts";
import { oneCase } from "./cases.ts";
import { settled } from "./submitting.ts";
import { submitUpload } from "./uploads.ts";

export interface Fault {
  /** As a spreadsheet's column is named. */
  readonly field: string;
  readonly text: string;
}

const kept = z.object({
  finished: z.boolean().describe("False if it is still queued"),
  file: z.number().describe("The file that it was sent as"),
  form: text,
  fileNumber: text,
  messages: z.array(message).readonly().describe("What is still wrong with the case"),
});

export type Entered = z.infer<typeof kept> | { readonly faults: readonly Fault[] };

export interface NewCase {
  readonly fileNumber?: string;
  readonly region?: string;
  readonly authority?: string;
  readonly fields: Fields;
}

const refused = (field: string, words: string): Entered => ({ faults: [{ field, text: words }] });

const asFault = ({ field = "file_number", text: words }: Message): Fault => ({
  field,
  text: words,
});

export function formNumbered(number: string): Form {
  const form = readForm(number);
  if (form) return form;
  const numbers = FORMS.map((each) => each.number).join(", ");
  throw new Refusal(400, `The form should be one of ${numbers}.`, { field: "form" });
}

/** A case that stands, and is the visitor's to change. Its complainant is in it, and is not for showing. */
export async function standingCase(
  db: Queryable,
  { onlyRegion }: Visitor,
  key: z.infer<typeof oneCase.params>,
) {
  const { current, versions = [] } =
    (await findCase(db, key.form, key.fileNumber, { showComplainant: true })) ?? {};
  if (!current || (onlyRegion && !current.fileNumber.startsWith(`${onlyRegion}-`)))
    throw notFound("case");
  return { ...current, form: formNumbered(current.form), versions };
}

type StandingCase = Awaited<ReturnType<typeof standingCase>>;

/** Each act is a file of one row and a run of its own, so it has the same versions and listings as any other. */
export function caseKeeper(site: Console) {
  const { runtime } = site;
  const { db } = runtime;

  async function enter(visitor: Visitor, draft: Draft): Promise<Entered> {
    const { fileNumber, cells, faults } = await previewDraft(
      db,
      draft,
      site.today(),
      visitor.onlyRegion,
    );
    if (faults.length > 0) return { faults: faults.map(asFault) };
    // A case may be changed back, and a file with the bytes of an earlier one would be dropped.
    const row = { ...cells, note: randomUUID() };
    const file = await submitUpload(site, visitor, {
      name: `case-${fileNumber}.csv`,
      key: undefined,
      sha256: "",
      content: () => csvRows(Object.keys(row), [[row]]),
    });
    const cycle = await settled(
      runtime,
      "cycle_id",
      (await findSubmission(db, file))?.cycleId ?? 0,
    );
    const sent = { file, form: draft.form.number, fileNumber };
    const problem = cycle?.find((each) => each.problem)?.problem;
    if (problem) throw new Refusal(409, `It was not entered: ${problem}`);
    if (!cycle) return { ...sent, finished: false, messages: [] };
    return snapshot(db, async (tx) => {
      for await (const { outcomes } of ccrs.outcomes(tx, file)) {
        for (const { status, messages } of outcomes)
          return status === "posted"
            ? { ...sent, finished: true, messages }
            : { faults: messages.map(asFault) };
      }
      return { ...sent, finished: false, messages: [] };
    });
  }

  async function add(visitor: Visitor, form: Form, given: NewCase): Promise<Entered> {
    const { fields, authority = form.authorities[0] ?? "" } = given;
    if (given.fileNumber)
      return enter(visitor, { form, action: "A", fileNumber: given.fileNumber, fields });
    if (form.number === AGENCY_REPORTS)
      return refused("file_number", "Give the file number of the complaint that was referred");
    const region = (given.region ?? visitor.onlyRegion ?? "").padStart(2, "0");
    if (!REGIONS.includes(region))
      return refused("region", "Give the case's region, or its file number");
    if (!form.authorities.includes(authority))
      return refused(
        "authority",
        `The authority on a ${form.number} is ${form.authorities.join(" or ")}`,
      );
    // A date that will not do is reported as such, and not as a fault in the number made from it.
    const today = site.today();
    const { value: received = today } = readDate(fields.received ?? "", today);
    const fileNumber = await nextFileNumber(
      db,
      region,
      received < today ? received : today,
      authority,
    );
    return enter(visitor, { form, action: "A", fileNumber, fields });
  }

  const change = (visitor: Visitor, { form, fileNumber }: StandingCase, fields: Fields) =>
    enter(visitor, { form, fileNumber, action: "C", fields });

  async function close(visitor: Visitor, standing: StandingCase, fields: Fields): Promise<Entered> {
    if (standing.fields.closed)
      return refused("closed", "The case is closed already. Change it to correct its closing");
    if (!fields.closed?.trim()) return refused("closed", "Give the date on which it was closed");
    return change(visitor, standing, fields);
  }

  return { add, change, close };
}

function unlessFaulty(entered: Entered): z.infer<typeof kept> {
  if (!("faults" in entered)) return entered;
  const column = entered.faults[0]?.field;
  const isField = FIELD_NAMES.some((name) => name === column);
  const field = isField ? `fields.${column}` : column?.replace("file_number", "fileNumber");
  throw new Refusal(400, `${entered.faults.map((fault) => fault.text).join(". ")}.`, { field });
}

const fields = z.object(Object.fromEntries(FIELD_NAMES.map((name) => [name, typed.optional()])));

export function caseEntryRoutes(app: App, site: Console): void {
  const { db } = site.runtime;
  const { add, change, close } = caseKeeper(site);
  const ofOneCase = { params: oneCase.params, body: z.object({ fields }), response: { 200: kept } };

  app.post(
    "/api/cases",
    api("keep-cases", "Add a case", {
      body: z.object({
        form: typed,
        fileNumber: optional.describe("Without it, the next of the region and authority"),
        region: code,
        authority: code,
        fields,
      }),
      response: { 200: kept },
    }),
    async ({ visitor, body }) => unlessFaulty(await add(visitor, formNumbered(body.form), body)),
  );
  app.patch(
    "/api/cases/:form/:fileNumber",
    api("keep-cases", "Change the fields that are given; an empty one is blanked", ofOneCase),
    async ({ visitor, params, body }) =>
      unlessFaulty(await change(visitor, await standingCase(db, visitor, params), body.fields)),
  );
  app.post(
    "/api/cases/:form/:fileNumber/close",
    api("keep-cases", "Close an open case, with the fields `closed` and `closing_code`", ofOneCase),
    async ({ visitor, params, body }) =>
      unlessFaulty(await close(visitor, await standingCase(db, visitor, params), body.fields)),
  );
}
