import { renderCsv } from "./csv.ts";
import { renderJson } from "./json.ts";
import type { Report } from "./model.ts";
import { renderText } from "./text.ts";

export const REPORT_FORMATS = ["text", "csv", "json"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

type Renderer = (report: Report) => AsyncIterable<string | Uint8Array>;

const RENDERERS: Record<ReportFormat, Renderer> = {
  text: renderText,
  csv: renderCsv,
  json: renderJson,
};

export function extensionOf(format: ReportFormat): string {
  return format === "text" ? "txt" : format;
}

/** Rows are read only as fast as the output is taken. */
export function render(report: Report, format: ReportFormat): AsyncIterable<string | Uint8Array> {
  return RENDERERS[format](report);
}
