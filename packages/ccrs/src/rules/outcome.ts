import { type Outcome, type Status, toMessage } from "@fundline/shared";
import { CATALOGUE, type Finding } from "../messages.ts";
import type { Disposition } from "./update.ts";

export const ACTION_NAMES: Readonly<Record<string, string>> = {
  A: "Add",
  C: "Change",
  D: "Delete",
  R: "Re-edit",
  "": "Invalid",
};

export const statusOf = (disposition: Disposition): Status =>
  disposition === "accepted" || disposition === "void" ? "posted" : disposition;

type Found = readonly Finding[] | null;

export const messagesFor = (findings: Found, more?: Found) =>
  (findings ?? []).concat(more ?? []).map((finding) => toMessage(CATALOGUE, finding));

export interface Handled {
  readonly file: string;
  readonly line: number;
  readonly form: string;
  readonly fileNumber: string;
  readonly action: string;
  readonly disposition: Disposition;
  readonly findings: readonly Finding[] | null;
  readonly errors: readonly Finding[] | null;
}

export function toOutcome(
  { file, line, form, fileNumber, action, disposition, findings, errors }: Handled,
  describe = false,
): Outcome {
  const messages = messagesFor(findings, errors);
  const subject = () =>
    [action && ACTION_NAMES[action], form, fileNumber]
      .filter(Boolean)
      .join(" ")
      .replace(/\p{C}/gu, " ");
  return {
    system: "ccrs",
    file,
    line,
    subject: describe || messages.length > 0 ? subject() : undefined,
    status: statusOf(disposition),
    messages,
    entries: [],
  };
}
