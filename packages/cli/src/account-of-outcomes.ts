import type { OutcomePage } from "@fundline/platform";
import {
  counted,
  type Message,
  type Outcome,
  type Status,
  type Tally,
  wrap,
} from "@fundline/shared";
import { print } from "./terminal.ts";

const SHOWN_A_FILE = 25;

/** The words for each status: what has happened, or with `check`, what would. */
export type Wording = Readonly<Record<Status, string>>;

export const DONE: Wording = {
  posted: "posted",
  recycled: "held for correction",
  rejected: "rejected",
  dropped: "dropped as duplicate",
};

export const FORESEEN: Wording = {
  posted: "passed the edits",
  recycled: "would be held",
  rejected: "would be rejected",
  dropped: "would be dropped",
};

export function describeTally(tally: Tally, wording: Wording): string {
  const parts = (["posted", "recycled", "rejected", "dropped"] as const)
    .filter((status) => tally[status] > 0 || status === "posted")
    .map((status) => `${tally[status].toLocaleString("en-US")} ${wording[status]}`);
  if (tally.warned > 0) parts[0] += ` (${tally.warned.toLocaleString("en-US")} with a warning)`;
  return parts.join(", ");
}

/** Tells a person which transactions had messages and why, and ends with what to do about each code. */
export function accountOfOutcomes(wording: Wording) {
  const codes = new Map<string, { message: Message; count: number }>();
  let troubled = 0;

  function linesFor({ line, batch, subject, status, messages }: Outcome): string[] {
    for (const message of messages) {
      const key = message.code + message.remedy;
      codes.set(key, { message, count: (codes.get(key)?.count ?? 0) + 1 });
    }
    if (messages.length === 0 || ++troubled > SHOWN_A_FILE) return [];
    const where = [`line ${line}`, batch && `batch ${batch}`, subject].filter(Boolean).join(", ");
    const reasons = messages.flatMap(({ code, severity, text }) =>
      indented(`${code}${severity === "fatal" ? "" : ` (${severity})`}`, text, 6),
    );
    return [`  ${where}: ${wording[status]}`, ...reasons];
  }

  return {
    add: ({ outcomes, notices }: OutcomePage) =>
      print(...notices.map((notice) => `  ${notice}`), ...outcomes.flatMap(linesFor)),

    async endFile() {
      if (troubled > SHOWN_A_FILE)
        await print(
          `  and ${counted(troubled - SHOWN_A_FILE, "more", "more")}; --json lists every one`,
        );
      troubled = 0;
    },

    async end() {
      if (codes.size === 0) return;
      const remedies = [...codes.values()]
        .toSorted((a, b) => b.count - a.count)
        .flatMap(({ message, count }) =>
          indented(`${message.code} (${counted(count, "time")})`, message.remedy, 2),
        );
      await print("", "What to do", ...remedies);
    },
  };
}

function indented(label: string, text: string, indent: number): string[] {
  const lead = `${" ".repeat(indent)}${label}  `;
  return wrap(text, Math.max(100 - lead.length, 50)).map(
    (line, at) => (at === 0 ? lead : " ".repeat(lead.length)) + line,
  );
}
