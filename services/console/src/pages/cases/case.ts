import { AUTHORITIES, type CaseVersion, FIELD_NAMES, fieldNamed, FORMS } from "@fundline/ccrs";
import { may, type Visitor } from "../../access/visitor.ts";
import { openCase } from "../../api/cases.ts";
import { labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { buttonLink, link } from "../../markup/links.ts";
import { alert, messageList, tag } from "../../markup/messages.ts";
import { facts, hint, panel } from "../../markup/panels.ts";
import { table } from "../../markup/tables.ts";
import { caseLabel } from "./case-fields.ts";
import { caseLink, standingOf } from "./cases.ts";

function changesIn({ changed, fields }: CaseVersion, before: CaseVersion | undefined): Fragment {
  return changed.map((name) => {
    const [was, is] = [before?.fields[name] ?? "blank", fields[name] ?? "blank"];
    return html`<div><b>${labelOf(name)}</b> from ${was} to ${is}</div>`;
  });
}

const sourceCell = ({ file, line, submittedBy }: CaseVersion) =>
  file && [html`${file}, line ${line}`, hint(html`by ${submittedBy}`)];

function versionsTable(versions: readonly CaseVersion[]): Html {
  return table("Versions", versions.toReversed(), [
    ["Processed", (row) => [row.processingDate, hint(`run ${row.run}`)], "code"],
    ["Update", (row) => row.update],
    ["Changes", (row) => changesIn(row, versions[versions.indexOf(row) - 1])],
    ["Errors", (row) => row.messages.map(({ code }) => code).join(" ")],
    ["Source", sourceCell],
  ]);
}

export function casePage(
  visitor: Visitor,
  { current, versions, latest }: Awaited<ReturnType<typeof openCase>>,
  complainantShown: boolean,
  closingCodes: ReadonlyMap<string, { readonly title: string }>,
): Page {
  const { form, fileNumber, fields, messages, reportable } = latest;
  const toggle = complainantShown
    ? buttonLink(caseLink(latest), "Hide the complainant")
    : buttonLink(link(caseLink(latest), { complainant: "shown" }), "Show the complainant");
  const how = closingCodes.get(fields.closing_code ?? "")?.title;
  const shown = { ...fields, ...(how && { closing_code: `${how} (${fields.closing_code})` }) };
  const keeps = current !== undefined && may(visitor, "keep-cases");
  return {
    title: `${fileNumber} ${fields.respondent ?? ""}`,
    trail: [["/cases", "Cases"]],
    actions: [
      keeps && buttonLink(`${caseLink(latest)}/change`, "Change"),
      keeps && !fields.closed && buttonLink(`${caseLink(latest)}/close`, "Close"),
      FIELD_NAMES.some((name) => fieldNamed(name).confidential && fields[name]) && toggle,
    ],
    content: [
      !current && alert("warning", "This case was deleted. It is shown as it then stood."),
      current &&
        messages.length > 0 &&
        alert(reportable ? "warning" : "error", messageList(messages, true)),
      facts([
        ["Standing", current ? standingOf(current) : tag("deleted")],
        ["Form", `${form} ${FORMS.find(({ number }) => number === form)?.title}`],
        ["Authority", AUTHORITIES.get(fileNumber.slice(-1))],
      ]),
      panel("The case", facts(FIELD_NAMES.map((name) => [caseLabel(name), shown[name]]))),
      panel("Versions", versionsTable(versions)),
    ],
  };
}
