import type { inquiries } from "@fundline/pas";
import { counted, daysBetween } from "@fundline/shared";
import { NEAR_LIMIT_PERCENT, type Summary } from "../../api/today.ts";
import { bar } from "../../markup/charts.ts";
import { labelOf } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { hint, panel } from "../../markup/panels.ts";
import { count, money, table, type TableColumn } from "../../markup/tables.ts";
import { runsTable } from "../control/master-control.ts";
import { filesTable } from "../files/files.ts";
import { fundsLink } from "../funds/funds.ts";
import { inboxAlerts, type InboxNews } from "./inbox.ts";

const SHOWN = 8;

const BEGIN = html`The books are empty. <a href="/begin">Begin them</a> with your funds and grants.`;

const NOT_BEGUN = "The books are empty. A controller at Headquarters begins them.";

const keptFailing = (pieces: number) => html`
  ${counted(pieces, "piece")} of work kept failing and was set aside.
  <a href="/control">See master control.</a>
`;

const tile = (name: string, value: string | number, path: string) => html`
  <a class="tile" href="${path}">
    <span>${name}</span>
    <b>${value.toLocaleString("en-US")}</b>
  </a>
`;

function waitingPanel({ waitingByCode, processingDate }: Summary): Html {
  const age = (since: string) =>
    since < processingDate ? counted(daysBetween(since, processingDate), "day") : "today";
  const columns: TableColumn<(typeof waitingByCode)[number]>[] = [
    [
      "Reason",
      ({ code, text }) => anchor(link("/recycle", { code }), html`<b>${code}</b> ${text}`),
    ],
    count("Waiting", (row) => row.count),
    ["Oldest", ({ since }) => age(since), "figure"],
  ];
  return panel(
    "Waiting on the recycle file",
    table(
      "Waiting transactions by reason",
      waitingByCode.slice(0, SHOWN),
      columns,
      "Nothing waits.",
    ),
  );
}

const NEAR_LIMIT_COLUMNS: TableColumn<inquiries.FundsLine>[] = [
  [
    "Subassignment",
    (line) => [
      anchor(fundsLink(line), `${line.program} ${line.code}`),
      ` ${line.name}`,
      hint(line.symbol),
    ],
  ],
  ["Used", ({ used, funds }) => bar(used, funds, used >= funds ? "over" : "")],
  money("Left", ({ funds, used }) => funds - used),
];

function nearLimitPanel({ nearLimit }: Summary): Html {
  const none = `No subassignment is ${NEAR_LIMIT_PERCENT}% used.`;
  return panel(
    "Funds near their limit",
    table("Subassignments near their limit", nearLimit.slice(0, SHOWN), NEAR_LIMIT_COLUMNS, none),
    nearLimit.length > SHOWN && hint(`${SHOWN} of ${nearLimit.length}`),
  );
}

function endingPanel({ endingFunds }: Summary): Html {
  const columns: TableColumn<inquiries.EndingFund>[] = [
    ["Fund", ({ symbol }) => symbol],
    ["Ends", ({ event, on }) => `${labelOf(event)} on ${on}`],
    money("To be lost", ({ amount }) => amount),
  ];
  return panel(
    "Money that ends this fiscal year",
    table("Funds that expire or close", endingFunds.slice(0, SHOWN), columns, ""),
    anchor("/reports/EXPIRING?view=yes", "All of it, by grant"),
  );
}

export function todayPage(
  now: Summary,
  {
    notices,
    setAside,
    faults,
    inbox,
    beginning,
    toApprove,
    controlsOff,
    mayClose,
  }: {
    setAside: number;
    faults: readonly string[];
    notices: readonly string[];
    inbox: InboxNews;
    /** While the books are empty: whether the visitor may begin them. */
    beginning: { readonly mayBegin: boolean } | undefined;
    toApprove: number;
    controlsOff: readonly string[];
    /** Whether the visitor may see the checklist for the close. */
    mayClose: boolean;
  },
): Page {
  const tiles = [
    tile("Files in today", now.files, "/files"),
    tile("Posted from them", now.posted, "/files"),
    tile("Refused from them", now.refused, "/files"),
    tile("Waiting for correction", now.waiting, "/recycle"),
    tile("Payments held", now.heldPayments, "/recycle/held"),
    tile("Open month", now.openMonth, mayClose ? "/close" : "/reports"),
  ];
  return {
    title: "Today",
    content: html`
      ${faults.map((fault) => alert("error", `A fault keeps recurring: ${fault}`))}
      ${setAside > 0 && alert("error", keptFailing(setAside))}
      ${notices.map((notice) => alert("error", `Note: ${notice}.`))} ${inboxAlerts(inbox)}
      ${beginning && alert("info", beginning.mayBegin ? BEGIN : NOT_BEGUN)}
      ${toApprove > 0 && alert("warning", anchor("/approvals", `For you to decide: ${counted(toApprove, "approval")}.`))}
      <div class="tiles">${tiles}</div>
      <div class="halves">${waitingPanel(now)} ${nearLimitPanel(now)}</div>
      ${now.endingFunds.length > 0 && endingPanel(now)}
      ${panel("Latest files", filesTable(now.latestFiles), anchor("/files", "All files"))}
      ${panel("Next runs", runsTable(now.nextRuns))}
      ${controlsOff.length > 0 && hint(`Controls that are off: ${controlsOff.join(", ")}.`)}
    `,
  };
}
