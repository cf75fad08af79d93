import type { inquiries } from "@fundline/pas";
import { dollars } from "@fundline/shared";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import { alert, messageList, type Tone } from "../../markup/messages.ts";

export function previewOf(
  { outcome, messages, entries, posting, waiting }: inquiries.Preview,
  changed: boolean,
): Html {
  const subject = changed ? "With this change it" : "As things now stand it";
  const others =
    posting + waiting > 1 && ` Of its batch, ${posting} would post and ${waiting} would wait.`;
  const say = (tone: Tone, verdict: string, ...more: Fragment[]) =>
    alert(tone, [html`<p><b>${verdict}</b>${more}</p>`, messageList(messages)]);
  if (outcome === "refused") return say("error", "This change cannot be made.");
  if (outcome === "waits") return say("warning", `${subject} would still wait.`, others);
  const recorded = entries.map(({ tac, amount }) => `${tac} ${dollars(amount)}`).join(", ");
  return say(
    "success",
    `${subject} would post.`,
    recorded && ` It would record ${recorded}.`,
    others,
  );
}
