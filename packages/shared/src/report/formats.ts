import { renderCsv } from "./csv.ts";
import { renderHtml } from "./html.ts";
import { renderJson } from "./json.ts";
import type { Report } from "./model.ts";
import { renderText } from "./text.ts";

export const REPORT_FORMATS = ["text", "csv", "json", "html", "pdf", "xlsx"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

type Renderer = (report: Report) => AsyncIterable<string | Uint8Array>;

const RENDERERS: Record<ReportFormat, Renderer> = {
  text: renderText,
  csv: renderCsv,
  json: renderJson,
  html: renderHtml,
  async *pdf(report) {
    yield* (await import("./pdf/document.ts")).renderPdf(report);
  },
  async *xlsx(report) {
    yield* (await import("./xlsx/workbook.ts")).renderXlsx(report);
  },
};

export function extensionOf(format: ReportFormat): string {
  return format === "text" ? "txt" : format;
}

/** Rows are read only as fast as the output is taken. */
export function render(report: Report, format: ReportFormat): AsyncIterable<string | Uint8Array> {
  return RENDERERS[format](report);
}
