import type { inquiries } from "@fundline/pas";
import { may, type Visitor } from "../../access/visitor.ts";
import type { ReceivedFile } from "../../api/files.ts";
import { templatesFor } from "../../api/uploads.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink, link } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { panel } from "../../markup/panels.ts";
import { count, type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

/** A line of a file, as a link if the file is the visitor's to open. */
export function fileLink(
  { onlyOffice }: Visitor,
  { submission, file, line, senderOffice }: inquiries.Source,
): Html {
  const path = link(`/files/${submission}`, { show: "all", line });
  const open = onlyOffice === undefined || onlyOffice === senderOffice;
  return html`${open ? anchor(path, file) : file}, line ${line}`;
}

const COLUMNS: TableColumn<ReceivedFile>[] = [
  ["File", ({ id, name }) => anchor(`/files/${id}`, name)],
  ["System", ({ system }) => system?.toUpperCase()],
  ["Processed", (file) => file.processingDate, "code"],
  ["Sent by", (file) => file.submittedBy],
  ["State", ({ state }) => html`${tag(state)} ${state === "waiting" && "for the weekly run"}`],
  count("Posted", (file) => file.tally.posted),
  count("Recycled", (file) => file.tally.recycled),
  count("Rejected", (file) => file.tally.rejected),
  count("Dropped", (file) => file.tally.dropped),
];

export function filesTable(files: readonly ReceivedFile[]): Html {
  return table("Files", files, COLUMNS, "No file has come in yet.");
}

const templateLinks = (visitor: Visitor) =>
  Object.keys(templatesFor(visitor)).map((name, at) => [
    at > 0 && ", ",
    anchor(`/api/templates/${name}`, name),
  ]);

const batchHint = (visitor: Visitor) =>
  visitor.onlyOffice &&
  may(visitor, "submit") &&
  `Your office's batch numbers begin with ${visitor.onlyOffice}.`;

const uploadForm = (visitor: Visitor) => html`
  <form id="upload" class="upload">
    <div class="field">
      <label for="upload-file">Cards, a spreadsheet or a transmission</label>
      <input id="upload-file" type="file" name="file" required />
    </div>
    <button>Upload</button>
    <progress hidden aria-label="Sent so far"></progress>
    <div class="result" role="status"></div>
    <noscript>Uploading needs JavaScript. Without it, put the file in the inbox.</noscript>
  </form>
  <p class="hint">${batchHint(visitor)} Spreadsheet templates: ${templateLinks(visitor)}</p>
`;

export function filesPage(
  visitor: Visitor,
  query: PagedQuery,
  { total, items }: Found<ReceivedFile>,
): Page {
  return {
    title: "Files",
    actions: may(visitor, "submit") && buttonLink("/files/entry", "Enter one transaction"),
    content: [
      may(visitor, "upload") && panel("Upload a file", uploadForm(visitor)),
      panel("Received", [filesTable(items), pager("/files", query, total)]),
    ],
  };
}
