import type { Report } from "./model.ts";
import { renderText } from "./text.ts";

export const REPORT_FORMATS = ["text"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

export function extensionOf(format: ReportFormat): string {
  return format === "text" ? "txt" : format;
}

export function render(report: Report, _format: ReportFormat): AsyncIterable<string | Uint8Array> {
  return renderText(report);
}
