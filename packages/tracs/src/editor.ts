import type { Editor, Sender } from "@fundline/platform";
import { isFatal } from "./messages.ts";
import { type Edited, editGroup } from "./input/edit.ts";
import type { Group } from "./input/split.ts";
import { toOutcome } from "./rules/receipt.ts";

/** The MAT edits need no tables, so an owner can check a transmission with no database. */
export function editor({ processingDate }: Sender): Editor<Group[], Edited[], null> {
  return {
    edit: (body) => ({
      findings: body.map((group) => editGroup(group, processingDate)),
      summary: null,
    }),
    async *preview({ name }, chunks) {
      for await (const { body, findings } of chunks) {
        const outcomes = findings.map((edited, at) => {
          const { line = 0, text: opening = "" } = body[at]?.[0] ?? {};
          const status = edited.findings.some(isFatal) ? "rejected" : "posted";
          return toOutcome({
            ...edited,
            file: name,
            line,
            opening,
            status,
            vouchers: [],
            processedOn: processingDate,
            processedAt: "",
          });
        });
        yield { outcomes, notices: [] };
      }
    },
  };
}
