import { inquiries } from "@fundline/pas";
import { ROLES } from "../../access/accounts.ts";
import { may, type Visitor } from "../../access/visitor.ts";
import type { User } from "../../api/users.ts";
import { type Choice, csrfField, field, tick } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { panel } from "../../markup/panels.ts";
import { table, type TableColumn } from "../../markup/tables.ts";

export const invitationForm = (visitor: Visitor, { name }: User) => html`
  <form method="post" action="/users/${encodeURIComponent(name)}/invitation">
    ${csrfField(visitor)}
    <button class="outline small">Make a link for ${name}</button>
  </form>
`;

function addForm(visitor: Visitor, offices: readonly Choice[]): Html {
  const fields = [
    field({ name: "name", label: "User name", required: true }),
    field({
      name: "role",
      choices: ROLES,
      hint: "An accountant enters work. A controller also closes the books.",
    }),
    field({
      name: "office",
      value: inquiries.HEADQUARTERS,
      choices: offices,
      hint: "A region sees only its own.",
    }),
    tick({ name: "approver", label: "May approve others' work", ticked: false }),
    may(visitor, "see-cases") &&
      tick({ name: "seesCases", label: "Sees fair-housing cases", ticked: false }),
  ];
  return html`
    <form method="post" action="/users">
      ${csrfField(visitor)}
      <div class="fields">${fields}</div>
      <button>Add the user</button>
    </form>
  `;
}

export function usersPage(
  visitor: Visitor,
  users: readonly User[],
  { offices }: inquiries.Tables,
): Page {
  const titles = new Map(
    [...offices.values()].map((office) => [office.code, inquiries.officeTitle(office)]),
  );
  const rights = ({ approver, seesCases }: User) =>
    [approver && "approves", seesCases && "sees cases"].filter(Boolean).join(", ");
  const invitation: TableColumn<User> = [
    "Invitation",
    (user) => user.yoursToInvite && invitationForm(visitor, user),
  ];
  const list = table("Users", users, [
    ["Name", ({ name }) => name, "code"],
    ["Role", ({ role }) => role],
    ["Office", ({ office }) => titles.get(office) ?? office],
    ["Also", rights],
    ["State", ({ awaits, disabled }) => tag(awaits ? "waiting" : disabled ? "disabled" : "active")],
    ...(users.some((user) => user.yoursToInvite) ? [invitation] : []),
  ]);
  return {
    title: "Users",
    content: [
      panel("Who may sign in", list),
      may(visitor, "control") && panel("Add a user", addForm(visitor, [...titles])),
    ],
  };
}

export function invitationPage(visitor: Visitor, name: string, link: string): Page {
  const shown = field({
    name: "link",
    label: `Link for ${name}`,
    value: link,
    readonly: true,
    hint: "It works once, within a day, and is not shown again.",
  });
  const next = [may(visitor, "control") && anchor("/", "Go on"), anchor("/users", "See the users")];
  return {
    title: `Invite ${name}`,
    trail: [["/users", "Users"]],
    content: panel("Give them this link, to choose a password", [
      shown,
      html`<p class="actions">${next}</p>`,
    ]),
  };
}
