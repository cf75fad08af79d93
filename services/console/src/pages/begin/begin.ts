import type { Agency, Day } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import type { User } from "../../api/users.ts";
import { checklist, type Item } from "../../markup/checklist.ts";
import { csrfField, field, hiddenFields, sheetField, tick } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { invitationForm } from "../users/users.ts";

interface Progress {
  readonly agency: Agency;
  readonly users: readonly User[];
  readonly lastMonthsEnd: Day;
  /** The approval that an opening waits for. */
  readonly awaits: number | undefined;
  readonly hasEntries: boolean;
}

function naming(visitor: Visitor, { agency }: Progress): Item {
  const title = "Name the agency";
  if (agency.name)
    return {
      title,
      state: "done",
      content: html`<p>${agency.name}, station ${agency.station}.</p>`,
    };
  const fields = [
    field({
      name: "name",
      label: "Agency's name",
      hint: "It heads every report and page.",
      required: true,
    }),
    field({
      name: "station",
      label: "Agency location code",
      hint: "The eight digits by which Treasury knows its payments.",
      required: true,
      inputmode: "numeric",
    }),
    tick({
      name: "onePerson",
      label: "Practise alone",
      hint: "Nothing will need a second person. Not for real money.",
      ticked: false,
    }),
  ];
  const content = html`
    <form method="post" action="/begin/agency">
      ${csrfField(visitor)}
      <div class="fields">${fields}</div>
      <button>Save the name</button>
    </form>
  `;
  return { title, state: "to do", content };
}

const secondOf = (visitor: Visitor, { users }: Progress) =>
  users.find(({ name, approver, disabled }) => approver && !disabled && name !== visitor.name);

function inviting(visitor: Visitor, progress: Progress): Item {
  const title = "Invite a second person";
  const second = secondOf(visitor, progress);
  if (second) {
    const link = second.yoursToInvite && invitationForm(visitor, second);
    return {
      title,
      state: "done",
      content: [html`<p>${second.name} can approve your work.</p>`, link],
    };
  }
  const why = html`<p>No money leaves, and the books do not open, on one person's word.</p>`;
  if (!progress.agency.name) return { title, state: "later", content: why };
  const name = field({
    name: "name",
    id: "second",
    label: "Their user name",
    hint: "You get a link to give them.",
    required: true,
  });
  const form = html`
    <form method="post" action="/users">
      ${csrfField(visitor)} ${hiddenFields({ role: "controller", approver: "yes" })}
      <div class="fields">${name}</div>
      <button>Invite</button>
    </form>
  `;
  return { title, state: "to do", content: [why, form] };
}

function uploading(visitor: Visitor, progress: Progress, isReady: boolean): Item {
  const title = "Upload the two sheets, and read the trial";
  const about = html`
    <p>
      The <a href="/api/openings/templates/funds">funds sheet</a> says what each fund has not
      obligated. The <a href="/api/openings/templates/awards">awards sheet</a> lists each grant,
      what it has been paid, and its payee. A trial changes nothing.
    </p>
  `;
  if (!isReady) return { title, state: "later", content: about };
  const fields = [
    sheetField("funds", "Funds sheet"),
    sheetField("awards", "Awards sheet"),
    field({
      name: "asOf",
      label: "As of",
      type: "date",
      value: progress.lastMonthsEnd,
      hint: "The month's end at which they stand.",
      required: true,
    }),
  ];
  const form = html`
    <form method="post" action="/begin/openings" data-sheets>
      ${csrfField(visitor)}
      <div class="fields">${fields}</div>
      <button class="${progress.awaits && "outline"}">Make the trial</button>
    </form>
  `;
  return { title, state: progress.awaits ? "done" : "to do", content: [about, form] };
}

const approving = ({ awaits }: Progress): Item => ({
  title: "The second person approves",
  state: awaits ? "to do" : "later",
  content: html`<p>
    They sign in, and find the opening under ${anchor("/approvals", "Approvals")}. The books open
    when they approve it.
  </p>`,
});

export function beginPage(visitor: Visitor, progress: Progress): Page {
  const { agency, hasEntries } = progress;
  const title = "Begin the books";
  if (hasEntries)
    return {
      title,
      content: alert("success", html`The books are open. ${anchor("/funds", "See the funds.")}`),
    };
  const isAlone = agency.name !== undefined && !agency.controls.has("two-person");
  const isReady =
    isAlone || (agency.name !== undefined && secondOf(visitor, progress) !== undefined);
  const items = [
    naming(visitor, progress),
    ...(isAlone ? [] : [inviting(visitor, progress)]),
    uploading(visitor, progress, isReady),
    ...(isAlone ? [] : [approving(progress)]),
  ];
  return { title, content: checklist(items) };
}
