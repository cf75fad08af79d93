import { ACTIONS, type RecordedEvent } from "@fundline/platform";
import type { AuditQuery } from "../../api/audit.ts";
import { type Choice, field, filterForm, labelOf } from "../../markup/forms.ts";
import type { Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { withArrows } from "../../markup/messages.ts";
import { people } from "../../markup/panels.ts";
import { pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

const inWords = (action: string) => labelOf(action.replace(/-(?!in-)/g, " "));

const CHOICES: Choice[] = [
  ["", "Any"],
  ...Object.keys(ACTIONS).map((action): Choice => [action, inWords(action)]),
];

const WHEN: TableColumn<RecordedEvent> = [
  "When (UTC)",
  ({ at }) => at.slice(0, 19).replace("T", " "),
  "code",
];
const WHO: TableColumn<RecordedEvent> = ["Who", ({ user }) => people(user)];
const DETAILS: TableColumn<RecordedEvent> = ["Details", ({ details }) => withArrows(details)];

/** Events of one action and subject. */
export function eventTable(
  name: string,
  events: readonly RecordedEvent[],
  whenEmpty: string,
): Html {
  return table(name, events, [WHEN, WHO, DETAILS], whenEmpty);
}

const COLUMNS: TableColumn<RecordedEvent>[] = [
  WHEN,
  WHO,
  ["Action", ({ action }) => inWords(action), "code"],
  ["Subject", ({ subject }) => subject],
  DETAILS,
];

export function auditPage(query: AuditQuery, { total, items }: Found<RecordedEvent>): Page {
  return {
    title: "Audit trail",
    content: [
      filterForm(
        field({ name: "q", label: "Words", value: query.q }),
        field({ name: "user", value: query.user }),
        field({ name: "action", value: query.action, choices: CHOICES }),
        field({ name: "from", type: "date", value: query.from }),
        field({ name: "to", type: "date", value: query.to }),
      ),
      table("Events", items, COLUMNS, "No events were found."),
      pager("/audit", query, total),
    ],
  };
}
