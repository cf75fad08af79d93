import { visible } from "../visible.ts";
import { PAGE_STYLES, REPORT_STYLES } from "./html-styles.ts";
import { escapeMarkup } from "./markup.ts";
import type { Cell, Cells, Column, Report, ReportRow, Section, SignOff } from "./model.ts";
import {
  firstTotalled,
  isFigure,
  isPositional,
  NOTHING_TO_REPORT,
  placed,
  type Placement,
  printedCell,
  printedLines,
  signers,
} from "./printed.ts";

/** A page that loads nothing and runs nothing. */
export async function* renderHtml(report: Report): AsyncIterable<string> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${html(`${report.id} ${report.title}, as of ${report.asOf}`)}</title>
<style>${PAGE_STYLES}${REPORT_STYLES}</style>
</head>
<body>
<main>
`;
  yield* renderHtmlFragment(report);
  yield "</main>\n</body>\n</html>\n";
}

/** The report alone, with its title as an `h1`, for a page that includes `REPORT_STYLES`. */
export async function* renderHtmlFragment(report: Report): AsyncIterable<string> {
  const { agency, id, title, asOf, notes, sections } = report;
  yield `<article class="report">
<header>
${agency ? `<p><strong>${html(agency)}</strong></p>\n` : ""}<h1>${html(title)}</h1>
<p><strong>${html(id)}</strong> · As of <time>${html(asOf)}</time></p>
${notes.map((note) => `<p>${html(note)}</p>\n`).join("")}</header>
`;
  for (const section of sections) yield* renderSection(section, section.title ?? title);
  for (const signOff of report.signOffs ?? []) yield renderSignOff(signOff);
  yield "</article>\n";
}

function renderSignOff(signOff: SignOff): string {
  const signed = signers(signOff).map(
    ([role, names]) =>
      `<p><span><b>${role}</b> ${html(names)}</span> <span>Signature</span> <span>Date</span></p>\n`,
  );
  return `<div class="sign-off">\n<h2>${html(signOff.subject)}</h2>\n${signed.join("")}</div>\n`;
}

async function* renderSection(section: Section, name: string): AsyncIterable<string> {
  const placement = placed(section.columns);
  const headings = placement.grid.map(
    (column) => `<th scope="col" class="${classOf(column)}">${html(column.heading)}</th>`,
  );
  // A region that may scroll sideways must be within a keyboard's reach.
  yield `<section aria-label="${html(name)}" tabindex="0">
${section.title ? `<h2>${html(section.title)}</h2>\n` : ""}<table>
<thead><tr>${headings.join("")}</tr></thead>
<tbody>
`;
  let previous: ReportRow | undefined;
  for await (const page of section.rows) {
    let markup = "";
    for (const row of page) {
      if (row.kind === "heading" && previous && previous.kind !== "heading")
        markup += "</tbody>\n<tbody>\n";
      markup += renderRow(row, placement);
      previous = row;
    }
    yield markup;
  }
  if (!previous) yield `<tr><td${across(placement.grid.length)}>${NOTHING_TO_REPORT}</td></tr>\n`;
  yield "</tbody>\n</table>\n</section>\n";
}

function renderRow(row: ReportRow, placement: Placement): string {
  const { grid } = placement;
  if (row.kind === "heading") {
    return `<tr class="heading"><th scope="rowgroup"${across(grid.length)}>${html(row.text)}</th></tr>\n`;
  }
  const beneath = beneathRow(placement, row.cells);
  if (row.kind === "detail") return `<tr>${dataCells(grid, row.cells)}</tr>\n${beneath}`;
  const first = firstTotalled(grid, row.cells);
  const label = `<th scope="row"${across(first || grid.length)}>${html(row.label)}</th>`;
  const rowBreak = first === 0 ? '</tr>\n<tr class="total">' : "";
  return `<tr class="total">${label}${rowBreak}${dataCells(grid.slice(first), row.cells)}</tr>\n${beneath}`;
}

function dataCells(columns: readonly Column[], cells: Cells): string {
  return columns
    .map((column) => `<td class="${classOf(column)}">${html(cells[column.key])}</td>`)
    .join("");
}

function beneathRow({ grid, beneath }: Placement, cells: Cells): string {
  let markup = "";
  for (const column of beneath) {
    const { heading } = column;
    for (const [at, line] of printedLines(column, cells).entries()) {
      const label = heading && at === 0 ? `${html(heading.trim())}: ` : "";
      markup += `<div>${label}${isPositional(line) ? `<samp>${html(line)}</samp>` : html(line)}</div>`;
    }
  }
  return markup && `<tr class="beneath"><td${across(grid.length)}>${markup}</td></tr>\n`;
}

const classOf = (column: Column) => (isFigure(column) ? "figure" : column.kind);

const across = (columns: number) => (columns > 1 ? ` colspan="${columns}"` : "");

const html = (cell: Cell) => escapeMarkup(visible(printedCell(cell)));
