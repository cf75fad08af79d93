import { html } from "../markup/html.ts";
import type { Page } from "../markup/layout.ts";
import { alert } from "../markup/messages.ts";

const TITLES: Readonly<Record<number, string>> = {
  403: "That is not open to you",
  404: "Not found",
  503: "Try again shortly",
};

export function faultPage(status: number, explanation: string): Page {
  return {
    title: TITLES[status] ?? "That could not be done",
    content: html`
      ${alert("error", explanation)}
      <p><a href="/">Go to the first page</a></p>
    `,
  };
}
