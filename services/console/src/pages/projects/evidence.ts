import type { inquiries } from "@fundline/pas";
import { ATTACHMENT_BYTES } from "@fundline/platform";
import { dollars } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { type Evidence, mayDownload, mayWithdraw } from "../../api/attachments.ts";
import type { OpenProject } from "../../api/projects.ts";
import { type Choice, csrfField, field } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import { anchor } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { hint, panel } from "../../markup/panels.ts";
import { table, type TableColumn } from "../../markup/tables.ts";
import { projectLink } from "./projects.ts";

const WHOLE = "The grant as a whole";

const attachmentLink = ({ id, name }: { id: number; name: string }) =>
  anchor(`/api/attachments/${id}`, name);

/** For an approver: what is attached, or that nothing is. */
export function evidenceLinks(
  all: readonly { id: number; name: string; entry: string | null }[],
): Html {
  const links = all.map((each, at) => [
    at > 0 && ", ",
    attachmentLink(each),
    each.entry === null && " (on the grant)",
  ]);
  return hint(all.length > 0 ? ["Evidence: ", links] : "No evidence is attached.");
}

function sizeOf(bytes: number): string {
  const kilobytes = Math.ceil(bytes / 1024);
  return kilobytes < 1024 ? `${kilobytes} KB` : `${(kilobytes / 1024).toFixed(1)} MB`;
}

function headingOf(
  { tac, document, amount, effectiveOn }: inquiries.EntryHeading,
  { tacs }: inquiries.Tables,
) {
  const what = [tacs.get(tac.slice(0, 3))?.title, tac.length > 3 && `(${tac})`, document];
  return [what.filter(Boolean).join(" "), amount > 0n && dollars(amount), effectiveOn]
    .filter(Boolean)
    .join(", ");
}

function withdrawForm(visitor: Visitor, { id, name }: Evidence[number]): Html {
  return html`
    <details>
      <summary>Withdraw<span class="hidden"> ${name}</span></summary>
      <form method="post" action="/attachments/${id}/withdraw" class="inline">
        ${csrfField(visitor)} ${field({ name: "reason", id: `reason-${id}`, required: true })}
        <button class="outline danger">Withdraw it</button>
      </form>
    </details>
  `;
}

function attachForm({ project, entries }: OpenProject, tables: inquiries.Tables): Html {
  const choices = entries.items.map((entry): Choice => [entry.seq, headingOf(entry, tables)]);
  const most = html`data-most="${ATTACHMENT_BYTES}"`;
  return html`
    <form id="attach" class="upload" action="/api${projectLink(project)}/attachments" ${most}>
      <div class="field">
        <label for="attach-file">An invoice, agreement or other file, up to 25 MB</label>
        <input id="attach-file" type="file" name="file" required />
      </div>
      ${field({ name: "entry", label: "It belongs to", choices: [["", WHOLE], ...choices] })}
      <button class="outline">Attach</button>
      <progress hidden aria-label="Sent so far"></progress>
      <div class="result" role="status"></div>
      <noscript>Attaching needs JavaScript.</noscript>
    </form>
  `;
}

export function evidencePanel(
  visitor: Visitor,
  tables: inquiries.Tables,
  opened: OpenProject,
  evidence: Evidence,
): Fragment {
  const columns: TableColumn<Evidence[number]>[] = [
    [
      "File",
      (each) => [
        mayDownload(visitor, each) ? attachmentLink(each) : each.name,
        hint(sizeOf(each.bytes)),
      ],
    ],
    ["Belongs to", ({ about }) => (about ? headingOf(about, tables) : WHOLE)],
    [
      "Attached",
      ({ attachedAt, attachedBy }) => [attachedAt.slice(0, 10), hint(`by ${attachedBy}`)],
      "code",
    ],
    [
      "Standing",
      (each) =>
        each.withdrawnBy === null
          ? mayWithdraw(visitor, each)
            ? withdrawForm(visitor, each)
            : "Stands"
          : [tag("withdrawn"), hint(`by ${each.withdrawnBy}: ${each.withdrawnFor}`)],
    ],
  ];
  return panel("Evidence", [
    table("Attachments", evidence, columns, "Nothing is attached."),
    may(visitor, "submit") && attachForm(opened, tables),
  ]);
}
