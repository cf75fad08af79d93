import {
  describeChange,
  describeUntaken,
  type OpenChange,
  openChanges,
  type Untaken,
  untakenNow,
} from "@fundline/intake";
import { barredSystems, type Visitor } from "../../access/visitor.ts";
import type { Console } from "../../app.ts";
import { html, type Html } from "../../markup/html.ts";
import { alert } from "../../markup/messages.ts";

export interface InboxNews {
  readonly untaken: readonly Untaken[];
  readonly changed: readonly OpenChange[];
}

/** An office is told of its own folder, and of the inbox as a whole. */
export async function inboxNews({ runtime }: Console, visitor: Visitor): Promise<InboxNews> {
  const isOwn = ({ office }: { office: string | null }) =>
    visitor.onlyOffice === undefined || office === visitor.onlyOffice;
  const barred = barredSystems(visitor);
  return {
    untaken: (await untakenNow(runtime)).filter((each) => each.name === "" || isOwn(each)),
    changed: (await openChanges(runtime.db, runtime.systems)).filter(
      (each) => isOwn(each) && !barred.includes(each.system ?? ""),
    ),
  };
}

export function inboxAlerts({ untaken, changed }: InboxNews): Html {
  const lying = html`
    <p>Not being taken:</p>
    <ul>
      ${untaken.map((each) => html`<li>${describeUntaken(each)}.</li>`)}
    </ul>
  `;
  const tone = untaken.some(({ failing }) => failing) ? "error" : "warning";
  return html`
    ${changed.map((change) => alert("error", describeChange(change)))}
    ${untaken.length > 0 && alert(tone, lying)}
  `;
}
