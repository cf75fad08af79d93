import { inquiries } from "@fundline/pas";
import { counted, plainAmount } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { csrfField, hiddenFields, sheetField } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert } from "../../markup/messages.ts";
import { panel } from "../../markup/panels.ts";
import { count, money, table, type TableColumn } from "../../markup/tables.ts";

type Line = inquiries.Reconciled;

const COLUMNS: TableColumn<Line>[] = [
  count("Line", (row) => row.line),
  ["Schedule", (row) => row.schedule, "code"],
  ["Treasury's date", (row) => row.date, "code"],
  money("Treasury", (row) => row.treasury),
  money("Books", (row) => row.books),
  ["Finding", (row) => row.says],
];

function findings(visitor: Visitor, lines: readonly Line[]): Fragment {
  const having = (...wanted: Line["finding"][]) =>
    lines.filter(({ finding }) => wanted.includes(finding));
  const matched = having("matched");
  const agreed = matched
    .map(({ date, schedule, treasury = 0n }) => `${date} ${schedule} ${plainAmount(treasury)}`)
    .join(";");
  const confirm = html`
    <form method="post" action="/payments/reconcile/confirm">
      ${csrfField(visitor)} ${hiddenFields({ agreed })}
      <p><button>Confirm ${counted(matched.length, "schedule")}</button></p>
    </form>
  `;
  function part(title: string, own: readonly Line[], whenEmpty?: string, more?: Fragment) {
    const filled = COLUMNS.filter(([, cell]) => own.some(cell));
    return (
      (own.length > 0 || whenEmpty) && panel(title, [table(title, own, filled, whenEmpty), more])
    );
  }
  return [
    part("These agree", matched, "Nothing is left to confirm.", matched.length > 0 && confirm),
    part(
      "These differ",
      lines.filter(inquiries.isDifference),
      "Nothing on Treasury's sheet differs.",
    ),
    part("In the books, but not on Treasury's sheet", having("not-on-sheet")),
    part("Nothing to do now", having("confirmed-before", "later-month")),
  ];
}

export function reconcilePage(
  visitor: Visitor,
  found?: Omit<inquiries.Reconciliation, "sheet">,
): Page {
  const upload = html`
    <p>
      A spreadsheet with the columns <b>date</b>, <b>schedule</b> and <b>amount</b>. Nothing is
      entered until you confirm.
    </p>
    <form method="post" action="/payments/reconcile" class="inline" data-sheets>
      ${csrfField(visitor)} ${sheetField("sheet", "Treasury's confirmations")}
      <button class="${found && "outline"}">Match</button>
    </form>
  `;
  return {
    title: "Reconcile with Treasury",
    trail: [["/payments", "Payments"]],
    content: [
      found?.warnings.map((warning) => alert("warning", warning)),
      found && findings(visitor, found.lines),
      panel(found ? "Match another sheet" : "Upload Treasury's confirmations", upload),
    ],
  };
}
