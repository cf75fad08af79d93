import { createWriteStream } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { isatty } from "node:tty";
import {
  headed,
  type ReportDefinition,
  type ReportRequest,
  snapshot,
  type Storage,
  CLOSED_FILE,
} from "@fundline/platform";
import {
  extensionOf,
  render,
  REPORT_FORMATS,
  type ReportFormat,
  UserError,
} from "@fundline/shared";
import { readAssignment } from "../assignments.ts";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { type Dated, readMonth, senderFor } from "../home.ts";
import { noteReading } from "../noted-reading.ts";
import { FILTER_FLAGS } from "../report-flags.ts";
import { SYSTEMS } from "../systems.ts";
import { forTerminal, print, printJson, writeAll } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

type ReportOptions = Dated &
  Partial<Record<(typeof FILTER_FLAGS)[number] | "format" | "out" | "month", string>> & {
    readonly list?: boolean;
    readonly json?: boolean;
    readonly with?: readonly string[];
  };

const REPORTS = SYSTEMS.flatMap(({ name, reports = [] }) =>
  reports.map((definition) => ({ system: name, definition })),
);

export function reportNamed(id: string): ReportDefinition {
  const plain = (name: string) => name.toUpperCase().replaceAll("-", "");
  const found = REPORTS.find(({ definition }) => plain(definition.id) === plain(id));
  if (!found)
    throw new UserError(`there is no report "${id}"; \`fundline report --list\` names them`);
  return found.definition;
}

export async function report(id: string | undefined, options: ReportOptions): Promise<ExitStatus> {
  if (options.list) return list(options.json);
  if (id === undefined) throw new UserError("name a report, or give --list to see them");
  const definition = reportNamed(id);
  const format = formatFor(options);
  const request = {
    asOf: options.date,
    today: senderFor(options).processingDate,
    month: readMonth(options.month),
    filters: filtersFor(definition, options),
  };
  const { out } = options;
  const owner = SYSTEMS.find(({ reports }) => reports?.includes(definition));
  await readingBooks(async (storage) => {
    if (owner) await noteReading(storage, owner, `report ${definition.id}`);
    await renderReport(storage, definition, request, format, (content) =>
      out === undefined ? writeAll(content, format) : save(out, content, format),
    );
  });
  return ACCEPTED;
}

function renderReport(
  { db }: Storage,
  definition: ReportDefinition,
  request: ReportRequest,
  format: ReportFormat,
  send: (content: AsyncIterable<string | Uint8Array>) => Promise<void>,
): Promise<void> {
  return snapshot(db, async (tx) =>
    send(render(await headed(tx, await definition.open(tx, request)), format)),
  );
}

async function list(json: boolean | undefined): Promise<ExitStatus> {
  const reports = REPORTS.map(({ system, definition: { id, title, frequency, filters } }) => ({
    system,
    id,
    title,
    frequency,
    filters,
  }));
  if (json) await printJson(reports);
  else
    await print(
      ...reports.map(
        ({ system, id, title, frequency }) =>
          `${id.padEnd(16)}${system.padEnd(7)}${title.padEnd(72)}${frequency}`,
      ),
    );
  return ACCEPTED;
}

function formatFor({ format, out, json }: ReportOptions): ReportFormat {
  const implied = json
    ? "json"
    : REPORT_FORMATS.find((name) => extname(out ?? "").toLowerCase() === `.${extensionOf(name)}`);
  const wanted = format?.toLowerCase() ?? implied ?? "text";
  const chosen = REPORT_FORMATS.find((name) => name === wanted);
  if (!chosen)
    throw new UserError(`there is no format "${format}"; there are ${REPORT_FORMATS.join(", ")}`);
  return chosen;
}

function filtersFor(
  { id, filters: known }: ReportDefinition,
  options: ReportOptions,
): Record<string, string> {
  const flagged = FILTER_FLAGS.flatMap((name) =>
    options[name] === undefined ? [] : [[name, options[name]] as const],
  );
  const filters = Object.fromEntries([...flagged, ...(options.with ?? []).map(readAssignment)]);
  const stray = Object.keys(filters).find((name) => !known.includes(name));
  if (stray)
    throw new UserError(
      `${id} cannot be narrowed by ${stray}; it takes ${known.join(", ") || "no filter"}`,
    );
  return filters;
}

/** A report that fails half way leaves no file that looks whole. */
async function save(
  path: string,
  content: AsyncIterable<string | Uint8Array>,
  format: ReportFormat,
): Promise<void> {
  if (path.startsWith("/dev/")) {
    const device = await open(path, "w");
    const shown = isatty(device.fd) ? forTerminal(content, format) : content;
    return pipeline(shown, device.createWriteStream());
  }
  const partial = `${path}.part`;
  try {
    await pipeline(content, createWriteStream(partial, { mode: CLOSED_FILE }));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? new UserError(`cannot write ${path} (${code})`) : error;
  }
}
