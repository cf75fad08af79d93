import type { Settings } from "@fundline/platform";
import { SHORTEST_PASSWORD } from "../../access/passwords.ts";
import { field, hiddenFields } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert } from "../../markup/messages.ts";

const FIRST_ACCOUNT = html`
  <p>It will be a controller's at Headquarters. Add others with <code>fundline users add</code>.</p>
`;

export function welcomePage(
  { oidc, passwords }: Settings,
  invitation: string,
  account: string | null,
  name = "",
  problem?: string,
): Page {
  const fields = [
    field({
      name: "name",
      label: "User name",
      value: account ?? name,
      readonly: account !== null,
      required: true,
      autocomplete: "username",
      hint:
        oidc.issuer && !account
          ? `For single sign-on, your ${oidc.claim} at your agency`
          : undefined,
    }),
    passwords &&
      field({
        name: "password",
        type: "password",
        required: true,
        autocomplete: "new-password",
        hint: `At least ${SHORTEST_PASSWORD} characters`,
      }),
  ];
  return {
    title: account ? `Choose a password for ${account}` : "Make the first account",
    content: html`
      ${problem && alert("error", problem)} ${!account && FIRST_ACCOUNT}
      <form method="post" action="/welcome" class="stacked">
        ${hiddenFields({ invitation })} ${fields}
        <button>Save and sign in</button>
      </form>
    `,
  };
}
